import type { Status } from "../../station/status.ts";
import { regionAround } from "../../tracking/locate/ellipse.ts";
import type { MapMark } from "../../views/map-marks.ts";
import { joined } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import type { SightingPicture } from "../sightings/follower.ts";
import { whichOf } from "./doppler-words.ts";
import { heardWords } from "./sighting-words.ts";

function marksOf(sighting: SightingPicture, framed: boolean): MapMark[] {
  const { id, category, origin, fix, doppler } = sighting;
  const name = `${say(`map.${origin === "real" ? category : origin}`)} ${id}`;
  const heard = say("sighting.heard", { when: heardWords(sighting) });
  const warning = doppler?.side === "conflict" ? say("doppler.conflict") : undefined;
  const candidates = (doppler?.candidates ?? []).map((each, rank, all) => {
    const title = say("doppler.mark", whichOf(each, rank, all));
    const lines = [title, all.length > 1 ? name : joined(name, heard)];
    return { lat: each.lat, lon: each.lon, kind: "estimate", lines, warning, framed };
  });
  if (!fix) return candidates;
  const { lat, lon, resolutionDeg, withinDeg } = fix;
  const kind = origin === "real" ? category : "drill";
  return [{ lat, lon, kind, lines: [name, heard], warning, framed, resolutionDeg, withinDeg }, ...candidates];
}

/** Those in the alarm area or heard here too, and the chosen one, which the view is fitted to. */
export function sightingDrawing(status: Status, chosen: SightingPicture | undefined) {
  const isHeardHere = (id: string): boolean => status.signals.beacons.some((beacon) => beacon.id === id);
  const shown = [
    ...(chosen ? [chosen] : []),
    ...status.signals.sightings.filter(({ id, inArea }) => (inArea || isHeardHere(id)) && id !== chosen?.id),
  ];
  return {
    marks: shown.flatMap((each) => marksOf(each, each === chosen)),
    regions: shown.flatMap(({ doppler }) => (doppler ? regionAround(doppler.candidates).coordinates : [])),
  };
}
