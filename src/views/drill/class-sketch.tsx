import { type Position, travel } from "../../common/position.ts";
import type { Hunter } from "../../station/drill/hunter.ts";
import { Paper, paperFor } from "../hunt/sketch.tsx";

interface SketchProps {
  hunters: Hunter[];
  /** Null while it is secret. */
  beacon: Position | null;
}

// A bearing that has no truth to reach, or whose truth is secret.
const SHORT_BEARING_M = 250;

/** Hunters' tracks and bearings. Each bearing runs as far as the beacon was, so that its end shows the miss. */
export function ClassSketch({ hunters, beacon }: SketchProps) {
  const lines = hunters
    .flatMap(({ bearings }) => bearings.filter(({ isStruck }) => !isStruck))
    .map(({ from, bearingDeg, truth }) => [
      from,
      travel(from, bearingDeg, beacon && truth ? truth.rangeM : SHORT_BEARING_M),
    ]);
  const paper = paperFor([...hunters.flatMap(({ track }) => track), ...lines.flat(), ...(beacon ? [beacon] : [])]);
  const { at, through } = paper;
  // Those who stand together share a label.
  const groups = Map.groupBy(hunters, ({ place }) =>
    at(place)
      .split(" ")
      .map((value) => Math.round(Number(value) / 16))
      .join(),
  );
  return (
    <Paper paper={paper}>
      <path class="aimed" d={lines.map(through).join("")} />
      <path class="walked" d={hunters.map(({ track }) => through(track)).join("")} />
      <path class="observer" d={hunters.map(({ place }) => `M${at(place)}h.1`).join("")} />
      {beacon && <path class="likeliest" d={`M${at(beacon)}m-4 -4l8 8m0 -8l-8 8`} />}
      {[...groups.values()].map(([{ place, number }, ...others]) => (
        <text transform={`translate(${at(place)})`} y="-5" text-anchor="middle">
          {others.length > 0 ? `${number} (+${others.length})` : number}
        </text>
      ))}
    </Paper>
  );
}
