import type { Expectations } from "./expectations.ts";

/** A carrier has come or gone in a homer band, and the homer detector has not yet said so. */
export interface Doubt {
  band: string;
  about: "start" | "end";
  ageS: number;
}

// After this a carrier is taken for something else, and a homer without one for a weak homer.
const DOUBT_S = { start: 6, end: 10 };

/** Compares what each look plainly showed with what has been announced. A carrier shows in one look; a sweep takes several. */
export class HomerDoubts {
  private readonly carriers = new Map<string, { present: boolean; sinceS: number }>();

  constructor(private readonly expectations: Expectations) {}

  note(band: string, present: boolean, nowS: number): void {
    if (present !== (this.carriers.get(band)?.present ?? false)) this.carriers.set(band, { present, sinceS: nowS });
  }

  current(nowS: number): Doubt | null {
    for (const [band, { present, sinceS }] of this.carriers) {
      const about = present ? "start" : "end";
      const ageS = nowS - sinceS;
      if (present !== this.expectations.hasHomer(band) && ageS < DOUBT_S[about]) return { band, about, ageS };
    }
    return null;
  }
}
