import type { PropsWithChildren } from "hono/jsx";
import type { Position } from "../../common/position.ts";
import { Plane } from "../../tracking/locate/plane.ts";
import { distance } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { type HuntDrawing, placesToFrame } from "./drawing.ts";

const HALF = 100;
const MARGIN = 1.15;
const LEAST_REACH_M = 100;

/** A sheet that holds these places. */
export function paperFor(places: Position[]) {
  const plane = Plane.amid(places);
  const reachM = places
    .map((place) => plane.pointOf(place))
    .reduce((most, { x, y }) => Math.max(most, Math.abs(x), Math.abs(y)), LEAST_REACH_M);
  const perMetre = HALF / (MARGIN * reachM);
  const at = (place: Position): string => {
    const { x, y } = plane.pointOf(place);
    return `${(x * perMetre).toFixed(1)} ${(-y * perMetre).toFixed(1)}`;
  };
  const through = (points: Position[]): string => `M${points.map(at).join(" ")}`;
  const scaleM = 10 ** Math.floor(Math.log10(reachM));
  return { at, through, scaleM, scaleLength: scaleM * perMetre };
}

/** North up, with a scale, and no map under it. */
export function Paper({ paper, children }: PropsWithChildren<{ paper: ReturnType<typeof paperFor> }>) {
  return (
    <svg
      class="sketch"
      viewBox={`${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`}
      role="img"
      aria-label={say("huntPage.sketchHunt")}
    >
      {children}
      <path class="bearing" d={`M-95 95h${paper.scaleLength.toFixed(1)}`} />
      <text x="-95" y="91">
        {say("huntPage.scale", { distance: distance(paper.scaleM) })}
      </text>
    </svg>
  );
}

/** A hunt on paper. */
export function Sketch({ drawing }: { drawing: HuntDrawing }) {
  const places = [...placesToFrame(drawing), ...drawing.trail.flatMap(({ points }) => points)];
  if (places.length === 0) return null;
  const paper = paperFor(places);
  const { at, through } = paper;
  const rings = drawing.region?.coordinates.flat().map((ring) => ring.map(([lon, lat]) => ({ lat, lon }))) ?? [];
  return (
    <Paper paper={paper}>
      <path class="region" d={rings.map(through).join("")} fill-rule="evenodd" />
      {drawing.trail.map(({ warmth, points }) => (
        <path class={`trail ${warmth}`} d={through(points)} />
      ))}
      <path class="bearing" d={drawing.bearings.map(through).join("")} />
      <path class="observer" d={drawing.bearings.map(([from]) => `M${at(from)}h.1`).join("")} />
      <path class="likeliest" d={drawing.candidates.map((place) => `M${at(place)}m-4 -4l8 8m0 -8l-8 8`).join("")} />
    </Paper>
  );
}
