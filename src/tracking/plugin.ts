// How a plug-in adds to the picture. It adds its own types to these three by merging declarations.
// biome-ignore-all lint/suspicious/noEmptyInterface: they are merged.
import type { Acknowledgements, Pending } from "./alarms.ts";
import type { LoggedEvent } from "./events.ts";
import type { Now } from "./moment.ts";

/** The bodies of its events, by any name. */
export interface PluggedBodies {}
/** Its keys of the picture. */
export interface PluggedPicture {}
/** What it needs besides events, and keeps up in `Logbook.given`. */
export interface Given {}

/** A part of every tracker. */
export interface Follower {
  add(event: LoggedEvent): void;
  /** The few from which it can be made again. */
  events(): LoggedEvent[];
  alarms(acknowledged: Acknowledgements, given: Given): Pending[];
  picture(now: Now, given: Given, most: number): Partial<PluggedPicture>;
}

export const FOLLOWERS: (new () => Follower)[] = [];
