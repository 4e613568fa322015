// Lays out the map's labels, most urgent first, so that none covers another, a mark or a control, or leaves the map.
const MARK_RADIUS_PX = 12;
const GAP_PX = 3;
// A vital label may stand off past what is in its way, at the end of a line.
const REACH_PX = MARK_RADIUS_PX + GAP_PX;
const VITAL_REACHES_PX = [0, 12, 24, 44, 64, 84].map((extraPx) => REACH_PX + extraPx);
const CONTROLS = ".leaflet-control, .fit, .key";

const boxAt = (left, top, { width, height }) => ({ left, top, right: left + width, bottom: top + height });
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
const sizeOf = ({ label }) => ({ width: label.offsetWidth, height: label.offsetHeight });

/** The places at `reach` from a mark, each slid along its side of the mark until it is inside the frame. */
function placesBeside({ x, y }, size, frame, belowFirst, reach) {
  const { width, height } = size;

  const slideX = (left) => clamp(left, frame.left, frame.right - width);
  const slideY = (top) => clamp(top, frame.top, frame.bottom - height);
  const tops = belowFirst ? [y + reach, y - reach - height] : [y - reach - height, y + reach];
  const lefts = [x + reach, x - reach - width];
  return [0.5, 0, 1]
    .flatMap((share) => [
      ...tops.map((top) => boxAt(slideX(x - share * width), top, size)),
      ...lefts.map((left) => boxAt(left, slideY(y - share * height), size)),
    ])
    .filter((box) => box.left >= frame.left && box.right <= frame.right)
    .filter((box) => box.top >= frame.top && box.bottom <= frame.bottom);
}

function spotOf({ marker }) {
  const { left, top, width, height } = marker.getElement().getBoundingClientRect();
  const [x, y] = [left + width / 2, top + height / 2];
  const size = { width: 2 * MARK_RADIUS_PX, height: 2 * MARK_RADIUS_PX };
  return { x, y, ...boxAt(x - MARK_RADIUS_PX, y - MARK_RADIUS_PX, size) };
}

/** A label points away from the nearest other mark, so that it is plain whose it is. */
function hasNeighbourAbove(spot, spots) {
  const distance = ({ x, y }) => Math.hypot(x - spot.x, y - spot.y);
  const [nearest] = spots.filter((other) => other !== spot).sort((a, b) => distance(a) - distance(b));
  return nearest !== undefined && nearest.y < spot.y;
}

/** Every label's size in full or cut short, measured in one pass of layout. */
function measure(entries, short) {
  for (const { label } of entries) label.classList.toggle("short", short);
  return entries.map(sizeOf);
}

/** The box around the line from a mark to the nearest point of its label. */
function lineTo(place, { x, y }) {
  const [right, down] = [clamp(x, place.left, place.right) - x, clamp(y, place.top, place.bottom) - y];
  const size = { width: Math.abs(right), height: Math.abs(down) };
  return { box: boxAt(x + Math.min(right, 0), y + Math.min(down, 0), size), right, down };
}

/** Puts a label in its place, or hides it, and draws the line from its mark. */
function show(label, spot, place) {
  label.classList.toggle("placed", place !== undefined);
  if (!place) return;
  label.classList.toggle("short", place.short);
  label.style.translate = `${Math.round(place.left - spot.x)}px ${Math.round(place.top - spot.y)}px`;
  const { right, down } = lineTo(place, spot);
  label.parentElement.style.setProperty("--line-length", `${Math.hypot(right, down) - MARK_RADIUS_PX / 2}px`);
  label.parentElement.style.setProperty("--line-angle", `${Math.atan2(down, right)}rad`);
}

/**
 * `entries` are `{ marker, label, vital }`, most urgent first. A label with no room is cut short, and then hidden.
 * A vital one would rather cover lines, and the marks of those that are not.
 */
export function placeLabels(element, entries) {
  const { left, top, width, height } = element.getBoundingClientRect();
  const frame = boxAt(left + GAP_PX, top + GAP_PX, { width: width - 2 * GAP_PX, height: height - 2 * GAP_PX });
  const taken = [...element.parentElement.querySelectorAll(CONTROLS)].map((each) => each.getBoundingClientRect());
  const [fullSizes, shortSizes] = [measure(entries, false), measure(entries, true)];
  const spots = entries.map(spotOf);
  const lines = [];
  const vitalSpots = spots.filter((_, index) => entries[index].vital);

  for (const [index, { label, vital }] of entries.entries()) {
    const spot = spots[index];
    const belowFirst = hasNeighbourAbove(spot, spots);
    const places = [fullSizes[index], shortSizes[index]].flatMap((size, short) =>
      (vital ? VITAL_REACHES_PX : [REACH_PX])
        .flatMap((reach) => placesBeside(spot, size, frame, belowFirst, reach))
        .map((box) => ({ ...box, short: short === 1 })),
    );
    const clearOf = (marks) => places.find((box) => ![...taken, ...marks].some((other) => overlap(box, other)));
    const lastResort = () => clearOf(vitalSpots) ?? (index === 0 ? clearOf([]) : undefined);
    const place = overlap(spot, frame)
      ? (clearOf([...spots, ...lines]) ?? (vital ? lastResort() : undefined))
      : undefined;
    show(label, spot, place);
    if (!place) continue;
    taken.push(place);
    lines.push(lineTo(place, spot).box);
  }
}
