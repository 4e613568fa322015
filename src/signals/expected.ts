import { attempt } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import type { HeardOn } from "./event-type.ts";
import { decodeMessage, SGB_ID } from "./sarsat/decode.ts";

/** One entry of a roll call: something that should be heard. */
export interface Expected {
  name: string | null;
  /** That of the band on which it is heard. */
  kind: "beacon" | "ais" | "homer";
  /** A hex ID, an MMSI, or a homer's megahertz. Empty for whichever 406 MHz beacon is heard. */
  id: string;
  frequencyHz: number | null;
  /** Where it should be. */
  position: Position | null;
  /** The settings expect it in every search. Such a beacon is being tried and not looked for, so its self-test will do. */
  standing?: true;
  /** A rescue centre's alert names it. */
  sentFor?: true;
}

/** What the `expected_*` settings and their flags say. */
export interface ExpectedSettings {
  expectedHexId: string | null;
  expectedFrequencyHz: number | null;
  expectedHomerHz: number | null;
  expectedPosition: Position | null;
}

export const NOTHING_EXPECTED: ExpectedSettings = {
  expectedHexId: null,
  expectedFrequencyHz: null,
  expectedHomerHz: null,
  expectedPosition: null,
};

// A homer may be 50 ppm off, and a radio more. Homers' channels are 25 kHz apart or more.
const SAME_HOMER_HZ = 15_000;

export const MOST_EXPECTED = 100;

export function expectedHomer(frequencyHz: number): Expected {
  return { name: null, kind: "homer", id: String(frequencyHz / 1e6), frequencyHz, position: null };
}

export function expectedBeacon(id: string): Expected {
  return { name: null, kind: id.length === 9 ? "ais" : "beacon", id, frequencyHz: null, position: null };
}

/** A second-generation beacon also goes by the first 15 digits of its ID. */
export function namesBeacon({ kind, id }: Expected, heardId: string): boolean {
  return kind === "beacon" ? /^[\dA-F]{15,}$/.test(heardId) && heardId.startsWith(id) : id === heardId;
}

export function namesHomer({ kind, frequencyHz }: Expected, heardHz: number | null): boolean {
  return kind === "homer" && Math.abs((frequencyHz ?? Infinity) - (heardHz ?? 0)) <= SAME_HOMER_HZ;
}

/** Where a receiver must be listening to hear it. The length of an ID says of which generation it is. */
export function expectedOn({ kind, id, frequencyHz }: Expected): Pick<HeardOn, "kind"> & Partial<HeardOn> {
  const signal = id.length === 23 ? "sgb" : id.length === 15 && !SGB_ID.test(id) ? "fgb" : undefined;
  return { kind, frequencyHz, signal };
}

/** Whether a receiver could not tell the two apart. */
export function isSameExpected(a: Expected, b: Expected): boolean {
  return a.kind === b.kind && (namesHomer(a, b.frequencyHz) || namesBeacon(a, b.id) || namesBeacon(b, a.id));
}

/** An ID that was copied with position bits in it is heard with their defaults. */
function asHeard(hexId: string): string {
  return (hexId.length === 15 && hexId < "8" && attempt(() => decodeMessage(hexId).hexId)) || hexId;
}

/** The settings' beacon and homer follow a search's own list, unless that has them already. */
export function withSettings(list: readonly Expected[], settings: ExpectedSettings): Expected[] {
  const { expectedHexId: hexId, expectedFrequencyHz: frequencyHz, expectedPosition: position } = settings;
  const beacon: Expected = { ...expectedBeacon(hexId ? asHeard(hexId) : ""), frequencyHz, position };
  const standing = [
    ...(hexId || frequencyHz || position ? [beacon] : []),
    ...(settings.expectedHomerHz ? [expectedHomer(settings.expectedHomerHz)] : []),
  ];
  const unlisted = standing.filter((each) => !list.some((listed) => isSameExpected(listed, each)));
  return [...list, ...unlisted.map((each): Expected => ({ ...each, standing: true }))];
}

/** The homers' channels, and one more for each expected homer that none of them would hear. */
export function withExpectedHomers(homersHz: readonly number[], list: readonly Expected[]): number[] {
  const unwatched = list.filter((each) => each.kind === "homer" && !homersHz.some((hz) => namesHomer(each, hz)));
  return [...homersHz, ...unwatched.flatMap(({ frequencyHz }) => frequencyHz ?? [])];
}
