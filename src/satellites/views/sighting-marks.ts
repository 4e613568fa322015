import type { MultiPolygon } from "geojson";
import type { Status } from "../../station/status.ts";
import { regionAround } from "../../tracking/locate/ellipse.ts";
import type { MapMark } from "../../views/map-marks.ts";
import { CATEGORY_WORDS, joined, ORIGIN_WORDS } from "../../views/words.ts";
import type { SightingPicture } from "../sightings/sighting-picture.ts";
import { letterOf, oddsWords } from "./doppler-words.ts";
import { heardWords } from "./sighting-words.ts";

/** The one that the map is about: the first that has a place, unless something else was asked for or is heard here. */
export function pressingSighting({ signals }: Status, asked: Record<string, string>): SightingPicture | undefined {
  const others = [signals.beacons, signals.homers, signals.hunts, Object.keys(asked)];
  return others.flat().length > 0 ? undefined : signals.sightings.find(({ fix, doppler }) => fix || doppler);
}

function marksOf(sighting: SightingPicture, framed: boolean): MapMark[] {
  const { id, category, origin, fix, doppler } = sighting;
  const name = `${(ORIGIN_WORDS[origin] ?? CATEGORY_WORDS[category]).toUpperCase()} ${id}`;
  const heard = `by satellite, ${heardWords(sighting)}`;
  const warning = doppler?.side === "conflict" ? "Positions conflict" : undefined;
  const candidates = (doppler?.candidates ?? []).map((each, rank, { length }) => {
    const lines =
      length > 1 ? [`DOPPLER ${letterOf(rank)}, ${oddsWords(each)}`, name] : ["DOPPLER", joined(name, heard)];
    return { lat: each.lat, lon: each.lon, kind: "estimate", lines, warning, framed };
  });
  if (!fix) return candidates;
  const { lat, lon, resolutionDeg, withinDeg } = fix;
  const kind = origin === "real" ? category : "drill";
  return [{ lat, lon, kind, lines: [name, heard], warning, framed, resolutionDeg, withinDeg }, ...candidates];
}

/** Those in the alarm area or heard here too, and the chosen one, which the view is fitted to. Their ellipses join `region`. */
export function sightingDrawing(status: Status, chosen: SightingPicture | undefined, region: MultiPolygon | null) {
  const isHeardHere = (id: string): boolean => status.signals.beacons.some((beacon) => beacon.id === id);
  const shown = [
    ...(chosen ? [chosen] : []),
    ...status.signals.sightings.filter(({ id, inArea }) => (inArea || isHeardHere(id)) && id !== chosen?.id),
  ];
  const ellipses = shown.flatMap(({ doppler }) => (doppler ? regionAround(doppler.candidates).coordinates : []));
  return {
    marks: shown.flatMap((each) => marksOf(each, each === chosen)),
    region:
      ellipses.length > 0
        ? { type: "MultiPolygon", coordinates: [...(region?.coordinates ?? []), ...ellipses] }
        : region,
  };
}
