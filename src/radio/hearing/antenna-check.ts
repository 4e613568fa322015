import { type Broadcast, BroadcastLook, SURVEY_HZ } from "./broadcasts.ts";

/** What one radio has heard through its antenna before. It outlives a restart. */
export interface AntennaMemory {
  /** The strongest first. */
  broadcasts: Broadcast[];
  /** Looks that clipped. What is there may get in with no antenna, so it proves nothing. */
  clippingHz: number[];
  /** The last check, while it failed. */
  doubt?: Omit<AntennaResult, "t">;
}

export interface AntennaResult {
  t: number;
  /** `learned`: there was nothing to compare with, or the case has moved. `none`: no broadcast is fit to use. */
  verdict: "heard" | "weaker" | "learned" | "none";
  frequencyHz: number | null;
  /** From when it was learned; null if it cannot be found. */
  changeDb: number | null;
}

// Fading and a moved tripod stay within this. An antenna that is off costs 20 dB or more.
const WEAKER_DB = 10;
const KEPT = 3;
const NEIGHBOUR_HZ = 200_000;
// A comparison is mostly one look, and a survey thirty, which can wait until the start is well over.
const WAIT_S = { inDoubt: 3, toCompare: 20, toSurvey: 120, daily: 86_400, afterFailing: 60 };

/** Compares broadcasts with how this radio heard them before. It is told of its looks, and has no tuner. */
export class AntennaCheck {
  result: AntennaResult | null;
  /** Someone waits for it, so it goes on between a beacon's bursts. Otherwise it waits for an empty air. */
  asked = false;
  /** The look that is wanted next; null while no check is under way. */
  look: BroadcastLook | null = null;
  private dueS: number;
  /** Its last check since the start failed. Thirty looks are not spent again unasked. */
  private hasFailed = false;
  private waitingHz: number[] = [];
  private survey: AntennaMemory | null = null;
  private best: Pick<AntennaResult, "frequencyHz" | "changeDb"> = { frequencyHz: null, changeDb: null };

  constructor(
    private readonly memory: AntennaMemory,
    nowS: number,
  ) {
    const { doubt, broadcasts } = memory;
    this.result = doubt ? { t: nowS, ...doubt } : null;
    this.dueS = nowS + WAIT_S[doubt ? "inDoubt" : broadcasts.length > 0 ? "toCompare" : "toSurvey"];
  }

  ask(): void {
    this.asked = true;
    this.dueS = -Infinity;
  }

  forget(): void {
    Object.assign(this.memory, { broadcasts: [], clippingHz: [], doubt: undefined });
    this.result = this.look = null;
  }

  /** Call it between looks. Nothing is learned unless `mayLearn`, since a fault would become the yardstick. */
  advance(nowS: number, mayLearn: boolean): void {
    const { look, memory } = this;
    if (look ? look.frames === 0 : nowS < this.dueS) return;
    if (!look) this.begin();
    else if (this.survey) addTo(this.survey, look);
    else this.compare(look);
    const isHeard = (this.best.changeDb ?? -Infinity) > -WEAKER_DB;
    const surveys = memory.broadcasts.length === 0 || this.asked || !this.hasFailed;
    if (!isHeard && this.waitingHz.length === 0 && !this.survey && surveys && mayLearn) {
      this.survey = { broadcasts: [], clippingHz: [] };
      this.waitingHz = [...SURVEY_HZ];
    }
    const nextHz = isHeard ? undefined : this.waitingHz.shift();
    this.look = nextHz === undefined ? null : new BroadcastLook(nextHz);
    if (this.look) return;
    const outcome = isHeard ? ({ verdict: "heard", ...this.best } as const) : this.conclude();
    this.result = { t: nowS, ...outcome };
    this.hasFailed = outcome.verdict === "weaker";
    // The first figure stands, since each change is a write to the log.
    memory.doubt = outcome.verdict === "weaker" ? (memory.doubt ?? outcome) : undefined;
    this.dueS = nowS + WAIT_S[memory.doubt || !mayLearn ? "afterFailing" : "daily"];
    this.asked = false;
  }

  private begin(): void {
    const centersHz = this.memory.broadcasts.map(({ centerHz }) => centerHz);
    // Twice over, since a pause in a programme leaves only a narrow line.
    this.waitingHz = [...centersHz, ...centersHz];
    this.survey = null;
    this.best = { frequencyHz: this.memory.broadcasts[0]?.frequencyHz ?? null, changeDb: null };
  }

  private compare(look: BroadcastLook): void {
    const known = this.memory.broadcasts.find(({ centerHz }) => centerHz === look.centerHz);
    const now = known && look.at(known.frequencyHz);
    if (!now) return;
    const changeDb = now.levelDb - known.levelDb;
    if (changeDb > (this.best.changeDb ?? -Infinity)) this.best = { frequencyHz: known.frequencyHz, changeDb };
    // It was learned through a poorer antenna than this.
    if (changeDb >= WEAKER_DB) known.levelDb = now.levelDb;
  }

  private conclude(): Omit<AntennaResult, "t"> {
    const { memory, survey } = this;
    const [before] = memory.broadcasts;
    const found = survey?.broadcasts.find(
      ({ centerHz, levelDb }) =>
        !before || (levelDb > before.levelDb - WEAKER_DB && !memory.clippingHz.includes(centerHz)),
    );
    if (!found) return { verdict: before ? "weaker" : "none", ...this.best };
    Object.assign(memory, { ...survey, broadcasts: survey?.broadcasts.slice(0, KEPT) });
    return { verdict: "learned", frequencyHz: found.frequencyHz, changeDb: null };
  }
}

function addTo(survey: AntennaMemory, look: BroadcastLook): void {
  const found = look.strongest();
  if (look.clipped) survey.clippingHz.push(look.centerHz);
  else if (found) {
    // One station may show at the edge of two looks.
    survey.broadcasts = [...survey.broadcasts, found]
      .sort((a, b) => b.levelDb - a.levelDb)
      .filter(({ frequencyHz }, at, all) =>
        all.slice(0, at).every((other) => Math.abs(other.frequencyHz - frequencyHz) >= NEIGHBOUR_HZ),
      );
  }
}
