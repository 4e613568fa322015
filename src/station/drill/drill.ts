import { UserError } from "../../common/errors.ts";
import type { Position } from "../../common/position.ts";
import type { Log } from "../../log/log.ts";
import type { DrillSpec } from "../../radio/spec.ts";
import type { Settings } from "../../settings/settings.ts";
import type { ScenarioName } from "../../signals/simulator/scenarios.ts";
import { drillLogPath, openDrillLog } from "../open-log.ts";
import type { Reception } from "../reception.ts";
import { Play } from "./play.ts";
import type { Practice } from "./practice.ts";

/** What a drill needs of its station. */
interface DrillHost {
  real(): Reception;
  position(): Position | null;
  nowS(): number;
  /** A reception of simulated signals. */
  open(log: Log): Reception;
  /** It has begun or ended. */
  onSwitch(): void;
}

// A second Start this soon is the same wish, from a double tap or another screen.
const SAME_START_S = 10;

/** Simulated signals on the screen, in a log of their own. The real receiver goes on listening behind them. */
export class Drill {
  /** Null unless someone asked for a drill on the screen, where it can also be stopped. */
  reception: Reception | null = null;
  /** Where the case was placed for this drill, which leaves the real position alone. */
  place: Position | null = null;
  private play: Play | null;
  /** The one before, for its debrief and for when a new search is undone. */
  private earlier: Play | null = null;
  private isSwitching = false;

  /** With a `spec`, the whole run is a drill. */
  constructor(
    private readonly host: DrillHost,
    spec: DrillSpec | undefined,
  ) {
    this.play = spec ? new Play(spec.scenario ?? "trial", host.position(), host.nowS(), spec.site) : null;
  }

  get isOnScreen(): boolean {
    return this.reception !== null;
  }

  /** Null unless the drill is a hunt. */
  get practice(): Practice | null {
    return this.play?.practice ?? null;
  }

  /** The hunt that is on or, failing that, the one that has just ended. */
  get latestPractice(): Practice | null {
    return this.practice ?? this.earlier?.practice ?? null;
  }

  private get shown(): Reception {
    return this.reception ?? this.host.real();
  }

  /** The settings of a reception of simulated signals. */
  tune(settings: Settings): Settings {
    return this.play?.tune(settings) ?? settings;
  }

  /** Takes charge of a reception of simulated signals. A new search there is a new hunt. */
  attach({ logbook }: Reception): void {
    this.play?.brief(logbook.log);
    logbook.onSearchEnd.add(() => {
      if (this.play?.practice && !this.isSwitching) this.stage(this.play.name);
      this.play?.brief(logbook.log);
    });
    logbook.onSearchResume.add(() => {
      const { earlier, play } = this;
      if (!earlier?.practice || earlier.name !== play?.name) return;
      earlier.practice.unshelve(this.host.nowS());
      [this.play, this.earlier] = [earlier, null];
    });
  }

  hasJustBegun(name: ScenarioName): boolean {
    return this.play?.name === name && this.host.nowS() - this.play.beganS < SAME_START_S;
  }

  /** It takes the place of any that is playing. A refusal is thrown at once. */
  start(name: ScenarioName = "trial"): Promise<void> {
    if (this.isSwitching) throw new UserError("class.anotherBegan");
    const real = this.host.real();
    if (hasRealSignal(real)) throw new UserError("station.drillRefused");
    if (this.shown.logbook.drill) return this.switchTo(name);
    const log = openDrillLog(drillLogPath(real.logbook.log.path));
    // Nobody could see a hold from behind the drill, or release it.
    real.receiver.hold(null);
    this.stage(name);
    this.reception = this.host.open(log);
    this.attach(this.reception);
    this.host.onSwitch();
    return Promise.resolve();
  }

  async stop(): Promise<void> {
    const { reception } = this;
    if (!reception) return;
    this.putAway();
    this.reception = this.place = null;
    this.host.onSwitch();
    await reception.stop();
    reception.logbook.log.close();
  }

  /** Walks the hunters on. */
  step(): void {
    const { practice, shown } = this;
    if (!this.isSwitching && practice?.step(this.host.nowS(), shown.ageOfS(0))) shown.logbook.onChange.tell();
  }

  private async switchTo(name: ScenarioName): Promise<void> {
    const { shown } = this;
    this.isSwitching = true;
    this.stage(name);
    try {
      await shown.retune(() => {
        // In a whole run, another case's real alarm may have come while the receiver stopped.
        if (shown === this.shown && !hasRealSignal(this.host.real())) shown.logbook.startSearch(false);
      });
    } finally {
      this.isSwitching = false;
    }
  }

  private stage(name: ScenarioName): void {
    this.putAway();
    this.play = new Play(name, this.place ?? this.host.position(), this.host.nowS());
  }

  private putAway(): void {
    const { play } = this;
    if (play?.practice) {
      play.practice.shelve();
      this.earlier = play;
    }
    this.play = null;
  }
}

/** Whether a drill would cover something. A whole run that is a drill hears real signals only from other cases. */
function hasRealSignal(real: Reception): boolean {
  const { alarms, homerState, beacons, unread, stations } = real.picture();
  const heard = [...beacons.filter(({ category }) => category !== "system"), ...unread];
  const radiating = heard.filter(({ state }) => state === "radiating");
  if (!real.logbook.drill) return alarms.length > 0 || radiating.length > 0 || homerState === "present";
  return (
    [...alarms, ...radiating].some(({ origin }) => origin === "real") ||
    stations.some(({ homer }) => homer?.state === "on")
  );
}
