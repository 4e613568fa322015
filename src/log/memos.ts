import type { Position } from "../common/position.ts";
import type { CenterAlert } from "../input/hex/center-alert.ts";
import type { Yardsticks } from "../radio/hearing/hearing.ts";
import type { Expected } from "../signals/expected.ts";
import type { BurstPlots } from "../signals/measure/measurement.ts";
import type { Acknowledgements } from "../tracking/alarms.ts";
import type { Stamp } from "../tracking/events.ts";
import type { Line } from "../tracking/hunt/lines.ts";
import type { Start } from "../tracking/score/score.ts";
import type { Digest } from "../tracking/tracker.ts";

export type Noted = Pick<Stamp, "time" | "boot" | "monotonicS">;

/** A place that someone gave as where to go. */
export interface GivenPlace extends Position {
  source: "pasted" | "touched";
  errorM: number | null;
  given: Noted;
}

/** A moment whose age can be told within its boot, and after it if the clock was set. */
export interface Instant {
  bootKey: string;
  monotonicS: number;
  utcMs: number | null;
}

export interface Diary {
  /** By band: how far its noise floor was from the quietest. */
  entries: (Noted & { risesDb: Record<string, number> })[];
  outside: (Noted & { what: "signal" | "broadcast" }) | null;
}

/**
 * The small JSON values that outlive a restart, by key. A number is a search's, but in `starts` a boot's. A change to
 * any of them needs a migration. The outputs add their own.
 */
export interface Memos {
  [key: `acknowledgements:${number}`]: Acknowledgements;
  [key: `starts:${number}`]: Start[];
  /** `orLater` where only the last event before it is known. */
  [key: `began:${number}`]: { boot: number; monotonicS: number; orLater?: true };
  /** The uids of earlier events that the search shows. */
  [key: `carried:${number}`]: string[];
  /**
   * With the events that it stands for: this many, up to this id. The 1 changes with the rules of `tracking/spell.ts`,
   * so that a digest made under others is not used.
   */
  [key: `digest 1:${number}`]: Digest & { events: number; throughId: number };
  /** Here and in the lists below, one that was taken `off` is kept, so that it can be put back. */
  [key: `center alerts:${number}`]: (CenterAlert & { hexId: string; off?: true })[];
  [key: `roll call:${number}`]: (Expected & { off?: true })[];
  [key: `roll call's file:${number}`]: Expected[];
  /** `key` is that of a `Destination`. */
  [key: `destination:${number}`]: { key: string | null; places: GivenPlace[] };
  [key: `lines:${number}`]: readonly Line[];
  "kept roll calls": { title: string; list: Expected[]; off?: true }[];
  /** Of a beacon's latest measured burst, by its ID. */
  [key: `plots:${string}`]: BurstPlots;
  /** When each homer that is on was last heard, by the uid of its latest start. */
  "homers heard": Record<string, Noted>;
  /** The uids of the starts of homers that have not lasted long enough to be handed on. */
  "homers held": string[];
  /** What others were last told of the station's hearing. */
  "told of hearing": "deaf" | "hearing";
  /** With the place that was typed at the time. */
  "last fix": Instant & { place: Position & { accuracyM?: number }; typed: Position | null };
  /** How and when the settings' place was last given or confirmed. `isLeft` once someone has said that the case has gone. */
  placed: { place: Position; source: "typed" | "touched"; at: Instant | null; isLeft?: true };
  /** Whether the case was at a doubtful place, for a search's events up to this one. */
  "place answers": { search: number; place: Position; throughId: number; wasThere: boolean }[];
  /** The first page has been answered, perhaps with no change. */
  "set up": true;
  yardsticks: Yardsticks;
  "hearing diary": Diary;
  /** Where the log was first used, and the names made for it there and in each later home. */
  home: string;
  [key: `${"station" | "mqtt client"}${string}`]: string;
  /** The broker has acknowledged every event of ours up to this one. */
  "mqtt cursor": { id: number; uid: string };
  /** Keeps the ids of lost events from being used again. */
  "log:reserved ids": number;
}

export type MemoKey = keyof Memos;

/** Those whose number is a search's. */
export const SEARCH_MEMOS = [
  "acknowledgements",
  "began",
  "carried",
  "digest 1",
  "center alerts",
  "roll call",
  "roll call's file",
  "lines",
  "destination",
];
