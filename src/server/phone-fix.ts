import * as v from "valibot";
import { attempt, UserError } from "../common/errors.ts";
import { round } from "../common/numbers.ts";
import type { Place } from "../common/place.ts";
import { between, POSITION_KEYS } from "../signals/relayed.ts";
import type { Typed } from "./request.ts";

const Fix = v.object({ ...POSITION_KEYS, accuracyM: between(0, 1e8), ageS: between(0, 1e10) });

/** What a phone's script puts in a form's `fix`. Null while the phone has none. */
export function phoneFix({ fix }: Typed): Place | null {
  if (!fix) return null;
  const read = attempt(() => v.parse(Fix, JSON.parse(fix)));
  if (!read) throw new UserError("phone.badFix");
  const [lat, lon] = [round(read.lat, 6), round(read.lon, 6)];
  return { lat, lon, source: "phone", accuracyM: Math.ceil(read.accuracyM), ageS: Math.round(read.ageS) };
}
