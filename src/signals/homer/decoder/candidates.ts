import type { Slice } from "../../decoding.ts";
import { CarrierSearch, type Peak } from "./carrier-search.ts";
import { PULSES_WIDTH_HZ } from "./envelope.ts";
import { FRAME_S } from "./tone-meter.ts";
import { ToneTrack } from "./tone-track.ts";

interface Suspect {
  track: ToneTrack;
  bornS: number;
  /** When the search last saw its line, and how strong that was. */
  seenS: number;
  power: number;
}

// Bounds the work in a crowded channel, where the carriers take turns.
const MOST_CANDIDATES = 5;
// 3.5 s of listening, or as long as a shared tuner needs for a weak homer.
const TURN = { tones: 300, mostS: 10 };
const UNSEEN_S = 3.5;
const SAME_LINE_HZ = 70;
const SIDEBANDS_HZ = 30_000;
const SOUNDING_S = 1;
const DC_HZ = 30;
// A carrier is there all the time, so that a third of the samples is enough to find it.
const SEARCH_EVERY_S = 3 * FRAME_S;

/** The carriers and humps in a slice that are being listened to for a sweep. */
export class Candidates {
  private list: Suspect[] = [];
  private tried: { hz: number; untilS: number }[] = [];
  private readonly search: CarrierSearch;
  private readonly frame: Float32Array;
  private filled = 0;
  private searchedS = -Infinity;

  /** `isHomer` marks the tracks that must be kept. */
  constructor(
    private readonly slice: Slice,
    private readonly isHomer: (track: ToneTrack) => boolean,
  ) {
    this.search = new CarrierSearch(slice);
    this.frame = new Float32Array(2 * this.search.length);
  }

  get tracks(): ToneTrack[] {
    return this.list.map(({ track }) => track);
  }

  restart(): void {
    this.filled = 0;
    for (const { track } of this.list) track.restart();
  }

  push(iq: Float32Array, startS: number): void {
    const { frame, slice } = this;
    for (const { track } of this.list) track.push(iq, startS);
    const dueAt = this.filled > 0 ? 0 : Math.ceil((this.searchedS + SEARCH_EVERY_S - FRAME_S - startS) * slice.rateHz);
    const from = 2 * Math.max(0, dueAt);
    const taken = iq.subarray(from, from + frame.length - this.filled);
    frame.set(taken, this.filled);
    this.filled += taken.length;
    if (this.filled < frame.length) return;
    this.filled = 0;
    const rest = iq.subarray(from + taken.length);
    this.searchedS = startS + (from + taken.length) / 2 / slice.rateHz;
    for (const track of this.review(this.search.search(frame), this.searchedS)) {
      track.push(frame, this.searchedS - frame.length / 2 / slice.rateHz);
      track.push(rest, this.searchedS);
    }
  }

  /** Returns the tracks that it starts. */
  private review(peaks: Peak[], nowS: number): ToneTrack[] {
    this.list = this.list.filter(({ track, seenS }) => this.isHomer(track) || nowS - seenS < UNSEEN_S);
    this.tried = this.tried.filter(({ untilS }) => untilS > nowS);
    const near = (hz: number, peak: Peak, withinHz: number): boolean => Math.abs(hz - peak.hz) < withinHz;
    // While a homer sounds, a hump and the weaker lines in its channel are mostly its own sidebands.
    const sounding = this.list.filter(({ track }) => this.isHomer(track) && nowS - track.heardS < SOUNDING_S);
    const outshone = (peak: Peak): boolean =>
      sounding.some(
        ({ track, power }) =>
          !track.isHump && (peak.wide || power > peak.power) && near(track.carrierHz, peak, SIDEBANDS_HZ),
      );
    const waiting: Peak[] = [];
    for (const peak of peaks.slice(0, 8 * MOST_CANDIDATES)) {
      const sameHz = peak.wide ? PULSES_WIDTH_HZ / 2 : SAME_LINE_HZ;
      const known = this.list.find(({ track }) => track.isHump === !!peak.wide && near(track.carrierHz, peak, sameHz));
      if (outshone(peak) && !(known && this.isHomer(known.track))) continue;
      if (known) Object.assign(known, { seenS: nowS, power: peak.power });
      else waiting.push(peak);
      if (known && peak.wide) known.track.followHump(peak.hz, peak.power, this.search.noisePerHz);
    }
    const restsUntilS = (peak: Peak): number =>
      this.tried.findLast(({ hz }) => near(hz, peak, SAME_LINE_HZ))?.untilS ?? 0;
    const started: ToneTrack[] = [];
    for (const peak of waiting.sort((a, b) => restsUntilS(a) - restsUntilS(b)).slice(0, 2)) {
      if (this.list.length >= MOST_CANDIDATES && !this.makeRoom(restsUntilS(peak) > 0 ? 0 : peak.power, nowS)) break;
      const atDc = near(this.slice.dcHz, peak, DC_HZ);
      const track = new ToneTrack(this.slice.rateHz, peak.hz, peak.wide ? "envelope" : atDc ? "any phase" : "in phase");
      this.list.push({ track, bornS: nowS, seenS: nowS, power: peak.power });
      started.push(track);
    }
    return started;
  }

  /** Drops a candidate that has had its turn or, failing that, one far weaker than the newcomer. */
  private makeRoom(power: number, nowS: number): boolean {
    const spare = this.list.filter(({ track }) => !this.isHomer(track));
    spare.sort((a, b) => a.power - b.power);
    // The strongest line stays, since the rest may be only its sidebands.
    const strongest = spare.findLast(({ track }) => !track.isHump);
    const hadTurn = (each: Suspect): boolean =>
      each !== strongest && (each.track.tones.length >= TURN.tones || nowS - each.bornS > TURN.mostS);
    const leaving =
      this.list.find((each) => spare.includes(each) && hadTurn(each)) ??
      spare.find((each) => 3 * each.power < power || nowS - each.seenS > 0.5);
    if (!leaving) return false;
    this.list = this.list.filter((each) => each !== leaving);
    if (hadTurn(leaving)) this.tried.push({ hz: leaving.track.carrierHz, untilS: nowS + 60 });
    return true;
  }
}
