import { round } from "../../common/numbers.ts";
import type { Band } from "../../signals/signal.ts";
import type { Tuner } from "../radio.ts";
import type { FrameSpectrum } from "../tuner/frame-spectrum.ts";
import type { TunedBand } from "../tuner/tuned-band.ts";
import { AntennaCheck, type AntennaMemory } from "./antenna-check.ts";
import { ChannelNoise } from "./channel-noise.ts";
import { type FloorMemory, type FloorReading, NoiseFloor } from "./noise-floor.ts";
import { floorFrame } from "./noise-frame.ts";

export interface HearingMemory extends AntennaMemory {
  /** By band. */
  floors: Record<string, FloorMemory>;
  /** Someone has seen that the antenna is connected. */
  vouchedFor?: true;
}

/** What every radio has shown before, by a name for the radio and how it is set up. */
export type Yardsticks = Record<string, HearingMemory>;

export type HearingWish = "check antenna" | "take as normal";

/** Of a band, or of its worst channel. */
export interface NoiseReading extends Partial<FloorReading> {
  /** Where only these are noisy. */
  channelsHz?: number[];
}

export const noMemory = (): HearingMemory => ({ floors: {}, broadcasts: [], clippingHz: [] });

const UNCHANGED_DB = 3;
// A band of messages may get no look for hours, and its fault must not outlast its evidence.
const STALE_AFTER_S = 60;

/** How well one tuner hears: its floors and its antenna, each of which says something of the other. */
export class Hearing {
  /** Null where it cannot tune the broadcast band. */
  readonly antenna: AntennaCheck | null;
  private readonly floors = new Map<string, NoiseFloor>();
  private readonly channels = new Map<string, ChannelNoise[]>();
  private wasFallen = false;
  private seenS: number;

  constructor(
    private readonly memory: HearingMemory,
    private readonly tuner: Pick<Tuner, "format" | "fullGainDb" | "reachesBroadcasts">,
    private readonly openedS: number,
  ) {
    this.seenS = openedS;
    this.antenna = tuner.reachesBroadcasts ? new AntennaCheck(memory, openedS) : null;
  }

  /** Until it is, the floor that was learned as normal may be that of a cut cable. */
  get isProven(): boolean {
    return this.memory.vouchedFor ?? this.memory.broadcasts.length > 0;
  }

  /** Null unless an antenna for those bands should hear broadcasts, as one for satellites would not. */
  antennaFor(bands: readonly Band[]): AntennaCheck | null {
    return bands.some(({ ownTuner }) => !ownTuner) ? this.antenna : null;
  }

  wantsFrame(band: Band, nowS: number): boolean {
    return this.floorOf(band).wantsFrame(nowS);
  }

  /** Takes in the frame that the spectrum now holds. */
  see({ band, centerHz }: TunedBand, spectrum: FrameSpectrum, gainDb: number, nowS: number): void {
    const floor = this.floorOf(band);
    this.seenS = nowS;
    floor.see(floorFrame(spectrum, this.tuner.format), gainDb, nowS);
    for (const channel of this.channelsOf(band)) channel.see(spectrum, centerHz, floor.reading?.riseDb ?? 0, nowS);
  }

  noiseOf(band: Band): NoiseReading {
    const { reading, seenS } = this.floorOf(band);
    if (band.traffic === "messages" && this.seenS - Math.max(seenS, this.openedS) > STALE_AFTER_S) return {};
    const noisy = this.channelsOf(band).filter(({ excessDb }) => excessDb > 0);
    if (noisy.length === 0 || reading?.fault === "fallen") return reading ?? {};
    const excessDb = Math.max(...noisy.map((each) => each.excessDb));
    return {
      noiseDb: typeof reading?.noiseDb === "number" ? round(reading.noiseDb + excessDb, 1) : null,
      riseDb: round((reading?.riseDb ?? 0) + excessDb, 1),
      fault: "noisy",
      ...(!reading?.fault && { channelsHz: [...new Set(noisy.map(({ channel }) => channel.centerHz))] }),
    };
  }

  floorOf({ name }: Pick<Band, "name">): NoiseFloor {
    this.memory.floors[name] ??= { byGain: {}, fault: null };
    return this.floors.getOrInsertComputed(name, () => new NoiseFloor(this.memory.floors[name], this.tuner.fullGainDb));
  }

  /** Call it between the antenna check's looks. */
  advance(bands: readonly Band[], nowS: number): void {
    const { antenna } = this;
    if (!antenna) return;
    const fallen = bands.filter((band) => this.noiseOf(band).fault === "fallen");
    // A cable may have been cut, or mended.
    if (fallen.length > 0 !== this.wasFallen && this.memory.broadcasts.length > 0) antenna.ask();
    this.wasFallen = fallen.length > 0;
    const before = antenna.result;
    antenna.advance(nowS, fallen.length === 0);
    if (antenna.result === before || antenna.result?.verdict !== "heard") return;
    if (before?.verdict === "weaker") for (const floor of this.floors.values()) floor.unlearnQuiet();
    // The cable is whole, so the floor fell because some noise has gone.
    if ((antenna.result.changeDb ?? 0) >= -UNCHANGED_DB) for (const band of fallen) this.floorOf(band).forget();
  }

  grant(wish: HearingWish): void {
    if (wish === "take as normal") {
      for (const name of Object.keys(this.memory.floors)) this.floorOf({ name }).forget();
      this.antenna?.forget();
      this.memory.vouchedFor = true;
    }
    this.antenna?.ask();
  }

  /** A busy channel of messages looks like noise. */
  private channelsOf({ name, traffic, channels }: Band): ChannelNoise[] {
    return this.channels.getOrInsertComputed(name, () =>
      traffic === "messages" ? [] : channels.map((channel) => new ChannelNoise(channel)),
    );
  }
}
