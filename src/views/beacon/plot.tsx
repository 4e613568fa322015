import { clamp, round } from "../../common/numbers.ts";

type Axis = readonly [number, number];

export interface PlotProps {
  title: string;
  /** What the axes show, with their units. */
  axes: string;
  points: [x: number, y: number][];
  xRange: Axis;
  yRange: Axis;
  /** Ranges of y that the standard allows. */
  allowed?: Axis[];
  dots?: boolean;
}

const WIDTH = 330;
const HEIGHT = 170;
const AREA = { left: 36, right: WIDTH - 12, top: 8, bottom: HEIGHT - 22 };
const MOST_TICKS = 6;

/** Round numbers within a range. */
function ticks([low, high]: Axis, leastStep = 0): number[] {
  const rough = Math.max(leastStep, (high - low) / MOST_TICKS);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => round((first + index) * step, 6));
}

function scale([low, high]: Axis, from: number, to: number): (value: number) => number {
  return (value) => round(from + (to - from) * clamp((value - low) / (high - low), 0, 1), 1);
}

export function Plot({ title, axes, points, xRange, yRange, allowed = [], dots }: PlotProps) {
  const x = scale(xRange, AREA.left, AREA.right);
  const y = scale(yRange, AREA.bottom, AREA.top);
  const [xTicks, yTicks] = [ticks(xRange, dots ? 1 : 0), ticks(yRange)];
  const grid = [
    ...xTicks.map((tick) => `M${x(tick)} ${AREA.top}V${AREA.bottom}`),
    ...yTicks.map((tick) => `M${AREA.left} ${y(tick)}H${AREA.right}`),
  ];
  const places = points.map((point) => `${x(point[0])} ${y(point[1])}`);
  return (
    <figure class="plot">
      <figcaption>
        <b>{title}</b> <small>{axes}</small>
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`${title}: ${axes}`}>
        {allowed.map(([low, high]) => (
          <rect
            class="allowed"
            x={AREA.left}
            width={AREA.right - AREA.left}
            y={y(high)}
            height={round(y(low) - y(high), 1)}
          />
        ))}
        <path class="grid" d={grid.join("")} />
        {xTicks.map((tick) => (
          <text x={x(tick)} y={HEIGHT - 6} text-anchor="middle">
            {tick}
          </text>
        ))}
        {yTicks.map((tick) => (
          <text x={AREA.left - 5} y={y(tick) + 4} text-anchor="end">
            {tick}
          </text>
        ))}
        <path
          class={dots ? "dots" : "trace"}
          d={dots ? places.map((place) => `M${place}h0`).join("") : `M${places.join(" ")}`}
        />
      </svg>
    </figure>
  );
}
