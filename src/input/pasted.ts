import { candidatesIn, contentOf, isNearMiss } from "./hex/hex-text.ts";
import { type MixedEntry, readMixedList } from "./hex/mixed-input.ts";
import { readTasking, type Tasking } from "./tasking.ts";

export interface Pasted extends Omit<Tasking, "rest"> {
  entries: MixedEntry[];
}

const MOST_PLACES = 10;

/** Messages, a centre's alerts, or a tasking. In that, only what comes close to an ID is a mistake. */
export function readPasted(text: string): Pasted {
  const listed = readMixedList(text);
  // A few hex digits can spell a radio amateur's locator.
  const isRead = listed.some((entry) => "alert" in entry) || /^\s*[A-F]{2}\d\d(?:[A-F]{2}(?:\d\d)?)?\s*$/i.test(text);
  const { places = [], refusals = [], rest = "" } = isRead ? {} : readTasking(text);
  const found = { places: places.slice(0, MOST_PLACES), refusals: refusals.slice(0, MOST_PLACES) };
  if (places.length + refusals.length === 0 || !listed.some((entry) => "error" in entry))
    return { ...found, entries: listed };
  const lines = rest.split("\n");
  const isMeant = (entry: MixedEntry): boolean =>
    !("error" in entry) ||
    entry.error.coded === "centerAlert.unusable" ||
    candidatesIn(contentOf(lines[entry.line - 1])).some(isNearMiss);
  return { ...found, entries: readMixedList(rest).filter(isMeant) };
}

/** The one beacon that a tasking names, if it names just one. */
export function beaconOf({ entries }: Pasted): string | null {
  const [id = null, other] = new Set(entries.flatMap((entry) => ("message" in entry ? entry.message.hexId : [])));
  return other ? null : id;
}
