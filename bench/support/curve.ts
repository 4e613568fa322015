export interface Curve {
  label: string;
  color: string;
  /** C/N0 in dB-Hz, and a share from 0 to 1. */
  points: [number, number][];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 380, 60, 620, 20, 330];

/** Draws shares against C/N0 as an SVG, with a cross for each target. */
export function drawCurves(curves: Curve[], targets: [number, number][]): string {
  const levels = [...new Set(curves.flatMap(({ points }) => points.map(([level]) => level)))];
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  const x = (level: number) => Math.round(LEFT + ((RIGHT - LEFT) * (level - least)) / (most - least));
  const y = (share: number) => Math.round(BOTTOM - (BOTTOM - TOP) * share);
  const text = (atX: number, atY: number, words: string, anchor: string, color = "#222") =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}" fill="${color}">${words}</text>`;
  const path = (steps: string, color: string, width = 1) =>
    `<path d="${steps}" fill="none" stroke="${color}" stroke-width="${width}"/>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    "<title>Share of messages read, against C/N0</title>",
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...levels.map(
      (level) => path(`M${x(level)} ${TOP}V${BOTTOM}`, "#ddd") + text(x(level), BOTTOM + 18, `${level}`, "middle"),
    ),
    ...[0, 0.25, 0.5, 0.75, 1].map(
      (share) =>
        path(`M${LEFT} ${y(share)}H${RIGHT}`, "#ddd") + text(LEFT - 8, y(share) + 4, `${100 * share} %`, "end"),
    ),
    text((LEFT + RIGHT) / 2, HEIGHT - 10, "C/N0, dB-Hz", "middle"),
    ...curves.map(
      ({ label, color, points }, index) =>
        path(`M${points.map(([level, share]) => `${x(level)} ${y(share)}`).join("L")}`, color, 2.5) +
        text(RIGHT - 8, BOTTOM - 34 - 20 * index, label, "end", color),
    ),
    ...targets.map(([level, share]) => path(`M${x(level) - 5} ${y(share) - 5}l10 10m0-10l-10 10`, "#222", 2)),
    text(RIGHT - 8, BOTTOM - 14, "× targets", "end"),
    "</svg>\n",
  ].join("\n");
}
