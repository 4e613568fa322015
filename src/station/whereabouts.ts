import { isByHand, isDoubtful, type Place } from "../common/place.ts";
import { type Position, rangeAndBearing } from "../common/position.ts";
import { Subscribers } from "../common/subscribers.ts";
import type { Log } from "../log/log.ts";
import type { Timekeeper } from "../log/logbook.ts";
import type { Instant, Memos } from "../log/memos.ts";
import type { LiveSettings } from "../settings/live-settings.ts";
import { isSamePlace } from "../signals/relayed.ts";

export interface OwnPosition extends Place {
  /** A place given by hand stands in for a GPS that has had no fix yet. */
  awaitsGps?: true;
}

/** A phone's fix that is older than this is a last fix. Going from one page to the next takes a few seconds. */
export const LENT_LIVE_S = 20;
const SAVE_AFTER = { s: 120, m: 200 };

/**
 * Where the station really is: by its own GPS, or else a phone's, or else the later of the last fix and the place that
 * was given by hand.
 */
export class Whereabouts {
  /** A GPS fix has come or gone, or a place has been given or doubted. */
  readonly onChange = new Subscribers();
  private fix: Memos["last fix"] | undefined;
  private placed: Memos["placed"] | undefined;
  private live: "gps" | "phone" | null = null;
  private usesGps = false;
  private saved: Memos["last fix"] | undefined;

  constructor(
    private readonly settings: LiveSettings,
    private readonly clock: Timekeeper,
    private readonly log: Log,
  ) {
    this.fix = log.recall("last fix");
    this.placed = log.recall("placed");
  }

  get position(): OwnPosition | null {
    const { fix, live, usesGps } = this;
    if (fix && live === "gps") return { ...fix.place, source: "gps" };
    const ageS = fix ? this.ageOf(fix) : null;
    if (fix && live === "phone" && (ageS ?? Infinity) < LENT_LIVE_S) return { ...fix.place, source: "phone", ageS };
    const typed = this.settings.current.position;
    if (fix && (!typed || Bun.deepEquals(typed, fix.typed))) return { ...fix.place, source: "last fix", ageS };
    const { source, at, isLeft } = this.placing();
    if (!typed || isLeft) return null;
    return { ...typed, source, ageS: at && this.ageOf(at), ...(usesGps && { awaitsGps: true }) };
  }

  useGps(usesGps: boolean): void {
    this.usesGps = usesGps;
  }

  /** From the case's own GPS. Null when the fix is lost. */
  takeFix(place: Position | null, accuracyM?: number): void {
    this.usesGps = true;
    if (place) this.keep("gps", { ...place, ...(accuracyM !== undefined && { accuracyM }) }, 0);
    else this.lose("gps");
  }

  /** From the phone that is with the case. Null when it no longer is. */
  takeLent(place: Place | null): void {
    if (!place) this.lose("phone");
    else if (this.live !== "gps")
      this.keep("phone", { lat: place.lat, lon: place.lon, accuracyM: place.accuracyM }, place.ageS ?? 0);
  }

  /** Someone has just said that the case is at the settings' place, even if that is what they held before. */
  place(source = this.placing().source): void {
    if (this.fix && this.position?.source === "last fix") {
      this.fix = { ...this.fix, typed: null };
      this.save();
    }
    this.notePlacing({ source, at: this.instant(0) });
  }

  /** A new place on the command line has just been typed. The same one again may come from a script, and keeps its age. */
  takeFlag(): void {
    if (this.placing() !== this.placed) this.notePlacing({ source: "typed", at: this.instant(0) });
    else if (this.placed?.isLeft) this.notePlacing({ source: "typed", at: null });
  }

  /** Someone has said whether the case is still at `asked`. An answer about a place that has since given way is dropped. */
  answer(asked: Position, isThere: boolean): void {
    const { position } = this;
    if (!position || !isByHand(position) || !isSamePlace(position, asked)) return;
    if (isThere) this.place();
    else this.notePlacing({ ...this.placing(), isLeft: true });
  }

  /** A search has begun. Until someone answers for the place, it is asked about before each use. */
  doubt(): void {
    const { position } = this;
    if (position && isByHand(position) && !isDoubtful(position, "alert"))
      this.notePlacing({ ...this.placing(), at: null });
  }

  /** Nobody knows when a place was written into the settings' file. */
  private placing(): Omit<Memos["placed"], "place"> {
    const [{ placed }, typed] = [this, this.settings.current.position];
    return placed && typed && isSamePlace(placed.place, typed) ? placed : { source: "typed", at: null };
  }

  private notePlacing(placing: Omit<Memos["placed"], "place">): void {
    const place = this.settings.current.position;
    if (!place) return;
    this.placed = { ...placing, place };
    this.log.remember("placed", this.placed);
    this.onChange.tell();
  }

  private keep(live: "gps" | "phone", place: Memos["last fix"]["place"], ageS: number): void {
    const came = this.position?.source !== live;
    this.live = live;
    this.fix = { place, typed: this.settings.current.position, ...this.instant(ageS) };
    const { saved = this.fix } = this;
    const isDue = this.fix.monotonicS - saved.monotonicS > SAVE_AFTER.s;
    if (came || isDue || rangeAndBearing(saved.place, place).rangeM > SAVE_AFTER.m) this.save();
    if (came) this.onChange.tell();
  }

  private lose(live: "gps" | "phone"): void {
    if (this.live !== live) return;
    this.live = null;
    this.save();
    this.onChange.tell();
  }

  private save(): void {
    if (this.fix) this.log.remember("last fix", this.fix);
    this.saved = this.fix;
  }

  private instant(agoS: number): Instant {
    const monotonicS = this.clock.monotonicS() - agoS;
    return { bootKey: this.clock.bootKey, monotonicS, utcMs: this.clock.utcMs(monotonicS) };
  }

  /** Null across a power cut of unknown length. */
  private ageOf({ bootKey, monotonicS, utcMs }: Instant): number | null {
    const now = this.instant(0);
    const byUtcS = ((now.utcMs ?? Number.NaN) - (utcMs ?? Number.NaN)) / 1000;
    const ageS = bootKey === now.bootKey ? now.monotonicS - monotonicS : byUtcS;
    return ageS >= 0 ? Math.round(ageS) : null;
  }
}
