import type { Emit, HomerReading } from "../../decoding.ts";
import type { HomerDetection } from "../event.ts";
import { Attention, Presence } from "./presence.ts";
import type { Sounding } from "./sweep-fit.ts";
import type { ToneTrack } from "./tone-track.ts";

type Levels = Omit<HomerReading, "heardT">;

export interface Homer {
  track: ToneTrack;
  presence: Presence;
  /** As they were when it was last heard. */
  levels: Levels;
}

// Sweeps this close are one homer to a rescuer: a channel is either sounding or silent.
const CHANNEL_HZ = 30_500;

// Tones older than this may be the remains of a homer whose end has been announced.
const FRESH_S = 2;
// Levels taken later than this after the last tone have silence averaged in.
const SOUNDING_S = 0.05;

/** Turns what tracks hear into one `on` and one `off` for each homer. */
export class Announcer {
  readonly attention = new Attention();
  homers: Homer[] = [];

  constructor(
    private readonly emit: Emit<HomerDetection>,
    private readonly levelsOf: (track: ToneTrack) => Levels,
  ) {}

  holds(track: ToneTrack): boolean {
    return this.homers.some((homer) => homer.track === track);
  }

  hear(track: ToneTrack, { firstS, lastS }: Sounding, nowS: number): void {
    const homer = this.homers.find((each) => Math.abs(each.track.carrierHz - track.carrierHz) < CHANNEL_HZ);
    if (!homer) {
      if (nowS - lastS > FRESH_S) return;
      const levels = this.read(track);
      this.homers.push({ track, presence: new Presence(this.attention, lastS), levels });
      this.emit({ type: "homer", state: "on", t: nowS, heardT: firstS, ...levels });
      return;
    }
    // A stronger station's track hears a neighbouring homer too, but its tone is the fainter.
    const isBetter = (): boolean =>
      track.isHump === homer.track.isHump ? track.tonePower > 2 * homer.track.tonePower : !track.isHump;
    if ((track !== homer.track && isBetter()) || lastS > homer.presence.heardS + 1) homer.track = track;
    if (homer.track === track && nowS - lastS < SOUNDING_S) homer.levels = this.read(track);
    homer.presence.hear(lastS);
  }

  /** Announces the end of those that have been silent for long enough. */
  review(nowS: number): void {
    for (const homer of this.homers.filter(({ presence }) => presence.hasEnded(nowS))) {
      this.homers = this.homers.filter((each) => each !== homer);
      this.emit({ type: "homer", state: "off", t: nowS, heardT: homer.presence.heardS, ...homer.levels });
    }
  }

  readings(): HomerReading[] {
    return this.homers.map(({ levels, presence }) => ({ ...levels, heardT: presence.heardS }));
  }

  private read(track: ToneTrack): Levels {
    const { outOfLimits } = track;
    return { ...this.levelsOf(track), ...(outOfLimits && { outOfLimits }) };
  }
}
