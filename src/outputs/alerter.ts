import type { Warnings } from "../common/warnings.ts";
import type { Logbook } from "../log/logbook.ts";
import { stationName } from "../log/own-name.ts";
import { sightingAlert } from "../satellites/outputs/alert.ts";
import { withRescueRegion } from "../satellites/outputs/rescue-region.ts";
import { isInArea } from "../satellites/sightings/sighting-picture.ts";
import { regionFile } from "../satellites/station/region-files.ts";
import type { LiveSettings } from "../settings/live-settings.ts";
import type { Settings } from "../settings/settings.ts";
import type { HomerEvent, LoggedEvent } from "../tracking/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { observe } from "../tracking/observation.ts";
import { ENDING_SILENCE_S } from "../tracking/spell.ts";
import type { Tracker } from "../tracking/tracker.ts";
import { errorWords } from "../words/say.ts";
import { type Alert, beaconAlert, homerAlert, isEmergency, withdrawal } from "./alerts/alert.ts";
import { withListedName } from "./alerts/listed-name.ts";
import { ListedNames } from "./names.ts";
import { atakByUdp, takServer } from "./systems/atak.ts";
import { CALTOPO_URL, calTopo } from "./systems/caltopo.ts";
import type { Output, OutputContext } from "./systems/output.ts";
import { signalK } from "./systems/signal-k.ts";
import { webhook } from "./systems/webhook.ts";

export interface SharingOptions {
  logbook: Logbook;
  settings: LiveSettings;
  warnings: Warnings;
  /** The wait before a server that has failed is tried again. */
  retryMs?: number;
}

/** By the name that its warnings bear. Each is off until it is set. */
const OUTPUTS: Record<string, (settings: Settings, context: OutputContext) => Output | null> = {
  "Cursor-on-Target": ({ cot }, context) => cot && atakByUdp(cot, context),
  "TAK Server": (
    { takServer: address, takCaPath: caPath, takCertificatePath: certificatePath, takPassword: password },
    context,
  ) => address && takServer({ address, caPath, certificatePath, password }, context),
  CalTopo: ({ calTopoKey: key, calTopoUrl: url }, context) => (key ? calTopo(key, url ?? CALTOPO_URL, context) : null),
  "Signal K": ({ signalK: address, signalKToken: token }, context) => address && signalK(address, token, context),
  Webhook: ({ webhookUrl: url, webhookFormat: format }, context) => (url ? webhook(url, format, context) : null),
};

const WITHDRAWN = "withdrawn";
const MOST_WITHDRAWN = 100;
// A homer gives one event, which a datagram may lose, and whose marker would go stale.
const HOMER_REPEAT_MS = 60_000;

/** Clears an output's warning, and returns the call with which it gives the next. */
export function freshReport(warnings: Warnings, topic: string): OutputContext["report"] {
  warnings.set(topic, null);
  return (problem) => warnings.set(topic, problem && `${topic}: ${problem}.`);
}

/** Tells other systems of what this case hears itself. What another station heard is never forwarded again. */
export class Alerter {
  private outputs: Output[] = [];
  private repeater: Timer | undefined;

  constructor(private readonly options: SharingOptions) {
    options.logbook.onEvent.add((event) => this.take(event));
    options.logbook.onSearchEnd.add((ended) => this.withdraw(ended));
  }

  open(): void {
    const { settings, warnings, retryMs } = this.options;
    this.outputs = Object.entries(OUTPUTS).flatMap(([topic, start]) => {
      const report = freshReport(warnings, topic);
      try {
        return (
          start(settings.current, {
            station: this.name,
            standing: () => this.completed(this.standing()),
            report,
            retryMs,
          }) ?? []
        );
      } catch (error) {
        report(`nothing is being handed on. ${errorWords(error).replace(/\.$/, "")}`);
        return [];
      }
    });
    if (this.outputs.length > 0) this.repeater = setInterval(() => this.send(this.soundingHomers()), HOMER_REPEAT_MS);
  }

  close(): void {
    clearInterval(this.repeater);
    for (const output of this.outputs.splice(0)) output.close();
  }

  private send(alerts: Alert[]): void {
    for (const alert of this.completed(alerts)) for (const output of this.outputs) output.send(alert);
  }

  /** With names and rescue regions. */
  private completed(alerts: Alert[]): Alert[] {
    const { regions } = regionFile(this.options.settings.current.regionsPath);
    const { log } = this.options.logbook;
    const names = new ListedNames(log);
    return alerts.map((alert) => withRescueRegion(withListedName(alert, names, log.currentSearch), regions));
  }

  /** Those in the alarm area. What is heard of the same beacon directly is fresher, and is sent instead. */
  private sightingsOf(tracker: Tracker, changedBy?: LoggedEvent): Alert[] {
    const { name } = this;
    const { logbook } = this.options;
    return tracker.sightings
      .all()
      .filter(({ changed }) => changed.station === undefined && changed === (changedBy ?? changed))
      .filter((each) => isInArea(each, logbook.alarmArea) && tracker.beacon(each.id)?.shown.category !== each.category)
      .map((each) => sightingAlert(tracker.sightings, each, name));
  }

  private take(event: LoggedEvent): void {
    if (event.station !== undefined || this.outputs.length === 0) return;
    const { name } = this;
    const { logbook } = this.options;
    const observation = observe(event);
    const beacon = observation && observation.category !== "system" && logbook.tracker.beacon(observation.id);
    if (beacon) this.send([beaconAlert(beacon, name)]);
    else if (event.type === "homer") this.send(this.homersOf(logbook.tracker, ({ uid }) => uid === event.uid));
    else this.send(this.sightingsOf(logbook.tracker, event));
  }

  private homersOf({ homers, homerStarts }: Tracker, wanted: (latest: HomerEvent) => boolean): Alert[] {
    return [...homers].flatMap(([channelHz, { event }]) =>
      wanted(event) ? homerAlert(homerStarts.get(channelHz)?.event ?? event, event, this.name) : [],
    );
  }

  private beaconsOf(tracker: Tracker): Alert[] {
    const own = tracker.beacons().filter(({ id }) => tracker.recentOf(id).length > 0);
    return [...own.map((beacon) => beaconAlert(beacon, this.name)), ...this.sightingsOf(tracker)];
  }

  private get name(): string {
    return stationName(this.options.settings.current.station, this.options.logbook.log);
  }

  private get time(): string | null {
    return isoTime(this.options.logbook.now().utcMs);
  }

  private soundingHomers(): Alert[] {
    const { logbook } = this.options;
    const sounding = this.homersOf(logbook.tracker, ({ state, boot }) => state === "on" && boot === logbook.now().boot);
    return sounding.map((alert) => ({ ...alert, time: this.time }));
  }

  /** Emergencies that are still live, and all that were lately taken back. */
  private standing(): Alert[] {
    const { logbook } = this.options;
    const beacons = this.beaconsOf(logbook.tracker).filter(({ origin }) => origin === "real");
    const isOld = ({ time }: Alert): boolean =>
      (logbook.now().utcMs ?? Number.NaN) - Date.parse(time ?? "") > 1000 * ENDING_SILENCE_S;
    const present = [...beacons.filter(isEmergency), ...this.homersOf(logbook.tracker, () => true)];
    const withdrawn = this.withdrawn().filter((old) => !present.some(({ identity }) => identity === old.identity));
    const current = beacons.filter((each) => each.category === "cancellation" || (isEmergency(each) && !isOld(each)));
    return [...withdrawn, ...current, ...this.soundingHomers()].map((each) => ({ ...each, time: this.time }));
  }

  private withdrawn(): Alert[] {
    return this.options.logbook.log.recall<Alert[]>(WITHDRAWN) ?? [];
  }

  /** An emergency stays on ATAK, and a TAK Server repeats it, until it is taken back. So the log keeps what was. */
  private withdraw(ended: Tracker): void {
    if (this.outputs.length === 0) return;
    const carried = this.soundingHomers().map(({ identity }) => identity);
    const names = new ListedNames(this.options.logbook.log);
    const real = [...this.beaconsOf(ended), ...this.homersOf(ended, () => true)]
      .map((each) => withListedName(each, names))
      .filter((each) => each.origin === "real" && !carried.includes(each.identity));
    const withdrawn = real.filter(isEmergency).map((each) => withdrawal(each, this.time));
    const lately = [...withdrawn, ...real.filter(({ category }) => category === "cancellation"), ...this.withdrawn()];
    const kept = lately.filter(
      (each, index) => lately.findIndex(({ identity }) => identity === each.identity) === index,
    );
    this.options.logbook.log.remember(WITHDRAWN, kept.slice(0, MOST_WITHDRAWN));
    this.send(withdrawn);
  }
}
