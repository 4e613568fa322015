import type { Position } from "../common/position.ts";
import { Subscribers } from "../common/subscribers.ts";
import type { Log } from "../log/log.ts";
import type { Timekeeper } from "../log/logbook.ts";
import type { Memos } from "../log/memos.ts";
import type { LiveSettings } from "../settings/live-settings.ts";

export interface OwnPosition extends Position {
  source: "gps" | "last fix" | "typed" | "drill";
  /** Of a last fix. Null across a power cut of unknown length. */
  ageS?: number | null;
  /** A typed place stands in for a GPS that has had no fix yet. */
  awaitsGps?: true;
}

// A walker may by now be further from a last fix than a bearing can bear.
const FRESH_S = 60;
const SAVE_EVERY_S = 120;

/** Whether evidence may be taken from there. */
export const isFresh = ({ source, ageS }: OwnPosition): boolean =>
  source !== "last fix" || (ageS ?? Infinity) < FRESH_S;

/** Where the station really is. A lost fix stays, even with no GPS, until there is another or a new place is typed. */
export class Whereabouts {
  /** A GPS fix has come or gone. */
  readonly onChange = new Subscribers();
  private fix: Memos["last fix"] | undefined;
  private isLost = true;
  private usesGps = false;
  private savedS = -Infinity;

  constructor(
    private readonly settings: LiveSettings,
    private readonly clock: Timekeeper,
    private readonly log: Log,
  ) {
    this.fix = log.recall("last fix");
  }

  get position(): OwnPosition | null {
    const { fix, clock, usesGps } = this;
    const typed = this.settings.current.position;
    if (fix && !this.isLost) return { ...fix.place, source: "gps" };
    if (!fix || (typed && !Bun.deepEquals(typed, fix.typed)))
      return typed && { ...typed, source: "typed", ...(usesGps && { awaitsGps: true }) };
    const nowS = clock.monotonicS();
    const byUtcS = ((clock.utcMs(nowS) ?? Number.NaN) - (fix.utcMs ?? Number.NaN)) / 1000;
    const ageS = fix.bootKey === clock.bootKey ? nowS - fix.monotonicS : byUtcS;
    return { ...fix.place, source: "last fix", ageS: ageS >= 0 ? Math.round(ageS) : null };
  }

  useGps(usesGps: boolean): void {
    this.usesGps = usesGps;
  }

  /** Null when the fix is lost. */
  takeFix(place: Position | null): void {
    const { clock } = this;
    const monotonicS = clock.monotonicS();
    const cameOrWent = !place !== this.isLost;
    const typed = this.settings.current.position;
    this.isLost = !place;
    if (place) this.fix = { place, typed, bootKey: clock.bootKey, monotonicS, utcMs: clock.utcMs(monotonicS) };
    if (this.fix && (cameOrWent || monotonicS - this.savedS > SAVE_EVERY_S)) {
      this.log.remember("last fix", this.fix);
      this.savedS = monotonicS;
    }
    if (cameOrWent) this.onChange.tell();
  }
}
