// The radio amateurs' Maidenhead locator: pairs of letters and of digits in turn, each with the longitude first.

import { coded } from "../../common/coded.ts";
import { METRES_PER_DEGREE } from "../../common/position.ts";
import type { TypedPosition } from "./typed-position.ts";

const LOCATOR =
  /^(?:(?:QTH|QRA|LOC(?:ATOR)?)[ :=]+)*([A-R]{2}) ?(\d\d)(?: ?([A-X]{2})(?: ?(\d\d)(?: ?([A-X]{2}))?)?)?$/;
const PARTS = [18, 10, 24, 10, 24];

/** Null for what is no locator. `text` is in capitals. */
export function readLocator(text: string): TypedPosition | null {
  const pairs = LOCATOR.exec(text)?.slice(1).filter(Boolean);
  if (!pairs) return null;
  let [southDeg, westDeg, tallDeg] = [-90, -180, 180];
  for (const [rank, pair] of pairs.entries()) {
    const [east, north] = [...pair].map((sign) => Number.parseInt(sign, 36) - (rank % 2 ? 0 : 10));
    tallDeg /= PARTS[rank];
    southDeg += north * tallDeg;
    westDeg += east * 2 * tallDeg;
  }
  const position = { lat: southDeg + tallDeg / 2, lon: westDeg + tallDeg };
  const withinM = METRES_PER_DEGREE * tallDeg * Math.hypot(0.5, Math.cos((position.lat * Math.PI) / 180));
  return { position, note: coded("position.tookLocator", { withinKm: withinM / 1000 }) };
}
