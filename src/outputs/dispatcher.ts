import { messageOf } from "../common/errors.ts";
import type { Settings } from "../settings/settings.ts";
import { regionFile } from "../station/satellite/region-files.ts";
import type { RunningCase } from "../station/station.ts";
import type { HomerEvent, LoggedEvent } from "../tracking/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { observe } from "../tracking/observation.ts";
import { isInArea } from "../tracking/satellite/sighting-picture.ts";
import { ENDING_SILENCE_S } from "../tracking/spell.ts";
import type { Tracker } from "../tracking/tracker.ts";
import { beaconDispatch, type Dispatch, homerDispatch, isEmergency, withdrawal } from "./alerts/dispatch.ts";
import { withListedName } from "./alerts/listed-name.ts";
import { withRescueRegion } from "./alerts/rescue-region.ts";
import { sightingDispatch } from "./alerts/sighting-dispatch.ts";
import { atakByUdp, takServer } from "./hand-offs/atak.ts";
import { CALTOPO_URL, calTopo } from "./hand-offs/caltopo.ts";
import type { HandOff, HandOffContext } from "./hand-offs/hand-off.ts";
import { signalK } from "./hand-offs/signal-k.ts";
import { webhook } from "./hand-offs/webhook.ts";
import { ListedNames } from "./names.ts";

/** By the name that its warnings bear. Each is off until it is set. */
const HAND_OFFS: Record<string, (settings: Settings, context: HandOffContext) => HandOff | null> = {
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
export function freshReport(runningCase: RunningCase, topic: string): HandOffContext["report"] {
  runningCase.warn(topic, null);
  return (problem) => runningCase.warn(topic, problem && `${topic}: ${problem}.`);
}

/** Tells other systems of what this case hears itself. What another station heard is never forwarded again. */
export class Dispatcher {
  private handOffs: HandOff[] = [];
  private repeater: Timer | undefined;

  constructor(
    private readonly runningCase: RunningCase,
    private readonly retryMs?: number,
  ) {
    runningCase.main.onEvent.add((event) => this.take(event));
    runningCase.main.onSearchEnd.add((ended) => this.withdraw(ended));
  }

  open(): void {
    const { runningCase, retryMs } = this;
    this.handOffs = Object.entries(HAND_OFFS).flatMap(([topic, start]) => {
      const report = freshReport(runningCase, topic);
      try {
        return (
          start(runningCase.settings, {
            station: runningCase.name,
            standing: () => this.completed(this.standing()),
            report,
            retryMs,
          }) ?? []
        );
      } catch (error) {
        report(`nothing is being handed on. ${messageOf(error).replace(/\.$/, "")}`);
        return [];
      }
    });
    if (this.handOffs.length > 0) this.repeater = setInterval(() => this.send(this.soundingHomers()), HOMER_REPEAT_MS);
  }

  close(): void {
    clearInterval(this.repeater);
    for (const handOff of this.handOffs.splice(0)) handOff.close();
  }

  private send(dispatches: Dispatch[]): void {
    for (const dispatch of this.completed(dispatches)) for (const handOff of this.handOffs) handOff.send(dispatch);
  }

  /** With names and rescue regions. */
  private completed(dispatches: Dispatch[]): Dispatch[] {
    const { regions } = regionFile(this.runningCase.settings.regionsPath);
    const { log } = this.runningCase.main;
    const names = new ListedNames(log);
    return dispatches.map((dispatch) => withRescueRegion(withListedName(dispatch, names, log.currentSearch), regions));
  }

  /** Those in the alarm area. What is heard of the same beacon directly is fresher, and is sent instead. */
  private sightingsOf(tracker: Tracker, changedBy?: LoggedEvent): Dispatch[] {
    const { main, name } = this.runningCase;
    return tracker.sightings
      .all()
      .filter(({ changed }) => changed.station === undefined && changed === (changedBy ?? changed))
      .filter((each) => isInArea(each, main.alarmArea) && tracker.beacon(each.id)?.shown.category !== each.category)
      .map((each) => sightingDispatch(tracker.sightings, each, name));
  }

  private take(event: LoggedEvent): void {
    if (event.station !== undefined || this.handOffs.length === 0) return;
    const { main, name } = this.runningCase;
    const observation = observe(event);
    const beacon = observation && observation.category !== "system" && main.tracker.beacon(observation.id);
    if (beacon) this.send([beaconDispatch(beacon, name)]);
    else if (event.type === "homer") this.send(this.homersOf(main.tracker, ({ uid }) => uid === event.uid));
    else this.send(this.sightingsOf(main.tracker, event));
  }

  private homersOf({ homers, homerStarts }: Tracker, wanted: (latest: HomerEvent) => boolean): Dispatch[] {
    return [...homers].flatMap(([channelHz, { event }]) =>
      wanted(event) ? homerDispatch(homerStarts.get(channelHz)?.event ?? event, event, this.runningCase.name) : [],
    );
  }

  private beaconsOf(tracker: Tracker): Dispatch[] {
    const own = tracker.beacons().filter(({ id }) => tracker.recentOf(id).length > 0);
    return [...own.map((beacon) => beaconDispatch(beacon, this.runningCase.name)), ...this.sightingsOf(tracker)];
  }

  private get time(): string | null {
    return isoTime(this.runningCase.main.now().utcMs);
  }

  private soundingHomers(): Dispatch[] {
    const { main } = this.runningCase;
    const sounding = this.homersOf(main.tracker, ({ state, boot }) => state === "on" && boot === main.now().boot);
    return sounding.map((dispatch) => ({ ...dispatch, time: this.time }));
  }

  /** Emergencies that are still live, and all that were lately taken back. */
  private standing(): Dispatch[] {
    const { main } = this.runningCase;
    const beacons = this.beaconsOf(main.tracker).filter(({ origin }) => origin === "real");
    const isOld = ({ time }: Dispatch): boolean =>
      (main.now().utcMs ?? Number.NaN) - Date.parse(time ?? "") > 1000 * ENDING_SILENCE_S;
    const present = [...beacons.filter(isEmergency), ...this.homersOf(main.tracker, () => true)];
    const withdrawn = this.withdrawn().filter((old) => !present.some(({ identity }) => identity === old.identity));
    const current = beacons.filter((each) => each.category === "cancellation" || (isEmergency(each) && !isOld(each)));
    return [...withdrawn, ...current, ...this.soundingHomers()].map((each) => ({ ...each, time: this.time }));
  }

  private withdrawn(): Dispatch[] {
    return this.runningCase.main.log.recall<Dispatch[]>(WITHDRAWN) ?? [];
  }

  /** An emergency stays on ATAK, and a TAK Server repeats it, until it is taken back. So the log keeps what was. */
  private withdraw(ended: Tracker): void {
    if (this.handOffs.length === 0) return;
    const carried = this.soundingHomers().map(({ identity }) => identity);
    const names = new ListedNames(this.runningCase.main.log);
    const real = [...this.beaconsOf(ended), ...this.homersOf(ended, () => true)]
      .map((each) => withListedName(each, names))
      .filter((each) => each.origin === "real" && !carried.includes(each.identity));
    const withdrawn = real.filter(isEmergency).map((each) => withdrawal(each, this.time));
    const lately = [...withdrawn, ...real.filter(({ category }) => category === "cancellation"), ...this.withdrawn()];
    const kept = lately.filter(
      (each, index) => lately.findIndex(({ identity }) => identity === each.identity) === index,
    );
    this.runningCase.main.log.remember(WITHDRAWN, kept.slice(0, MOST_WITHDRAWN));
    this.send(withdrawn);
  }
}
