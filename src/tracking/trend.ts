import { median } from "../common/numbers.ts";
import type { LiveHomer } from "../decoder/decoder.ts";

export type Trend = "rising" | "steady" | "falling";

/** The homers' levels of the last moments, oldest first. */
export type Levels = readonly { channelHz: number | null; cn0DbHz: number; atS: number }[];

const KEPT_S = 20;
const RECENT_S = 4;
const EARLIER_S = 8;
// A level on the spot wanders by less.
const LEAST_CHANGE_DB = 2;

/** The levels after one more word from the receiver. */
export function withLevels(before: Levels, homers: readonly LiveHomer[], atS: number): Levels {
  const heard = homers.flatMap(({ channelHz, cn0DbHz }) => (cn0DbHz === null ? [] : { channelHz, cn0DbHz, atS }));
  return [...before.filter((level) => atS - level.atS < KEPT_S), ...heard];
}

/** Null until the homer has been heard for long enough. */
export function trendOf(levels: Levels, channelHz: number | null, nowS: number): Trend | null {
  const aged = (fromS: number, toS: number): number =>
    median(
      levels
        .filter((level) => level.channelHz === channelHz && nowS - level.atS >= fromS && nowS - level.atS < toS)
        .map(({ cn0DbHz }) => cn0DbHz),
    );
  const changeDb = aged(0, RECENT_S) - aged(EARLIER_S, KEPT_S);
  if (Number.isNaN(changeDb)) return null;
  return changeDb >= LEAST_CHANGE_DB ? "rising" : changeDb <= -LEAST_CHANGE_DB ? "falling" : "steady";
}
