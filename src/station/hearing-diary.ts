import { DAY_S } from "../common/time.ts";
import type { Logbook } from "../log/logbook.ts";
import type { Diary, Noted } from "../log/memos.ts";
import type { RadiosStatus } from "../radio/status.ts";
import { isoTime, type Moment, momentOf } from "../tracking/moment.ts";

const ENTRY_S = 600;
// A power cut loses no more than this, and a beacon's every burst is not one more write.
const SAVE_EVERY_S = 120;

/** The last day of each band's noise floor, and when anything from outside was last heard. */
export class HearingDiary {
  private readonly diary: Diary;
  private savedS: number;
  private readonly checksSeen = new Map<string, number>();

  constructor(private readonly logbook: Logbook) {
    this.diary = logbook.log.recall("hearing diary") ?? { entries: [], outside: null };
    this.savedS = logbook.clock.monotonicS();
  }

  get outside(): (Moment & Pick<NonNullable<Diary["outside"]>, "what">) | null {
    const { outside } = this.diary;
    return outside && { ...momentOf(outside, this.logbook.now()), what: outside.what };
  }

  /** How far a band's floor stood above its quietest, at its worst in each ten minutes. */
  dayOf(band: string): { ageS: number; riseDb: number }[] {
    const now = this.logbook.now();
    return this.diary.entries.flatMap((entry) => {
      const { ageS } = momentOf(entry, now);
      return ageS !== null && ageS <= DAY_S && band in entry.risesDb ? { ageS, riseDb: entry.risesDb[band] } : [];
    });
  }

  noteOutside(what: NonNullable<Diary["outside"]>["what"]): void {
    const isNews = (this.outside?.ageS ?? Infinity) > SAVE_EVERY_S;
    this.diary.outside = { ...this.noted(), what };
    if (isNews) this.save();
  }

  note({ radios, bands }: RadiosStatus): void {
    for (const { name, antenna } of radios) {
      if (!antenna?.last || antenna.last.t === this.checksSeen.get(name)) continue;
      this.checksSeen.set(name, antenna.last.t);
      if (antenna.last.verdict === "heard" || antenna.last.verdict === "learned") this.noteOutside("broadcast");
    }
    const now = this.noted();
    const { entries } = this.diary;
    for (const { name, noiseRiseDb } of bands) {
      if (typeof noiseRiseDb !== "number") continue;
      const last = entries.at(-1);
      if (last?.boot !== now.boot || now.monotonicS - last.monotonicS >= ENTRY_S) entries.push({ ...now, risesDb: {} });
      const { risesDb } = entries[entries.length - 1];
      if (Math.abs(noiseRiseDb) >= Math.abs(risesDb[name] ?? 0)) risesDb[name] = noiseRiseDb;
    }
    if (now.monotonicS - this.savedS >= SAVE_EVERY_S) this.save();
  }

  save(): void {
    const { diary, logbook } = this;
    const { boot, monotonicS } = logbook.now();
    this.savedS = monotonicS;
    diary.entries = diary.entries.slice(-DAY_S / ENTRY_S);
    const all: Noted[] = [...diary.entries, diary.outside ?? []].flat();
    // The clock may have been set since.
    for (const each of all) if (each.boot === boot) each.time ??= isoTime(logbook.clock.utcMs(each.monotonicS));
    if (all.length > 0) logbook.log.remember("hearing diary", diary);
  }

  private noted(): Noted {
    const { boot, monotonicS, utcMs } = this.logbook.now();
    return { boot, monotonicS: Math.floor(monotonicS), time: isoTime(utcMs) };
  }
}
