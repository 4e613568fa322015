import type { Band } from "../../signals/signal.ts";
import type { Tuner } from "../radio.ts";
import type { Expectations } from "../sharing/expectations.ts";
import type { FrameSpectrum } from "../tuner/frame-spectrum.ts";
import type { Level } from "../tuner/gain-control.ts";
import { TunedBand } from "../tuner/tuned-band.ts";
import type { Hearing } from "./hearing.ts";

export interface ErrandOptions {
  tuner: Tuner;
  expectations: Expectations;
  /** The band that a hunt holds. */
  held?(): string | null;
}

// A probe that was idle needs this long to notice a burst that is under way.
const NOTICE_S = 0.5;
const IDLE_CHECK_S = 0.25;
const CLIPPED_SHARE = 0.005;

function broadcastBand(centerHz: number): Band {
  const nothing = { channels: [], audioModes: [], audioSignals: [] };
  return { name: "broadcast", kind: "broadcast", traffic: "steady", lowHz: centerHz, highHz: centerHz, ...nothing };
}

/** Decides when the antenna check may take the tuner from its bands, and gives it the frames of those looks. */
export class Errand {
  /** Where it last sent the tuner. No decoder gets those samples. */
  place: TunedBand | null = null;
  private pendingFromS = Infinity;
  private advancedS = -Infinity;

  constructor(
    private readonly hearing: Hearing,
    private readonly spectrum: FrameSpectrum,
    private readonly options: ErrandOptions,
  ) {}

  /** A look is wanted, so the tuner must watch for a harmless moment. */
  get isPending(): boolean {
    return this.pendingFromS < Infinity;
  }

  /** The look that may be made now, if any. Call it while the tuner is on one of `bands`, its own. */
  due(bands: readonly Band[], nowS: number): Band | null {
    const antenna = this.hearing.antennaFor(bands);
    const { tuner, expectations, held } = this.options;
    if (!antenna || (!antenna.look && nowS - this.advancedS < IDLE_CHECK_S)) return null;
    this.advancedS = nowS;
    this.hearing.advance(bands, nowS);
    const look = held?.() !== bands[0].name && (antenna.asked || expectations.isEmpty(nowS)) ? antenna.look : null;
    this.pendingFromS = look ? Math.min(this.pendingFromS, nowS) : Infinity;
    if (!look || nowS - this.pendingFromS < NOTICE_S) return null;
    if (this.place?.centerHz !== look.centerHz)
      this.place = new TunedBand(broadcastBand(look.centerHz), tuner, this.spectrum);
    return this.place.band;
  }

  /** Takes in the frame that the spectrum now holds, which is of `place`. */
  see({ clippedShare }: Level, gainDb: number): void {
    const look = this.hearing.antenna?.look;
    if (look && look.centerHz === this.place?.centerHz) look.see(this.spectrum, gainDb, clippedShare > CLIPPED_SHARE);
  }
}
