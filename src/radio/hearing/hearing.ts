import type { Band } from "../../signals/signal.ts";
import type { Tuner } from "../radio.ts";
import type { FrameSpectrum } from "../tuner/frame-spectrum.ts";
import type { TunedBand } from "../tuner/tuned-band.ts";
import { AntennaCheck, type AntennaMemory } from "./antenna-check.ts";
import { type FloorMemory, NoiseFloor } from "./noise-floor.ts";

export interface HearingMemory extends AntennaMemory {
  /** By band. */
  floors: Record<string, FloorMemory>;
}

/** What every radio has shown before, by a name for the radio and how it is set up. */
export type Yardsticks = Record<string, HearingMemory>;

export type HearingWish = "check antenna" | "take as normal";

export const noMemory = (): HearingMemory => ({ floors: {}, broadcasts: [], clippingHz: [] });

const UNCHANGED_DB = 3;

/** How well one tuner hears: its floors and its antenna, each of which says something of the other. */
export class Hearing {
  /** Null where it cannot tune the broadcast band. */
  readonly antenna: AntennaCheck | null;
  private readonly floors = new Map<string, NoiseFloor>();
  private wasFallen = false;

  constructor(
    private readonly memory: HearingMemory,
    private readonly tuner: Pick<Tuner, "format" | "fullGainDb" | "reachesBroadcasts">,
    nowS: number,
  ) {
    this.antenna = tuner.reachesBroadcasts ? new AntennaCheck(memory, nowS) : null;
  }

  /** Null unless an antenna for those bands should hear broadcasts, as one for satellites would not. */
  antennaFor(bands: readonly Band[]): AntennaCheck | null {
    return bands.some(({ ownTuner }) => !ownTuner) ? this.antenna : null;
  }

  wantsFrame(band: Band, nowS: number): boolean {
    return this.floorOf(band).wantsFrame(nowS);
  }

  /** Takes in the frame that the spectrum now holds. */
  see({ band }: TunedBand, spectrum: FrameSpectrum, gainDb: number, nowS: number): void {
    this.floorOf(band).see(spectrum.noise(this.tuner.format), gainDb, nowS);
  }

  floorOf({ name }: Pick<Band, "name">): NoiseFloor {
    this.memory.floors[name] ??= { byGain: {}, fault: null };
    const floor = this.floors.get(name) ?? new NoiseFloor(this.memory.floors[name], this.tuner.fullGainDb);
    this.floors.set(name, floor);
    return floor;
  }

  /** Call it between the antenna check's looks. */
  advance(bands: readonly Band[], nowS: number): void {
    const { antenna } = this;
    if (!antenna) return;
    const fallen = bands.map((band) => this.floorOf(band)).filter(({ reading }) => reading?.fault === "fallen");
    if (fallen.length > 0 && !this.wasFallen && this.memory.broadcasts.length > 0) antenna.ask();
    this.wasFallen = fallen.length > 0;
    const before = antenna.result;
    antenna.advance(nowS, fallen.length === 0);
    if (antenna.result === before || antenna.result?.verdict !== "heard") return;
    if (before?.verdict === "weaker") for (const floor of this.floors.values()) floor.unlearnQuiet();
    // The cable is whole, so the floor fell because some noise has gone.
    if ((antenna.result.changeDb ?? 0) >= -UNCHANGED_DB) for (const floor of fallen) floor.forget();
  }

  grant(wish: HearingWish): void {
    if (wish === "take as normal") {
      for (const name of Object.keys(this.memory.floors)) this.floorOf({ name }).forget();
      this.antenna?.forget();
    }
    this.antenna?.ask();
  }
}
