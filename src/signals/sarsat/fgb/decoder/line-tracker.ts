import type { Sighting } from "./demodulate.ts";

/** A narrow peak in one spectrum. */
export interface Line {
  hz: number;
  /** In the units of the samples, squared. */
  power: number;
  /** Over the noise in one bin nearby. */
  contrast: number;
}

/** A line that may be the carrier of a burst, as it was at its strongest. */
export interface CarrierLine extends Line, Sighting {
  /** It is no line but the hump of a message's data, and its frequency is rough. */
  hump?: boolean;
  /** A steady line was here first, and has changed: the burst may lie beneath it. */
  beneath: boolean;
  /** For how long since its onset the line has stood out from one frame to the next. */
  heldS: number;
  /** In how many later frames it was as much weaker as a carrier is once its message begins. */
  residualFrames: number;
}

/** A burst that could be read alone keeps its line for longer than this; sweeps, speech and sidebands seldom do. */
export const LASTING_S = 0.15;

interface FollowedLine {
  hz: number;
  seenS: number;
  /** In the last two frames, the latest first. */
  amplitudes: [number, number];
  /** Since when the amplitude has not changed. */
  steadyS: number;
  candidate: CarrierLine | null;
}

// In 150 kHz noise passes this about once in 10 s, and a carrier at 26 dB-Hz reaches about 38.
const CANDIDATE_CONTRAST = 16;
// A weak spur must stay on its track between the frames in which it is strong enough to be a candidate.
export const TRACK_CONTRAST = 10;
const SAME_LINE_HZ = 25;
const FORGET_S = 0.45;
// A very strong burst shows in a frame that it has only just entered, and is strongest this much later.
const RISE_S = 0.25;
const JUMP_RATIO = 1.6;
// By this time after its onset a burst is over, and whatever the line does next is another's doing.
const OVER_S = 0.7;
// From cos² 1.35 to cos² 0.8, and a little for noise.
const RESIDUAL_POWER = [0.04, 0.55];
// Longer than a message, so that a burst's own residual carrier never counts as steady.
const STEADY_S = 0.4;
// A change of 0.3 % is a beacon 50 dB below the line.
const LEAST_CHANGE = 0.003;

/** Follows lines from frame to frame, so that a steady one is tried once and one that appears or changes is tried anew. */
export class LineTracker {
  private tracks: FollowedLine[] = [];
  private firstFrameS: number | null = null;
  private lastFrameS = 0;

  /** Where a faint burst `isDue`, any line is worth a try. */
  constructor(
    private readonly onCandidate: (candidate: CarrierLine) => void,
    private readonly isDue = (_hz: number, _timeS: number): boolean => false,
  ) {}

  reset(): void {
    this.tracks = [];
    this.firstFrameS = null;
  }

  /** Lines come strongest first. A candidate goes on being updated while its line rises. */
  update(lines: Line[], timeS: number): void {
    this.firstFrameS ??= timeS;
    for (const line of lines) this.follow(this.trackOf(line, timeS), line, timeS);
    if (this.tracks.length > 0) this.tracks = this.tracks.filter(({ seenS }) => timeS - seenS < FORGET_S);
    this.lastFrameS = timeS;
  }

  private trackOf({ hz }: Line, timeS: number): FollowedLine {
    const old = this.tracks.find((track) => track.seenS < timeS && Math.abs(track.hz - hz) < SAME_LINE_HZ);
    if (old) return old;
    // What is there from the first frame may have been there for long.
    const steadyS = timeS === this.firstFrameS ? timeS - STEADY_S + 0.1 : timeS;
    const track: FollowedLine = { hz, seenS: timeS, amplitudes: [0, 0], steadyS, candidate: null };
    this.tracks.push(track);
    return track;
  }

  private follow(track: FollowedLine, line: Line, timeS: number): void {
    const amplitude = Math.sqrt(line.power);
    const { candidate, amplitudes } = track;
    const before = amplitudes[1] || amplitudes[0];
    const noticeable = Math.max(LEAST_CHANGE, Math.sqrt(CANDIDATE_CONTRAST / line.contrast)) * amplitude;
    const changed = before > 0 && Math.abs(amplitude - before) > noticeable;
    const over = !candidate || timeS - candidate.onsetS > OVER_S;
    const jumped = changed && (over || amplitude > JUMP_RATIO * Math.max(...amplitudes));
    const beneath = changed && timeS - track.steadyS > STEADY_S;
    if (candidate && track.seenS === this.lastFrameS) {
      const share = line.power / candidate.power;
      candidate.heldS += timeS - track.seenS;
      if (share > RESIDUAL_POWER[0] && share < RESIDUAL_POWER[1]) candidate.residualFrames++;
    }
    if (candidate && !beneath && timeS - candidate.onsetS < RISE_S) {
      if (line.power > candidate.power && !candidate.beneath) Object.assign(candidate, line, { peakS: timeS });
    } else if (
      (!candidate || jumped || beneath) &&
      (line.contrast > CANDIDATE_CONTRAST || this.isDue(line.hz, timeS))
    ) {
      track.candidate = {
        ...line,
        onsetS: timeS,
        peakS: timeS + (beneath ? 0.06 : 0),
        beneath,
        heldS: 0,
        residualFrames: 0,
      };
      this.onCandidate(track.candidate);
    }
    if (changed) track.steadyS = timeS;
    track.amplitudes = [amplitude, amplitudes[0]];
    track.hz = line.hz;
    track.seenS = timeS;
  }
}
