import { type Position, rangeAndBearing } from "../common/position.ts";
import { isCancelled } from "../input/hex/center-alert.ts";
import type { KeptAlert } from "../log/center-alerts.ts";
import { oddsWords } from "../words/center-alert.ts";
import { joined } from "../words/format.ts";
import { say } from "../words/say.ts";
import { rangeWords } from "./beacon-words.ts";
import type { MapMark } from "./map-marks.ts";

// A Doppler position further than this from the centre's own best is the mirror image.
const MIRROR_M = 50_000;

/** The positions of rescue centres' alerts. They yield the view to any that a beacon sent to this case. */
export function centerMarks(alerts: KeptAlert[], beaconMarks: MapMark[], here: Position | null): MapMark[] {
  const mayFrame = !beaconMarks.some(({ framed, kind }) => framed && kind === "distress");
  return alerts.flatMap((alert, age) => {
    const { hexId, positions, detected } = alert;
    const cancelled = isCancelled(alert);
    const reference = positions.find(({ kind }) => kind === "reference");
    const bestFirst = positions.toSorted((a, b) => Number(b === reference) - Number(a === reference));
    return bestFirst.map((position) => ({
      lat: position.lat,
      lon: position.lon,
      kind: cancelled ? "center cancelled" : "center",
      warning: cancelled ? say("map.cancelled") : undefined,
      withinDeg: position.withinDeg,
      lines: [
        joined(say("centerAlert.position", { kind: position.kind }), oddsWords(position)),
        hexId,
        detected ?? "",
        here ? rangeWords(here, position) : "",
      ].filter(Boolean),
      framed: mayFrame && age === 0 && (!reference || rangeAndBearing(reference, position).rangeM < MIRROR_M),
    }));
  });
}
