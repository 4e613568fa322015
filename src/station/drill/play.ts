import { type Position, travel } from "../../common/position.ts";
import { keepAlert } from "../../log/center-alerts.ts";
import type { Log } from "../../log/log.ts";
import { addExpected } from "../../log/roll-calls.ts";
import { drillSpec } from "../../radio/spec.ts";
import type { Settings } from "../../settings/settings.ts";
import { expectedBeacon } from "../../signals/expected.ts";
import { type Scenario, type ScenarioName, scenarioNamed } from "../../signals/simulator/scenarios.ts";
import { identityOf } from "../../signals/simulator/staging.ts";
import { Practice } from "./practice.ts";

// Where NASA's exercise is, for a case that does not know where it stands.
const USUAL_START: Position = { lat: 38.9989, lon: -76.8411 };

const somewhere = (from: Position, leastM: number, mostM: number): Position =>
  travel(from, 360 * Math.random(), leastM + (mostM - leastM) * Math.random());

/** One playing of a scenario, at a site of its own. */
export class Play {
  /** Null unless it is a hunt. */
  readonly practice: Practice | null;
  private readonly scenario: Scenario;
  private readonly site: Position;

  constructor(
    readonly name: ScenarioName,
    casePlace: Position | null,
    readonly beganS: number,
    site?: Position,
  ) {
    const { lat, lon } = casePlace ?? USUAL_START;
    this.scenario = scenarioNamed(name);
    this.site = site ?? somewhere({ lat, lon }, ...this.scenario.awayM);
    this.practice = this.scenario.isHunt ? new Practice(this.scenario, this.site, { lat, lon }, beganS) : null;
  }

  /** The station's settings, changed so that the receiver plays it and hears it. */
  tune(settings: Settings): Settings {
    const { transmitters, onOwnSettings } = this.scenario;
    const radios = [drillSpec(this.name, transmitters.some((each) => each.sendsPosition) ? this.site : undefined)];
    if (onOwnSettings) return { ...settings, radios };
    const signals = transmitters.flatMap(({ signal }) => (signal === "carrier" ? [] : signal));
    const homersHz = transmitters.flatMap(({ signal, frequencyHz }) => (signal === "homer" ? frequencyHz : []));
    return {
      ...settings,
      radios,
      // No more than it needs, so that the processor is left to the real receiver.
      signals: [...new Set(["homer", "fgb", ...signals])],
      homersHz: [...new Set([...settings.homersHz, ...homersHz])],
    };
  }

  /** Gives the search what its team would have been told: a roll call, and a centre's alert. */
  brief(log: Log): void {
    for (const transmitter of this.scenario.transmitters) {
      const { name, frequencyHz, alertErrorM: errorM } = transmitter;
      const hexId = identityOf(transmitter);
      if (hexId && name) addExpected(log, [{ ...expectedBeacon(hexId), name }]);
      if (!hexId || !errorM) continue;
      const place = somewhere(this.site, errorM / 4, errorM);
      const positions = [{ ...place, kind: "DOA" as const, probability: null, errorM }];
      keepAlert(log, { hexId, title: null, detected: null, frequencyHz, positions, unread: [], cautions: [] });
    }
  }
}
