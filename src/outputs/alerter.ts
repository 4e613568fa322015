import type { Warnings } from "../common/warnings.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Region } from "../input/regions.ts";
import type { Logbook } from "../log/logbook.ts";
import { stationName } from "../log/own-name.ts";
import type { LiveSettings } from "../settings/live-settings.ts";
import type { AlertKind } from "../settings/rules.ts";
import type { HomerEvent, LoggedEvent } from "../tracking/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { observe } from "../tracking/observation.ts";
import { ENDING_SILENCE_S } from "../tracking/spell.ts";
import type { Tracker } from "../tracking/tracker.ts";
import { languageOfCase } from "../words/languages.ts";
import { ENGLISH, inLanguage } from "../words/say.ts";
import { type Alert, beaconAlert, homerAlert, isEmergency, withdrawal } from "./alerts/alert.ts";
import { type StationNews, stationAlert, unreadAlert } from "./alerts/news.ts";
import { withRescueRegion } from "./alerts/rescue-region.ts";
import { HeldHomers } from "./held-homers.ts";
import { ListedNames } from "./names.ts";
import { OUTPUT_PLUGINS } from "./plugin.ts";
import { atakByUdp, takServer } from "./systems/atak.ts";
import { calTopo } from "./systems/caltopo.ts";
import { type Output, started } from "./systems/output.ts";
import { signalK } from "./systems/signal-k.ts";
import { webhook } from "./systems/webhook.ts";

export interface SharingOptions {
  logbook: Logbook;
  settings: LiveSettings;
  warnings: Warnings;
  /** The rescue regions. */
  regions?(): readonly Region[];
  hotspotAddress?(): string | null;
  /** The wait before a server that has failed is tried again. */
  retryMs?: number;
}

/** By the name that its warnings bear. Each is off until it is set. */
const OUTPUTS = {
  "Cursor-on-Target": atakByUdp,
  "TAK Server": takServer,
  CalTopo: calTopo,
  "Signal K": signalK,
  Webhook: webhook,
};

declare module "../log/memos.ts" {
  interface Memos {
    withdrawn: Alert[];
  }
}

const MOST_WITHDRAWN = 100;
// A homer gives one event, which a datagram may lose, and whose marker would go stale.
const HOMER_REPEAT_MS = 60_000;

function kindOf({ news, origin, identityKey, category }: Alert): AlertKind {
  if (origin !== "real") return "exercise";
  if (news) return news === "unreadable" ? news : "receiver";
  if (identityKey === "homerMhz") return "homer";
  return category === "test" || category === "self-test" ? category : "distress";
}

/** Tells other systems of what this station hears itself. What another station heard is never forwarded again. */
export class Alerter {
  private outputs: Output[] = [];
  private repeater: Timer | undefined;
  private readonly held: HeldHomers;
  /** The first burst of each unreadable beacon that has been told of. */
  private readonly toldUnread: Set<string>;

  constructor(private readonly options: SharingOptions) {
    this.held = new HeldHomers(options.logbook, () => options.settings.current.handOnHomerAfterS);
    this.toldUnread = new Set(options.logbook.tracker.unread().map(({ bursts }) => bursts[0].event.uid));
    options.logbook.onEvent.add((event) => this.aloud(() => this.take(event)));
    options.logbook.onSearchEnd.add((ended) => this.aloud(() => this.withdraw(ended)));
    options.logbook.onSearchResume.add(() => this.aloud(() => this.raiseAgain()));
  }

  open(): void {
    const { logbook, settings, warnings, hotspotAddress, retryMs } = this.options;
    const sendStanding = (send: Output["send"]): void =>
      this.aloud(() => this.completed(this.standing()).forEach(send));
    const context = { station: this.name, sendStanding, log: logbook.log, hotspotAddress, retryMs };
    this.outputs = Object.entries(OUTPUTS).flatMap(
      ([name, start]) =>
        started(warnings, name, (report) => this.aloud(() => start(settings.current, { ...context, report }))) ?? [],
    );
    if (this.outputs.length > 0)
      this.repeater = setInterval(() => this.aloud(() => this.send(this.soundingHomers())), HOMER_REPEAT_MS);
  }

  close(): void {
    clearInterval(this.repeater);
    for (const output of this.outputs.splice(0)) output.close();
  }

  tell(news: StationNews): void {
    this.aloud(() => this.send([stationAlert(news, this.name)]));
  }

  /** Hands on each homer that has now lasted long enough. */
  releaseHomers(receiver: ReceiverStatus | null): void {
    for (const { uid } of this.held.release(receiver))
      this.aloud(() => this.send(this.homersOf(this.options.logbook.tracker, (latest) => latest.uid === uid)));
  }

  /** In the case's language, and never in that of the phone whose request led here. */
  private aloud<Result>(work: () => Result): Result {
    return inLanguage(languageOfCase(this.options.settings.current) ?? ENGLISH, work);
  }

  private send(alerts: Alert[]): void {
    for (const alert of this.completed(alerts))
      for (const output of this.outputs) if (!alert.news || output.takesNews) output.send(alert);
  }

  /** Those of the kinds that are handed on, with names and rescue regions. */
  private completed(alerts: Alert[]): Alert[] {
    const regions = this.options.regions?.();
    const { log } = this.options.logbook;
    const names = new ListedNames(log);
    // A heartbeat has a setting of its own.
    return alerts
      .filter((alert) => alert.news === "heartbeat" || this.options.settings.current.handedOn.includes(kindOf(alert)))
      .map((alert) => (alert.news ? alert : withRescueRegion(names.named(alert, log.currentSearch), regions)));
  }

  private pluggedOf(tracker: Tracker, changedBy?: LoggedEvent): Alert[] {
    return OUTPUT_PLUGINS.flatMap(({ alerts }) => alerts(tracker, this.options.logbook.given, this.name, changedBy));
  }

  private take(event: LoggedEvent): void {
    if (event.station !== undefined || this.outputs.length === 0) return;
    const { tracker } = this.options.logbook;
    const observation = observe(event);
    const beacon = observation && observation.category !== "system" && tracker.beacon(observation.id);
    if (beacon) this.send([beaconAlert(beacon, this.name)]);
    else if (event.type === "homer") this.takeHomer(event);
    else if (event.type === "unreadable") this.takeUnreadable();
    else this.send(this.pluggedOf(tracker, event));
  }

  private takeHomer(event: HomerEvent): void {
    this.held.take(event);
    if (!event.resumed) this.send(this.homersOf(this.options.logbook.tracker, ({ uid }) => uid === event.uid));
  }

  private takeUnreadable(): void {
    const { tracker } = this.options.logbook;
    const untold = tracker.unread().filter(({ bursts }) => !this.toldUnread.has(bursts[0].event.uid));
    for (const { bursts } of untold) this.toldUnread.add(bursts[0].event.uid);
    this.send(untold.map((unread) => unreadAlert(unread, this.name)));
  }

  private homersOf(tracker: Tracker, wanted: (latest: HomerEvent) => boolean): Alert[] {
    return tracker.latestHomers().flatMap((event) => {
      const start = tracker.startOf(event);
      return wanted(event) && !this.held.holds(start) ? homerAlert(start, event, this.name) : [];
    });
  }

  private beaconsOf(tracker: Tracker): Alert[] {
    const own = tracker.beacons().filter(({ id }) => tracker.recentOf(id).length > 0);
    return [...own.map((beacon) => beaconAlert(beacon, this.name)), ...this.pluggedOf(tracker)];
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
    return this.options.logbook.log.recall("withdrawn") ?? [];
  }

  /** What the end of a search took back. */
  private raiseAgain(): void {
    const taken = this.withdrawn().map(({ identity }) => identity);
    this.send(this.standing().filter((each) => isEmergency(each) && taken.includes(each.identity)));
  }

  /** An emergency stays on ATAK, and a TAK Server repeats it, until it is taken back. So the log keeps what was. */
  private withdraw(ended: Tracker): void {
    if (this.outputs.length === 0) return;
    const carried = this.soundingHomers().map(({ identity }) => identity);
    const names = new ListedNames(this.options.logbook.log);
    const real = [...this.beaconsOf(ended), ...this.homersOf(ended, () => true)]
      .map((each) => names.named(each))
      .filter((each) => each.origin === "real" && !carried.includes(each.identity));
    const withdrawn = real.filter(isEmergency).map((each) => withdrawal(each, this.time));
    const lately = [...withdrawn, ...real.filter(({ category }) => category === "cancellation"), ...this.withdrawn()];
    const kept = [...Map.groupBy(lately, ({ identity }) => identity).values()].map(([last]) => ({
      ...last,
      details: [],
    }));
    this.options.logbook.log.remember("withdrawn", kept.slice(0, MOST_WITHDRAWN));
    this.send(withdrawn);
  }
}
