import type { LoggedEvent } from "../tracking/events.ts";
import type { Given } from "../tracking/plugin.ts";
import type { Tracker } from "../tracking/tracker.ts";
import type { Alert, Link } from "./alerts/alert.ts";
import type { ExportSource } from "./describe.ts";
import type { HuntFeature } from "./exports/hunts.ts";
import type { ListedNames } from "./names.ts";

/** What a plug-in tells others of. Its generators yield empty pieces, so that a caller can pause. */
export interface OutputPlugin {
  /** Those that stand or, with `changedBy`, those that this event has changed. */
  alerts(tracker: Tracker, given: Given, station: string, changedBy?: LoggedEvent): Alert[];
  /** From a log: the first and the latest message of each alert, most urgent first. */
  chains(source: ExportSource): Generator<string, [Link, Link][]>;
  features(source: ExportSource, names: ListedNames): Generator<HuntFeature | null>;
}

export const OUTPUT_PLUGINS: OutputPlugin[] = [];
