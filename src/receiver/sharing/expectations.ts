import { Rhythm } from "./rhythm.ts";

/** What the decoders have heard, as far as it tells a shared tuner where to be. */
export type Cue =
  | { type: "burst"; band: string; id: string; t: number; generation: 1 | 2; cn0DbHz: number; epirb: boolean }
  | { type: "ais"; t: number }
  | { type: "homers"; bands: string[] };

// Below this a burst may slip past the probe, and needs all of its carrier to be decoded.
const WEAK_DB_HZ = 40;
// An AIS device sends a group of messages every 60 ±6 s, 2 s apart, and the group lasts 14 s.
const AIS_CUE_S = 80;
const MOST_BEACONS = 200;

/** What is known to be on the air, and when it will next be. */
export class Expectations {
  private readonly beacons = new Map<string, { band: string; rhythm: Rhythm; weak: boolean }>();
  private homerBands: readonly string[] = [];
  private aisUntilS = -Infinity;

  take(cue: Cue): void {
    if (cue.type === "homers") {
      this.homerBands = cue.bands;
      return;
    }
    if (cue.type === "ais" || cue.epirb) this.aisUntilS = cue.t + AIS_CUE_S;
    if (cue.type === "ais") return;
    for (const [key, { rhythm }] of this.beacons) if (rhythm.expiresS < cue.t) this.beacons.delete(key);
    const key = `${cue.band} ${cue.id}`;
    const known = this.beacons.get(key)?.rhythm;
    if (!known && this.beacons.size >= MOST_BEACONS) return;
    known?.hear(cue.t);
    const rhythm = known ?? new Rhythm(cue.generation, cue.t);
    this.beacons.set(key, { band: cue.band, rhythm, weak: cue.cn0DbHz < WEAK_DB_HZ });
  }

  /** Whether a beacon already heard may start a burst within a span, and whether any such beacon is weak. */
  due(band: string, fromS: number, toS: number): "strong" | "weak" | null {
    let due: "strong" | null = null;
    for (const beacon of this.beacons.values()) {
      if (beacon.band !== band || !beacon.rhythm.isDue(fromS, toS)) continue;
      if (beacon.weak) return "weak";
      due = "strong";
    }
    return due;
  }

  hasHomer(band: string): boolean {
    return this.homerBands.includes(band);
  }

  expectsAis(nowS: number): boolean {
    return nowS < this.aisUntilS;
  }
}
