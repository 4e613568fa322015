// A Doppler location as one SVG file: the curve, both sides of the track, and the likeliest place close up.
import type { Child } from "hono/jsx";
import type { Position } from "../../common/position.ts";
import type { DopplerPoint } from "../../satellites/doppler/locate.ts";
import type { DopplerCandidate, Resolution } from "../../satellites/doppler/resolve.ts";
import type { Orbit } from "../../satellites/orbit/orbit.ts";
import { positionUnder } from "../../satellites/orbit/vector.ts";
import type { PassSolution } from "../../satellites/sightings/events.ts";
import { candidateWords, letterOf, passWarnings, passWords, sideWords } from "../../satellites/views/doppler-words.ts";
import { ringOf } from "../../tracking/locate/ellipse.ts";
import { Plane } from "../../tracking/locate/plane.ts";
import { distance } from "../../words/format.ts";

export interface DrawnPass {
  orbit: Orbit;
  points: DopplerPoint[];
  solution: PassSolution;
}

export interface DrawnSet extends Resolution {
  set: string | null;
  passes: DrawnPass[];
}

const SIDE = 300;
const GAP = 20;
const LINE = 18;
const STEPS = 60;
const [INK, FAINT, BLUE] = ["#16202b", "#8a929c", "#1d5fc4"];

const pathOf = (points: number[][]): string => `M${points.map((xy) => xy.map((each) => each.toFixed(1))).join(" ")}`;

function timesOf({ points }: DrawnPass): number[] {
  const [fromMs, toMs] = [points[0].utcMs - 30_000, points[points.length - 1].utcMs + 30_000];
  return Array.from({ length: STEPS + 1 }, (_, step) => fromMs + ((toMs - fromMs) * step) / STEPS);
}

function Pane({ column, title, children }: { column: number; title: string; children: Child }) {
  return (
    <svg x={column * (SIDE + GAP)} width={SIDE} height={SIDE} role="img" aria-label={title}>
      {children}
      <rect width={SIDE} height={SIDE} fill="none" stroke={FAINT} />
      <text x="8" y="18" font-weight="bold">
        {title}
      </text>
    </svg>
  );
}

/** Each pass's points, on the curve that its likelier candidate gives. */
function Curves({ passes }: { passes: DrawnPass[] }) {
  const curves = passes.map((pass) => {
    const { tca, beaconHz, candidates } = pass.solution;
    const shifted = (utcMs: number, hz: number): number[] => [(utcMs - Date.parse(tca)) / 60_000, hz - beaconHz];
    return {
      fitted: timesOf(pass).map((utcMs) => shifted(utcMs, beaconHz * pass.orbit.dopplerFactor(candidates[0], utcMs))),
      heard: pass.points.map(({ utcMs, hz }) => shifted(utcMs, hz)),
    };
  });
  const [mostMin, mostHz] = [0, 1].map(
    (axis) => 1.2 * Math.max(...curves.flatMap(({ fitted }) => fitted.map((point) => Math.abs(point[axis])))),
  );
  const at = ([min, hz]: number[]): number[] => [(SIDE / 2) * (1 + min / mostMin), (SIDE / 2) * (1 - hz / mostHz)];
  return (
    <>
      <path d={`M0 ${SIDE / 2}H${SIDE}M${SIDE / 2} 26V${SIDE - 26}`} stroke={FAINT} stroke-width="0.5" />
      {curves.map(({ fitted, heard }) => (
        <g fill="none" stroke-linecap="round">
          <path d={pathOf(fitted.map(at))} stroke={BLUE} stroke-width="1.5" />
          <path d={heard.map((point) => `${pathOf([at(point)])}h.01`).join("")} stroke={INK} stroke-width="5" />
        </g>
      ))}
      <text x="8" y={SIDE - 8}>
        ±{(mostHz / 1000).toFixed(1)} kHz, ±{mostMin.toFixed(1)} min from the closest approach
      </text>
    </>
  );
}

function Places({ candidates, tracks }: { candidates: DopplerCandidate[]; tracks: Position[][] }) {
  const rings = candidates.map((each) => ringOf(each.ellipse).map((point) => new Plane(each).positionOf(point)));
  const plane = Plane.amid([...candidates, ...tracks.flatMap((track) => [track[0], track[STEPS]])]);
  const points = [...rings, ...tracks].flat().map((place) => plane.pointOf(place));
  const reachM = 1.3 * Math.max(...points.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)]));
  const at = (place: Position): number[] => {
    const { x, y } = plane.pointOf(place);
    return [(SIDE / 2) * (1 + x / reachM), (SIDE / 2) * (1 - y / reachM)];
  };
  const scaleM = 10 ** Math.floor(Math.log10(reachM));
  return (
    <>
      {tracks.map((track) => (
        <path d={pathOf(track.map(at))} fill="none" stroke={FAINT} stroke-width="2" stroke-dasharray="6 4" />
      ))}
      <path d={rings.map((ring) => pathOf(ring.map(at))).join("")} fill={BLUE} fill-opacity="0.15" stroke={BLUE} />
      {candidates.map(at).map(([x, y], rank) => (
        <g>
          <path d={`${pathOf([[x, y]])}m-4 -4l8 8m0 -8l-8 8`} stroke={BLUE} stroke-width="2" />
          <text x={(x + 8).toFixed(1)} y={(y - 6).toFixed(1)}>
            {letterOf(rank)}
          </text>
        </g>
      ))}
      <path d={`M8 ${SIDE - 26}h${((SIDE / 2) * (scaleM / reachM)).toFixed(1)}`} stroke={INK} stroke-width="2" />
      <text x="8" y={SIDE - 8}>
        {distance(scaleM)}, north up
      </text>
    </>
  );
}

function captionOf(drawn: DrawnSet): string[] {
  const name = drawn.set === null ? "Doppler" : drawn.set.replace(/\p{C}/gu, " ");
  return [
    `${name}: ${sideWords(drawn)}`,
    drawn.candidates.map(candidateWords).join("; "),
    ...drawn.passes.flatMap(({ solution }) => [passWords(solution), ...passWarnings(solution)]),
  ];
}

export function dopplerDrawing(sets: readonly DrawnSet[]): string {
  let height = GAP;
  const rows = sets.map((drawn) => {
    const [{ passes, candidates }, caption, top] = [drawn, captionOf(drawn), height];
    height += SIDE + LINE * caption.length + 2 * GAP;
    const tracks = passes.map((pass) => timesOf(pass).map((utcMs) => positionUnder(pass.orbit.at(utcMs).position)));
    return (
      <g transform={`translate(${GAP} ${top})`}>
        <Pane column={0} title="Doppler shift, and the fit">
          <Curves passes={passes} />
        </Pane>
        <Pane column={1} title="Candidates, and the satellite's track">
          <Places candidates={candidates} tracks={tracks} />
        </Pane>
        <Pane column={2} title="A, and its 95 % ellipse">
          <Places candidates={candidates.slice(0, 1)} tracks={[]} />
        </Pane>
        {caption.map((line, index) => (
          <text y={SIDE + LINE * (index + 1.3)}>{line}</text>
        ))}
      </g>
    );
  });
  const size = { width: 3 * SIDE + 4 * GAP, height };
  return `${(
    <svg
      xmlns="http://www.w3.org/2000/svg"
      {...size}
      font-family="sans-serif"
      font-size="12"
      fill={INK}
      role="img"
      aria-label="Doppler location"
    >
      <rect {...size} fill="#fff" />
      {rows}
    </svg>
  )}\n`;
}
