import * as v from "valibot";
import { attempt, UserError } from "../common/errors.ts";
import { round } from "../common/numbers.ts";
import { isByHand, isDoubtful, isOldFix, type Place, whereStanding } from "../common/place.ts";
import { between, POSITION_KEYS } from "../signals/relayed.ts";
import type { Station } from "../station/station.ts";
import { placeAndSource } from "../views/place.tsx";
import { type PageRequest, Refusal, type Typed } from "./request.ts";
import { hunterKey } from "./viewer.ts";

const Fix = v.object({ ...POSITION_KEYS, accuracyM: between(0, 1e8), ageS: between(0, 1e10) });

/** What a phone's script puts in a form's `fix`. Null while the phone has none. */
export function phoneFix({ fix }: Typed): Place | null {
  if (!fix) return null;
  const read = attempt(() => v.parse(Fix, JSON.parse(fix)));
  if (!read) throw new UserError("phone.badFix");
  const [lat, lon] = [round(read.lat, 6), round(read.lon, 6)];
  return { lat, lon, source: "phone", accuracyM: Math.ceil(read.accuracyM), ageS: Math.round(read.ageS) };
}

/**
 * Where whoever posted a form stands. Only a page can be asked about an old place, and says so with `asks`: a program's
 * is taken with its age.
 */
export function standingPlace(station: Station, visit: PageRequest, form: Typed): Place {
  const place = whereStanding(phoneFix(form), station.positionFor(hunterKey(visit)));
  if (!place) throw new UserError("bearing.noPosition");
  if (isOldFix(place) && place.source === "last fix") throw new UserError("lastFix.tooOld");
  if (!form.asks || !(isOldFix(place) || isDoubtful(place, "bearing"))) return place;
  if (!form.still) {
    visit.header("X-Asks", "true");
    throw new Refusal(409, "doubt.bearing", { place: placeAndSource(station.settings.current, place) });
  }
  if (!isByHand(place)) return place;
  if (!station.drill.isOnScreen) station.whereabouts.answer(place, true);
  return { ...place, ageS: undefined };
}
