import type { Status } from "../../station/status.ts";
import { placeWords } from "../../views/beacon-words.ts";
import { agoOrWhen } from "../../views/words.ts";
import { positionWords } from "../../words/place.ts";
import { say } from "../../words/say.ts";
import type { SightingPicture } from "../sightings/follower.ts";
import { letterOf, oddsWords, sideWords, stepDegOf } from "./doppler-words.ts";

export const sightingPath = (id: string): string => `/sightings/${encodeURIComponent(id)}`;

/** Never when it came down, which would make old news look fresh. */
export function heardWords({ heard }: SightingPicture): string {
  return heard ? agoOrWhen(heard) : say("sighting.unknownTime");
}

export function candidateLines({ doppler }: SightingPicture, { positionFormat }: Status): string[] {
  return (doppler?.candidates ?? []).map((each, rank, { length }) => {
    const place = positionWords(each, positionFormat, stepDegOf(each));
    return length > 1 ? `${letterOf(rank)} ${place}, ${oddsWords(each).replaceAll(" ", "\u00a0")}` : place;
  });
}

/** In a few words. */
export function whereWords(sighting: SightingPicture, status: Status): string {
  const { fix, doppler } = sighting;
  if (doppler && doppler.side !== "resolved") return say("doppler.is", { what: sideWords(doppler) });
  if (fix) return placeWords(fix, status.positionFormat);
  return doppler ? say("doppler.is", { what: candidateLines(sighting, status)[0] }) : say("sighting.unplaced");
}
