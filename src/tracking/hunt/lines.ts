// A steady signal drifts, and two homers may share a channel, of which the decoder tells only of the stronger. So each
// gets a name when it is first met, and keeps it for the search.
import { frequencyTarget } from "./events.ts";

export interface Line {
  /** The target that it is. The first homer on a channel takes the channel's. */
  id: string;
  frequencyHz: number;
  /** Set once it has been heard to be a homer. */
  channelHz?: number;
  /** Someone chose it from a waterfall. */
  picked?: true;
}

/** A reading, or a touch on the waterfall, this near a known signal means that signal. */
export const SAME_SIGNAL_HZ = 2500;
// Less than this is not worth a write to the disk.
const LEAST_MOVE_HZ = 500;
const MOST_LINES = 24;

export function nearest<Each extends { frequencyHz: number | null }>(
  all: readonly Each[],
  frequencyHz: number,
  withinHz = SAME_SIGNAL_HZ,
): Each | undefined {
  const apartHz = (each: Each): number => Math.abs((each.frequencyHz ?? Number.NaN) - frequencyHz);
  return all.filter((each) => apartHz(each) <= withinHz).sort((a, b) => apartHz(a) - apartHz(b))[0];
}

function freeName(lines: readonly Line[], { frequencyHz, channelHz }: Omit<Line, "id">): string {
  const isFree = (hz: number): boolean => !lines.some(({ id }) => id === frequencyTarget(hz));
  let namedHz = channelHz !== undefined && isFree(channelHz) ? channelHz : frequencyHz;
  while (!isFree(namedHz)) namedHz += 1000;
  return frequencyTarget(namedHz);
}

/** The lines after one more reading. They are the same array if it is no news. */
export function withLine(lines: readonly Line[], met: Omit<Line, "id">): readonly Line[] {
  const known = nearest(lines, met.frequencyHz);
  if (known) {
    const hasMoved = Math.abs(known.frequencyHz - met.frequencyHz) >= LEAST_MOVE_HZ;
    const line = { ...met, ...known, ...(hasMoved && { frequencyHz: met.frequencyHz }) };
    return Bun.deepEquals(line, known) ? lines : lines.with(lines.indexOf(known), line);
  }
  // A carrier gives way first, and a homer last.
  const worth = ({ channelHz, picked }: Line): number => (channelHz ? 2 : Number(picked ?? false));
  const [leaving] = lines.length < MOST_LINES ? [] : lines.toSorted((a, b) => worth(a) - worth(b));
  const line = { id: freeName(lines, met), ...met };
  return leaving && worth(leaving) > worth(line) ? lines : [...lines.filter((each) => each !== leaving), line];
}
