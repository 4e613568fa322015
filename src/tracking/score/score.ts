// What a trial scores: how soon the homer and the first burst were heard, when the homer ceased, and how many bursts came.
import type { Beacon } from "../beacon.ts";
import { type HomerEvent, type LoggedEvent, shiftOfS } from "../events.ts";
import type { Sounding } from "./soundings.ts";

/** A moment of a boot from which times are counted. */
export interface Start {
  /** `receiver` is the start of the radios, for a log that names no earlier one. */
  of: "power-on" | "launch" | "drill" | "recording" | "receiver" | "search";
  atS: number;
}

/** The best comes first. Signals from different sources are never scored together. */
const SOURCES = ["air", "drill", "replay", "recording"] as const;

export type Source = (typeof SOURCES)[number];

/** What the log knows of the boot in which an event was heard. */
export interface Beginnings {
  /** Each start that was noted in it, oldest first. */
  starts(boot: number): Start[];
  /** When the search began, if that was in this boot after `afterS`. `unknown` if it was, at a time that was not logged. */
  searchBeganS(boot: number, afterS: number): number | "unknown" | null;
}

export interface Timed<Event extends LoggedEvent = LoggedEvent> {
  event: Event;
  /** Null where any figure would mislead: the search began late, and either after this or at a time that was not logged. */
  afterS: number | null;
  since: Start["of"];
  /** Which of the search's watches, from 1. */
  watch: number;
}

export interface Figures {
  /** When the receiver decided that it was there. */
  firstHomer: (Timed<HomerEvent> & { carried: boolean }) | null;
  /** When it began. */
  firstBurst: Timed | null;
  /** Each channel. It has `ceased`, when it was last heard, unless it came on again after its last end. */
  homers: {
    channelHz: number | null;
    ceased: Timed<HomerEvent> | null;
    lastEnd: HomerEvent | null;
    soundings: number;
  }[];
  bursts: number;
}

/** What one boot heard. A restart of the program does not end it, and a power cut does. */
export interface Watch extends Figures {
  start: Start["of"];
  /** How long after that the search began, if it did. */
  searchBeganAfterS: number | "unknown" | null;
}

export interface Score extends Figures {
  source: Source;
  /** How many sent the bursts. */
  beacons: number;
  /** Those in which a homer or a burst was heard, oldest first. */
  watches: Watch[];
  /** Bursts that are left out, by why. */
  uncounted: Partial<Record<Source | "other stations" | "system", number>>;
}

/** Bursts of one beacon. */
interface Run {
  first: LoggedEvent;
  count: number;
}

// The trial allows three minutes from the switch. What begins later was not begun by that switching on.
const SOON_AFTER_START_S = 180;

/** A scan notes none. */
function startBefore({ boot, monotonicS }: LoggedEvent, beginnings: Beginnings): Start {
  return beginnings.starts(boot).findLast(({ atS }) => atS <= monotonicS) ?? { of: "recording", atS: 0 };
}

function sourceOf(event: LoggedEvent, beginnings: Beginnings): Source {
  if (event.drill) return "drill";
  if (event.replayed) return "replay";
  return event.monotonicS === event.t && beginnings.starts(event.boot).length === 0 ? "recording" : "air";
}

const earliest = (events: LoggedEvent[]): LoggedEvent | undefined =>
  events.reduce<LoggedEvent | undefined>((a, b) => (a && a.monotonicS <= b.monotonicS ? a : b), undefined);

const isCarried = (heard: Sounding | Run): boolean => "carried" in heard && heard.carried;

function watchOf(watch: number, heard: (Sounding | Run)[], beginnings: Beginnings): Watch {
  const soundings = heard.filter((each) => "carried" in each);
  const runs = heard.filter((each) => "count" in each);
  const burst = earliest(runs.map(({ first }) => first));
  const [sounding] = soundings;
  const first = earliest([sounding?.first ?? [], burst ?? []].flat()) as LoggedEvent;
  const start = startBefore(first, beginnings);
  const beganS = beginnings.searchBeganS(first.boot, start.atS);
  // At the latest, the search had begun by the first thing that it heard itself.
  const ownFirst = earliest([soundings.find(({ carried }) => !carried)?.first ?? [], burst ?? []].flat());
  const beganByS = beganS === "unknown" ? (ownFirst?.monotonicS ?? Infinity) : (beganS ?? start.atS);
  const isLate = beganByS - start.atS > SOON_AFTER_START_S;
  const zeroS = isLate ? (beganS === "unknown" ? Infinity : beganByS) : start.atS;
  const timed = <Event extends LoggedEvent>(event: Event, shiftS = 0): Timed<Event> => {
    const afterS = event.monotonicS + shiftS - zeroS;
    return { event, afterS: afterS <= 0 && isLate ? null : afterS, since: isLate ? "search" : start.of, watch };
  };
  return {
    start: start.of,
    searchBeganAfterS: typeof beganS === "number" ? beganS - start.atS : beganS,
    firstHomer: sounding ? { ...timed(sounding.first), carried: sounding.carried } : null,
    firstBurst: burst ? timed(burst) : null,
    homers: [...Map.groupBy(soundings, ({ first }) => first.channelHz)].map(([channelHz, all]) => {
      const { off } = all[all.length - 1];
      const lastEnd = all.findLast((each) => each.off)?.off ?? null;
      // An end that nobody heard has no one time.
      const ceased = off && { ...timed(off, shiftOfS(off)), ...(off.stoppedAfter !== undefined && { afterS: null }) };
      return { channelHz, ceased, lastEnd, soundings: all.filter(({ first }) => !first.resumed).length };
    }),
    bursts: runs.reduce((sum, { count }) => sum + count, 0),
  };
}

function totalOf(watches: Watch[]): Figures {
  const homers = watches.flatMap((watch) => watch.homers);
  return {
    firstHomer: watches.find(({ firstHomer }) => firstHomer)?.firstHomer ?? null,
    firstBurst: watches.find(({ firstBurst }) => firstBurst)?.firstBurst ?? null,
    homers: [...Map.groupBy(homers, ({ channelHz }) => channelHz).values()].map((all) => ({
      ...all[all.length - 1],
      lastEnd: all.findLast(({ lastEnd }) => lastEnd)?.lastEnd ?? null,
      soundings: all.reduce((sum, { soundings }) => sum + soundings, 0),
    })),
    bursts: watches.reduce((sum, { bursts }) => sum + bursts, 0),
  };
}

/** Only what this case heard itself counts. What came by satellite is no beacon of the tracker's, and so never does. */
export function scoreOf(beacons: readonly Beacon[], soundings: readonly Sounding[], beginnings: Beginnings): Score {
  const runs = beacons
    .flatMap(({ activations }) => activations.flatMap(({ spells }) => spells))
    .filter(({ first }) => first.event.type === "burst")
    .map(({ first: { id, event, station, category }, count }) => {
      const apart = station !== null ? "other stations" : category === "system" ? "system" : null;
      return { id, first: event, count, from: apart ?? sourceOf(event, beginnings) } as const;
    });
  const homers = soundings
    .filter(({ first }) => first.station === undefined)
    .map((sounding) => ({ ...sounding, from: sourceOf(sounding.first, beginnings) }));
  const heard = [...runs, ...homers].sort((a, b) => a.first.id - b.first.id);
  const source = SOURCES.find((each) => heard.some(({ from }) => from === each)) ?? "air";
  const scored = heard.filter(({ from }) => from === source);
  const runOf = (event: LoggedEvent): string => `${event.boot} ${startBefore(event, beginnings).atS}`;
  const ownFirst = scored.find((each) => !isCarried(each))?.first;
  // A search that is made ready with a homer on, and then switched off, is scored from when it is next switched on.
  const boots = Map.groupBy(
    scored.filter((each) => !isCarried(each) || runOf(each.first) === runOf(ownFirst ?? each.first)),
    ({ first }) => first.boot,
  );
  const watches = [...boots.values()].map((all, index) => watchOf(index + 1, all, beginnings));
  const uncounted: Score["uncounted"] = {};
  const senders = new Set<string>();
  for (const { id, from, count } of runs) {
    if (from === source) senders.add(id);
    else uncounted[from] = (uncounted[from] ?? 0) + count;
  }
  return { ...totalOf(watches), source, beacons: senders.size, watches, uncounted };
}

/** When the last homer fell silent. Null if any was last known to be on. */
export function lastCeased({ homers }: Figures): Timed<HomerEvent> | null {
  const ends = homers.flatMap(({ ceased }) => ceased ?? []);
  return ends.length < homers.length ? null : (ends.sort((a, b) => a.event.id - b.event.id).at(-1) ?? null);
}
