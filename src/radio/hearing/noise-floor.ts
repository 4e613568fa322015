import { clamp, fromDb, median, round, toDb } from "../../common/numbers.ts";
import type { FloorFrame } from "./noise-frame.ts";

/** The floors that are ordinary at one gain, as densities at the converter. */
interface Normal {
  firstDb: number;
  quietestDb: number;
  loudestDb: number;
}

/** What one radio has shown in one band. It outlives a restart. */
export interface FloorMemory {
  byGain: Record<string, Normal>;
  fault: "noisy" | "fallen" | null;
  /** Roughly, while there is a fault. */
  riseDb?: number;
}

export interface FloorReading {
  /** On the meter's scale. Null of a fault that is only remembered. */
  noiseDb: number | null;
  /** Above the quietest that is normal. */
  riseDb: number;
  fault: FloorMemory["fault"];
}

const FRAME_EVERY_S = 0.5;
// The median of this long ignores bursts and sparks, and shows a change in half of it.
export const WINDOW_S = 20;
const LEAST_FRAMES = 3;
export const LEAST_SPAN_S = { toLearn: 1.5, toBlame: 8 };
// A day's ordinary drift is a few decibels. At 10 dB a signal must be three times nearer.
export const FAULT_DB = { begins: 10, ends: 7 };
// What is normal never grows wider than this, so no fault is learned, however slowly it comes.
const NORMAL_WIDTH_DB = 6;
// A floor that is on its way somewhere teaches nothing.
const STEADY_DB = 1.5;
// What a meter reads of noise alone, above that noise's density: see `Meter`.
const METER_NOISE_DB = 27;

const onlyAt = (db: number): Normal => ({ firstDb: halves(db), quietestDb: halves(db), loudestDb: halves(db) });
const halves = (db: number): number => Math.round(2 * db) / 2;

/** One band's noise floor on one tuner, judged against what that tuner has shown before. */
export class NoiseFloor {
  /** Null until it is known. */
  reading: FloorReading | null;
  seenS = -Infinity;
  private readonly framesByGain = new Map<number, { atS: number; densityDb: number }[]>();
  /** The quietest when each gain was first used, so that the scale stays put while that is learned. */
  private readonly zerosDb = new Map<number, number>();

  constructor(
    private readonly memory: FloorMemory,
    private readonly fullGainDb: number,
  ) {
    const { fault, riseDb = 0 } = memory;
    this.reading = fault && { noiseDb: null, riseDb, fault };
  }

  /** The density from which a meter counts, with the gain taken out. */
  get zeroDb(): number | null {
    const zeroDb = this.zerosDb.get(this.fullGainDb);
    return zeroDb === undefined ? null : zeroDb - this.fullGainDb;
  }

  wantsFrame(nowS: number): boolean {
    return nowS - this.seenS >= FRAME_EVERY_S;
  }

  see({ densityDb, swamped }: FloorFrame, gainDb: number, nowS: number): void {
    this.seenS = nowS;
    const normal = this.memory.byGain[gainDb];
    // Splatter only adds, so it can still show that the noise has gone.
    const clears = this.memory.fault === "noisy" && normal && faultAt(densityDb, normal, "noisy") === null;
    if (swamped && !clears) return;
    const frames = (this.framesByGain.get(gainDb) ?? []).filter(({ atS }) => nowS - atS < WINDOW_S);
    frames.push({ atS: nowS, densityDb });
    this.framesByGain.set(gainDb, frames);
    const spanS = nowS - frames[0].atS;
    if (frames.length < LEAST_FRAMES || spanS < LEAST_SPAN_S.toLearn) return;
    const floorDb = median(frames.map((frame) => frame.densityDb));
    const steady = [frames[0].densityDb, densityDb].every((db) => Math.abs(db - floorDb) < STEADY_DB);
    if (!steady && !normal) return;
    const { riseDb, fault } = normal ? this.judge(floorDb, gainDb, steady) : this.judgeAtNewGain(floorDb, gainDb);
    if (fault && fault !== this.memory.fault && spanS < LEAST_SPAN_S.toBlame) return;
    this.memory.fault = fault;
    // Each change is a write to the log.
    if (fault && Math.abs(riseDb - (this.memory.riseDb ?? 0)) > STEADY_DB) this.memory.riseDb = Math.round(riseDb);
    const quietestDb = this.memory.byGain[gainDb]?.quietestDb;
    if (quietestDb !== undefined && !this.zerosDb.has(gainDb)) this.zerosDb.set(gainDb, quietestDb);
    const overZeroDb = floorDb - (this.zerosDb.get(gainDb) ?? floorDb - riseDb);
    this.reading = { noiseDb: round(METER_NOISE_DB + overZeroDb, 1), riseDb: round(riseDb, 1), fault };
  }

  /** The antenna has been off, so what was quieter than at first is no yardstick. */
  unlearnQuiet(): void {
    for (const normal of Object.values(this.memory.byGain)) normal.quietestDb = normal.firstDb;
  }

  /** Whatever is shown next is normal. */
  forget(): void {
    Object.assign(this.memory, { byGain: {}, fault: null });
    this.framesByGain.clear();
    this.zerosDb.clear();
    this.reading = null;
  }

  private judge(floorDb: number, gainDb: number, steady: boolean): Pick<FloorReading, "riseDb" | "fault"> {
    const { byGain, fault: before } = this.memory;
    const normal = byGain[gainDb];
    let fault = faultAt(floorDb, normal, before);
    if (fault === "fallen" && gainDb < this.fullGainDb && before !== "fallen") {
      // Whatever cut the gain is coming in, so it is what was learned here that was too loud.
      Object.assign(normal, onlyAt(floorDb));
      fault = null;
    } else if (fault) {
      // It may have crept in, and been learned on its way.
      normal[fault === "noisy" ? "loudestDb" : "quietestDb"] = normal.firstDb;
    } else if (steady) {
      normal.quietestDb = clamp(halves(floorDb), normal.loudestDb - NORMAL_WIDTH_DB, normal.quietestDb);
      normal.loudestDb = clamp(halves(floorDb), normal.loudestDb, normal.quietestDb + NORMAL_WIDTH_DB);
    }
    // At a low gain the converter's own noise hides a dead antenna.
    if (before === "fallen" && gainDb < this.fullGainDb) fault = before;
    return { riseDb: floorDb - normal.quietestDb, fault };
  }

  /**
   * The antenna's share of the floor follows the gain and the converter's does not, so what is normal at one gain only
   * sets bounds for another. A fault stands until those rule it out.
   */
  private judgeAtNewGain(floorDb: number, gainDb: number): Pick<FloorReading, "riseDb" | "fault"> {
    const { byGain, fault } = this.memory;
    const learn = (quietestDb: number): Pick<FloorReading, "riseDb" | "fault"> => {
      byGain[gainDb] = onlyAt(quietestDb);
      return { riseDb: floorDb - byGain[gainDb].quietestDb, fault: null };
    };
    const knownDb = Math.max(...Object.keys(byGain).map(Number));
    const known = byGain[knownDb];
    if (!known) return learn(floorDb);
    const stepDb = gainDb - knownDb;
    const [leastDb, mostDb] = [Math.min(0, stepDb), Math.max(0, stepDb)].map((db) => known.quietestDb + db);
    const isAboveConverter = stepDb < 0 && floorDb > known.loudestDb + 3;
    const leastRiseDb = isAboveConverter ? toDb(fromDb(floorDb - known.quietestDb) - 1) - stepDb : floorDb - mostDb;
    const mostRiseDb = floorDb - leastDb;
    if (leastRiseDb >= FAULT_DB.begins) return { riseDb: leastRiseDb, fault: "noisy" };
    if (mostRiseDb <= -FAULT_DB.begins) return { riseDb: mostRiseDb, fault: "fallen" };
    if (fault === "noisy" && floorDb - known.quietestDb - stepDb >= FAULT_DB.ends)
      return { riseDb: this.reading?.riseDb ?? mostRiseDb, fault };
    if (fault === "fallen" && leastRiseDb <= -FAULT_DB.ends)
      return { riseDb: this.reading?.riseDb ?? leastRiseDb, fault };
    return learn(clamp(floorDb - (fault ? 0 : (this.reading?.riseDb ?? 0)), leastDb, mostDb));
  }
}

function faultAt(floorDb: number, normal: Normal, before: FloorMemory["fault"]): FloorMemory["fault"] {
  const limitDb = (fault: FloorMemory["fault"]): number => FAULT_DB[fault === before ? "ends" : "begins"];
  if (floorDb - normal.quietestDb >= limitDb("noisy")) return "noisy";
  return normal.loudestDb - floorDb >= limitDb("fallen") ? "fallen" : null;
}
