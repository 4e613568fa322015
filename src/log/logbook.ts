import { round } from "../common/numbers.ts";
import type { Place } from "../common/place.ts";
import { Subscribers } from "../common/subscribers.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import {
  type Expected,
  type ExpectedSettings,
  NOTHING_EXPECTED,
  namesBeacon,
  withSettings,
} from "../signals/expected.ts";
import type { BurstPlots } from "../signals/measure/measurement.ts";
import type { Crystal } from "../signals/sarsat/check/channels.ts";
import { type Acknowledgements, pendingAlarms, withSilenced } from "../tracking/alarms.ts";
import { type BeaconPicture, beaconPicture } from "../tracking/beacon-picture.ts";
import { type Coverage, NO_COVERAGE } from "../tracking/coverage.ts";
import {
  bodyOf,
  type HomerEvent,
  type LoggedEvent,
  type NewEvent,
  placeStamp,
  type RelayedEvent,
  type Report,
} from "../tracking/events.ts";
import { isoTime, type Now } from "../tracking/moment.ts";
import { beaconIdOf } from "../tracking/observation.ts";
import { type Picture, type Present, pictureOf } from "../tracking/picture.ts";
import type { Given } from "../tracking/plugin.ts";
import { callRoll } from "../tracking/roll-call/call.ts";
import type { Start } from "../tracking/score/score.ts";
import type { Tracker } from "../tracking/tracker.ts";
import type { Levels } from "../tracking/trend.ts";
import { noteStart } from "./beginnings.ts";
import { keptAlerts } from "./center-alerts.ts";
import type { Searching } from "./destination.ts";
import { linesIn } from "./lines.ts";
import type { Log } from "./log.ts";
import { joinSearches } from "./resume.ts";
import { expectedIn } from "./roll-calls.ts";
import { carryInto, TrackedSearch } from "./tracked-search.ts";

/** What a logbook needs of a clock. */
export interface Timekeeper {
  /** Names this power-on, whatever the run, or this scan. */
  readonly bootKey: string;
  /** Seconds since then. It never jumps. */
  monotonicS(): number;
  /** Null while the time is not set. */
  utcMs(monotonicS: number): number | null;
}

export interface LogbookOptions {
  log: Log;
  clock: Timekeeper;
  drill?: boolean;
  /** The clock is that of a recording which does not say when it began. */
  timeGuessed?: boolean;
  /** Types of event that are tracked and announced, but not kept. The tracker needs those that can be cancelled. */
  unkept?: readonly string[];
  /** What its score counts from. A scan has none. */
  start?: Start;
  /** Where the case stands now, if it knows. */
  position?: () => Place | null;
  /** What the settings expect in every search. */
  standing?: () => ExpectedSettings;
}

/** Takes reports, commits them to the log, and only then announces them. */
export class Logbook {
  readonly log: Log;
  readonly clock: Timekeeper;
  readonly drill: boolean;
  /** Each event, once it is in the log. */
  readonly onEvent = new Subscribers<LoggedEvent>();
  /** The tracker of a search that has just given way to another. */
  readonly onSearchEnd = new Subscribers<Tracker>();
  /** A search that had ended goes on. */
  readonly onSearchResume = new Subscribers();
  /** Anything that changes the picture. */
  readonly onChange = new Subscribers();
  /** Kept up by whoever feeds it from a live receiver. */
  coverage: Coverage = NO_COVERAGE;
  levels: Levels = [];
  readonly given: Given = {};
  crystal: Crystal = null;
  private readonly boot: number;
  private readonly openedS: number;
  private tracked: TrackedSearch;
  private acknowledged: Acknowledgements;

  constructor(private readonly options: LogbookOptions) {
    const { log, clock, drill = false, start } = options;
    this.log = log;
    this.clock = clock;
    this.drill = drill;
    this.boot = log.bootNumber(clock.bootKey);
    this.tracked = new TrackedSearch(log, log.currentSearch);
    this.acknowledged = log.recall(`acknowledgements:${log.currentSearch}`) ?? {};
    log.onFirstRead.add(() => this.joinLog());
    this.openedS = clock.monotonicS();
    if (start) {
      noteStart(log, this.boot, start);
      log.onFirstRead.add(() => noteStart(log, this.boot, start));
    }
  }

  /** Of the current search. */
  get tracker(): Tracker {
    return this.tracked.tracker;
  }

  now(): Now {
    const monotonicS = this.clock.monotonicS();
    return { boot: this.boot, monotonicS, utcMs: this.clock.utcMs(monotonicS) };
  }

  /** `originS` is the monotonic time at which the report's `t` was 0. */
  accept(report: Report, originS = 0): LoggedEvent {
    const monotonicS = round(originS + report.t, 4);
    const time = isoTime(this.clock.utcMs(monotonicS));
    // A burst that is scanned twice is no second opinion on itself.
    const body = bodyOf(report, (id) => this.tracker.recentOf(id).filter((old) => time === null || old.time !== time));
    const position = this.options.position?.();
    const stamped: NewEvent = {
      ...body,
      time,
      ...(this.options.timeGuessed && { timeGuessed: true }),
      uid: crypto.randomUUID(),
      boot: this.boot,
      monotonicS,
      ...(position && placeStamp(position)),
      ...(this.drill && { drill: true }),
      ...("replayed" in report && report.replayed && { replayed: true }),
    };
    const event = this.options.unkept?.includes(report.type) ? this.pass(stamped) : this.commit([stamped])[0];
    if ("plots" in report && report.plots) this.log.remember(`plots:${beaconIdOf(event)}`, report.plots);
    return event;
  }

  /** Logs other stations' events. Those seen before are left out of the result. */
  acceptRelayed(events: readonly RelayedEvent[]): LoggedEvent[] {
    const arrival = { boot: this.boot, monotonicS: round(this.clock.monotonicS(), 4) };
    return this.commit(events.map((event) => ({ ...event, ...arrival })));
  }

  /** Dates this boot's events, now that the clock has UTC. */
  dateEvents(): void {
    const powerOnUtcMs = this.clock.utcMs(0);
    if (powerOnUtcMs === null) return;
    this.log.dateBoot(this.boot, powerOnUtcMs);
    this.reread();
  }

  /** After the log has changed behind the picture. */
  reread(): void {
    this.tracked = new TrackedSearch(this.log, this.log.currentSearch);
    this.onChange.tell();
  }

  /** The roll call's list: the search's own, and then what the settings expect. */
  expected(): Expected[] {
    const alerts = keptAlerts(this.log);
    return withSettings(expectedIn(this.log), this.options.standing?.() ?? NOTHING_EXPECTED).map((each) =>
      each.id && alerts.some(({ hexId }) => namesBeacon(each, hexId)) ? { ...each, sentFor: true } : each,
    );
  }

  picture(receiver: ReceiverStatus | null): Picture {
    return pictureOf(this.tracker, this.acknowledged, this.present(receiver));
  }

  get searching(): Searching {
    const { log, tracker } = this;
    return { log, search: log.currentSearch, record: () => log.searches()[0], now: this.now(), tracker: () => tracker };
  }

  /** The tracker of that search or, if none is named, of the latest that heard a beacon. */
  trackerOf(id: string, search?: number): Tracker {
    const wanted = search ?? (this.tracker.beacon(id) ? undefined : this.log.latest({ beacon: id })?.search);
    return wanted === undefined || wanted === this.tracked.search
      ? this.tracker
      : new TrackedSearch(this.log, wanted).tracker;
  }

  /** One beacon, as that search has it, or else the latest that heard it. */
  beacon(id: string, receiver: ReceiverStatus | null, search?: number): BeaconPicture | null {
    const tracker = this.trackerOf(id, search);
    const beacon = tracker.beacon(id);
    return beacon && beaconPicture(tracker, beacon, this.present(receiver));
  }

  /** The plots of a beacon's latest measured burst. */
  plots(hexId: string): BurstPlots | null {
    return this.log.recall(`plots:${hexId}`) ?? null;
  }

  /** Silences the alarms that a screen was showing, and none that have come since. */
  acknowledge(keys: readonly string[], receiver: ReceiverStatus | null = null): void {
    // Only a screen that showed a silence has its key.
    const calls = callRoll(this.tracker, this.present(null));
    const shown = pendingAlarms(this.tracker, this.acknowledged, this.given, calls, receiver).filter((pending) =>
      keys.includes(pending.alarm.key),
    );
    this.setAcknowledged(withSilenced(this.acknowledged, shown));
  }

  /** Clears the screen and deletes nothing. A homer that is still on stays in view, if the radios are the same. */
  startSearch(keepsHomers = true): void {
    const ended = this.tracker;
    const homers = keepsHomers ? ended.latestHomers() : [];
    // One from before a restart may have ended unheard.
    const isOn = ({ state, boot, monotonicS }: HomerEvent): boolean =>
      state === "on" && boot === this.boot && monotonicS >= this.openedS;
    const search = this.log.startSearch();
    this.log.remember(`began:${search}`, { boot: this.boot, monotonicS: this.clock.monotonicS() });
    const carried = homers.filter(isOn).flatMap((latest) => [...new Set([ended.startOf(latest), latest])]);
    carryInto(this.log, search, carried);
    this.tracked = new TrackedSearch(this.log, search);
    this.setAcknowledged(withSilenced({}, pendingAlarms(this.tracker, {})));
    this.onSearchEnd.tell(ended);
  }

  /** Takes `startSearch` back. */
  resumeSearch(): void {
    try {
      joinSearches(this.log);
    } finally {
      // Even if the two roll calls do not fit in one.
      if (this.tracked.search !== this.log.currentSearch) {
        this.trackAgain();
        this.onSearchResume.tell();
      }
    }
  }

  private commit(events: readonly NewEvent[]): LoggedEvent[] {
    const logged = this.log.append(events);
    this.tracked.add(logged);
    for (const event of logged) this.onEvent.tell(event);
    if (logged.length > 0) this.onChange.tell();
    return logged;
  }

  private pass(stamped: NewEvent): LoggedEvent {
    const event = this.log.pass(stamped);
    this.tracker.add(event);
    this.onEvent.tell(event);
    return event;
  }

  private present(receiver: ReceiverStatus | null): Present {
    const { coverage, levels, given, crystal } = this;
    const kept = { expected: this.expected(), lines: linesIn(this.log) };
    return { now: this.now(), receiver, coverage, levels, given, crystal, ...kept };
  }

  /** Adds the search that the log turns out to hold to what was heard and acknowledged while it could not be read. */
  private joinLog(): void {
    const earlier = this.tracker.latestHomers().filter(({ search }) => search !== this.tracked.search);
    carryInto(this.log, this.log.currentSearch, earlier);
    this.trackAgain();
  }

  /** Keeps what was acknowledged under the search's other number. */
  private trackAgain(): void {
    this.tracked = new TrackedSearch(this.log, this.log.currentSearch);
    const stored = this.log.recall(`acknowledgements:${this.tracked.search}`) ?? {};
    const both = Object.entries(this.acknowledged).map(([key, marks]) => [key, [...(stored[key] ?? []), ...marks]]);
    this.setAcknowledged({ ...stored, ...Object.fromEntries(both) });
  }

  private setAcknowledged(acknowledged: Acknowledgements): void {
    this.acknowledged = acknowledged;
    this.log.remember(`acknowledgements:${this.tracked.search}`, acknowledged);
    this.onChange.tell();
  }
}
