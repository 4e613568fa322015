import type { Aim } from "../../signals/decoding.ts";
import type { Cue } from "../../signals/event-type.ts";
import { Rhythm } from "./rhythm.ts";

/** `unsettledBands` hold a gliding tone, and a look at the first on `aim` would tell a homer from a siren. */
type HomerNews = { homerBands: string[]; promisingBands: string[]; unsettledBands: string[]; aim?: Aim };

/** What the decoders have heard, as far as it tells a shared tuner where to be. */
export type AirNews = ({ band: string | undefined; t: number; cn0DbHz: number | null } & Cue) | HomerNews;

// Below this a burst may slip past the probe, and needs all of its carrier to be decoded.
const WEAK_DB_HZ = 40;
// An AIS device sends a group of messages every 60 ±6 s, 2 s apart, and the group lasts 14 s.
const WOKEN_S = 80;
const MOST_BEACONS = 200;

/** What is known to be on the air, and when it will next be. */
export class Expectations {
  private readonly beacons = new Map<string, { band: string; rhythm: Rhythm; weak: boolean; unseenS: number }>();
  homers: HomerNews = { homerBands: [], promisingBands: [], unsettledBands: [] };
  private readonly wokenS = new Map<string, number>();

  take(news: AirNews): void {
    if ("homerBands" in news) {
      this.homers = news;
      return;
    }
    const { band, t, cn0DbHz, repeats, wakes, unseenS = 0 } = news;
    if (wakes) this.wokenS.set(wakes, t);
    if (!repeats || band === undefined) return;
    for (const [key, { rhythm }] of this.beacons) if (rhythm.expiresS < t) this.beacons.delete(key);
    const key = `${band} ${repeats.id}`;
    const known = this.beacons.get(key)?.rhythm;
    if (!known && this.beacons.size >= MOST_BEACONS) return;
    known?.hear(t);
    const rhythm = known ?? new Rhythm(repeats.intervalsS, t);
    const weak = (cn0DbHz ?? 0) < WEAK_DB_HZ;
    this.beacons.set(key, { band, rhythm, weak, unseenS: weak ? unseenS : 0 });
  }

  /** Whether a beacon already heard may start a burst within a span, and whether any such beacon is weak. */
  due(band: string, fromS: number, toS: number): "strong" | "weak" | null {
    let due: "strong" | null = null;
    for (const beacon of this.beacons.values()) {
      if (beacon.band !== band || !beacon.rhythm.isDue(fromS - beacon.unseenS, toS)) continue;
      if (beacon.weak) return "weak";
      due = "strong";
    }
    return due;
  }

  /** No beacon or homer is known to be on the air. */
  isEmpty(nowS: number): boolean {
    return this.homers.homerBands.length === 0 && this.beacons.values().every(({ rhythm }) => rhythm.expiresS < nowS);
  }

  hasHomer(band: string): boolean {
    return this.homers.homerBands.includes(band);
  }

  /** Whether the decoders hear what may be a homer. They add up many looks, and so see what no one look shows. */
  isPromising(band: string): boolean {
    return this.homers.promisingBands.includes(band);
  }

  isWoken(band: string, nowS: number): boolean {
    return nowS < (this.wokenS.get(band) ?? -Infinity) + WOKEN_S;
  }
}

/** A carrier or a tone has come, or a carrier has gone, in a homer band, and the homer detector has not yet said so. */
export interface Doubt {
  band: string;
  about: "start" | "tone" | "end";
  ageS: number;
  aim?: Aim;
}

// After this a carrier is taken for something else, and a homer without one for a weak homer.
const DOUBT_S = { start: 10, tone: 6, end: 10 };

/** Compares what the looks have shown with what has been announced. A carrier shows sooner than a sweep. */
export class HomerDoubts {
  private readonly carriers = new Map<string, { present: boolean; sinceS: number }>();
  /** Where a look has shown the carrier, the next shows its end, which the decoders are slower to see. */
  private readonly plainBands = new Set<string>();
  private unsettledS: number | null = null;

  constructor(private readonly expectations: Expectations) {}

  note(band: string, carrier: boolean, nowS: number): void {
    const promising = this.expectations.isPromising(band);
    if (carrier) this.plainBands.add(band);
    else if (!promising) this.plainBands.delete(band);
    const present = carrier || (promising && !this.plainBands.has(band));
    if (present !== (this.carriers.get(band)?.present ?? false)) this.carriers.set(band, { present, sinceS: nowS });
  }

  current(nowS: number): Doubt | null {
    const { unsettledBands, aim } = this.expectations.homers;
    const [unsettled] = unsettledBands;
    this.unsettledS = unsettled ? (this.unsettledS ?? nowS) : null;
    const toneS = nowS - (this.unsettledS ?? -Infinity);
    if (toneS < DOUBT_S.tone) return { band: unsettled, about: "tone", ageS: toneS, aim };
    for (const [band, { present, sinceS }] of this.carriers) {
      const about = present ? "start" : "end";
      const ageS = nowS - sinceS;
      if (present !== this.expectations.hasHomer(band) && ageS < DOUBT_S[about]) return { band, about, ageS };
    }
    return null;
  }
}
