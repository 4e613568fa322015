import type { Slice } from "../../decoding.ts";
import { CarrierSearch, type Peak } from "./carrier-search.ts";
import { PULSES_WIDTH_HZ } from "./envelope.ts";
import { PLAIN_LEAN, Station } from "./station.ts";
import { FRAME_S, type Modulation } from "./tone-meter.ts";
import { ToneTrack, UNSTEADY } from "./tone-track.ts";

interface Suspect {
  track: ToneTrack;
  bornS: number;
  /** How strong the search last saw it. */
  power: number;
}

// Bounds the work in a crowded channel, where the carriers take turns.
const MOST_LINES = 5;
const MOST_HUMPS = 3;
// 3.5 s of listening, or as long as a shared tuner needs for a weak homer.
const TURN = { tones: 300, mostS: 10 };
// Enough to tell a carrier from the harmonics of a voice.
const PASSING_TONES = 15;
const REST_S = 60;
// A line unseen for the first of these gives way to any other, and after the second is dropped.
const GONE_S = 0.5;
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
  private tried: { hz: number; untilS: number; seenS: number }[] = [];
  private readonly search: CarrierSearch;
  private readonly frame: Float32Array;
  /** The same frame with the station taken out. */
  private readonly restFrame: Float32Array;
  private station: Station | null = null;
  private filled = 0;
  private searchedS = -Infinity;

  /** `isHomer` marks the tracks that must be kept. */
  constructor(
    private readonly slice: Slice,
    private readonly isHomer: (track: ToneTrack) => boolean,
  ) {
    this.search = new CarrierSearch(slice);
    this.frame = new Float32Array(2 * this.search.length);
    this.restFrame = new Float32Array(this.frame.length);
  }

  get tracks(): ToneTrack[] {
    return this.list.map(({ track }) => track);
  }

  /** Whether a line is only what taking the station out made of one on its other side. */
  isTwin(track: ToneTrack): boolean {
    const { station } = this;
    if (!station || !this.isUncovered(track)) return false;
    const mirrorHz = 2 * station.canceller.hz - track.carrierHz;
    const isPaired = this.list.some(
      (each) => this.isUncovered(each.track) && Math.abs(each.track.carrierHz - mirrorHz) < SAME_LINE_HZ,
    );
    return station.lean(track.carrierHz) < (isPaired ? station.lean(mirrorHz) : -PLAIN_LEAN);
  }

  /** Whether a track is given the slice with the station taken out. */
  isUncovered(track: ToneTrack): boolean {
    return !track.isBeneath && (this.station?.uncovers(track.carrierHz, track.isHump) ?? false);
  }

  /** The strongest line that is really there beneath the station. */
  get uncovered(): ToneTrack | undefined {
    const lines = this.list.filter(({ track }) => !track.isHump && this.isUncovered(track) && !this.isTwin(track));
    return lines.sort((a, b) => b.power - a.power)[0]?.track;
  }

  /** With nothing to listen to, only the search's next frame. */
  wantsOnly(): { fromS: number; lengthS: number } | null {
    if (this.list.length > 0 || this.station) return null;
    return { fromS: this.frameDueS, lengthS: (this.frame.length - this.filled) / 2 / this.slice.rateHz };
  }

  private get frameDueS(): number {
    return this.filled > 0 ? -Infinity : this.searchedS + SEARCH_EVERY_S - FRAME_S;
  }

  restart(): void {
    this.station?.canceller.restart();
    this.filled = 0;
    for (const { track } of this.list) track.restart();
  }

  push(iq: Float32Array, startS: number): void {
    const { frame, restFrame, slice, station } = this;
    const rest = station?.canceller.push(iq) ?? iq;
    const feed = (track: ToneTrack, whole: Float32Array, uncovered: Float32Array, atS: number): void => {
      const hasTwin = station !== null && this.isUncovered(track);
      track.push(hasTwin ? uncovered : whole, atS, hasTwin);
    };
    for (const { track } of this.list) feed(track, iq, rest, startS);
    const from = Math.min(iq.length, 2 * Math.max(0, Math.ceil((this.frameDueS - startS) * slice.rateHz)));
    const to = Math.min(iq.length, from + frame.length - this.filled);
    frame.set(iq.subarray(from, to), this.filled);
    if (station) restFrame.set(rest.subarray(from, to), this.filled);
    this.filled += to - from;
    if (this.filled < frame.length) return;
    this.filled = 0;
    this.searchedS = startS + to / 2 / slice.rateHz;
    for (const track of this.review(this.findPeaks(this.searchedS), this.searchedS)) {
      feed(track, frame, restFrame, this.searchedS - frame.length / 2 / slice.rateHz);
      feed(track, iq.subarray(to), rest.subarray(to), this.searchedS);
    }
  }

  /** Beside a station, the lines are those that show once it is taken out. */
  private findPeaks(nowS: number): Peak[] {
    const { slice, search, station } = this;
    // In a slice of one channel, a sounding homer would outshine any hump.
    const wantsHump =
      slice.highHz - slice.lowHz > 2 * SIDEBANDS_HZ ||
      !this.list.some(
        (each) => this.sounds(each, nowS) && this.list.every(({ track, power }) => track.isHump || power <= each.power),
      );
    const peaks = search.search(this.frame, wantsHump);
    const uncovered = station?.uncover(this.frame, this.restFrame, search.latest);
    this.followStation(peaks, nowS);
    if (!station || !uncovered) return peaks;
    const kept = peaks.filter(({ hz, hump }) => hump || station.isAt(hz));
    return [...kept, ...uncovered].sort((a, b) => b.power - a.power);
  }

  /** A station is the strongest line, once it has shown sidebands, unless it is a homer. */
  private followStation(peaks: Peak[], nowS: number): void {
    const top = peaks.find(({ hump }) => !hump);
    const speaks = top && peaks.some(({ hz, hump }) => hump === "beneath" && hz === top.hz);
    if (speaks && !this.station?.isAt(top.hz)) this.station = new Station(this.slice, top);
    const { station } = this;
    if (!station) return;
    if (top && station.isAt(top.hz)) {
      station.seenS = nowS;
      station.canceller.power = top.power;
    }
    const isHomer = this.list.some((each) => this.sounds(each, nowS) && station.isAt(each.track.carrierHz));
    if (isHomer || nowS - station.seenS > UNSEEN_S) this.station = null;
  }

  /** Returns the tracks that it starts. */
  private review(peaks: Peak[], nowS: number): ToneTrack[] {
    this.list = this.list.filter(({ track }) => this.isHomer(track) || nowS - track.seenS < UNSEEN_S);
    for (const each of this.tried) if (peaks.some(({ hz }) => Math.abs(hz - each.hz) < SAME_LINE_HZ)) each.seenS = nowS;
    // What comes where a line has gone is new.
    this.tried = this.tried.filter(({ untilS, seenS }) => untilS > nowS && nowS - seenS < GONE_S);
    const waiting = peaks.slice(0, 8 * MOST_LINES).filter((peak) => !this.account(peak, nowS));
    const restsUntilS = (peak: Peak): number =>
      this.tried.findLast(({ hz }) => Math.abs(hz - peak.hz) < SAME_LINE_HZ)?.untilS ?? 0;
    const started: ToneTrack[] = [];
    const lines = waiting.filter(({ hump }) => !hump).sort((a, b) => restsUntilS(a) - restsUntilS(b));
    for (const peak of lines.slice(0, 2)) {
      if (!this.makeRoom(restsUntilS(peak) > 0 ? 0 : peak.power, nowS)) break;
      started.push(this.start(peak, Math.abs(this.slice.dcHz - peak.hz) < DC_HZ ? "any phase" : "in phase", nowS));
    }
    for (const peak of waiting) {
      if (!peak.hump) continue;
      const spare = this.list.filter(({ track }) => track.isHump && !this.isHomer(track));
      if (spare.length >= MOST_HUMPS) this.drop(spare.sort((a, b) => a.track.seenS - b.track.seenS)[0]);
      started.push(this.start(peak, peak.hump, nowS));
    }
    return started;
  }

  /** Whether a peak is one that is followed, of which it takes note, or is a part of a homer. */
  private account({ hz, power, hump }: Peak, nowS: number): boolean {
    const isWithin = (track: ToneTrack, withinHz: number): boolean => Math.abs(track.carrierHz - hz) < withinHz;
    const sameHz = hump === "envelope" ? PULSES_WIDTH_HZ / 2 : SAME_LINE_HZ;
    const isAlike = (track: ToneTrack): boolean =>
      hump
        ? track.modulation === hump
        : !track.isHump && this.station?.isAt(hz) === this.station?.isAt(track.carrierHz);
    const known = this.list.find(({ track }) => isAlike(track) && isWithin(track, sameHz));
    // While a homer sounds, a hump and the weaker lines in its channel are mostly its own sidebands.
    const outshone = this.list.some(
      (each) => this.sounds(each, nowS) && (hump || each.power > power) && isWithin(each.track, SIDEBANDS_HZ),
    );
    if (!known || (outshone && !this.isHomer(known.track))) return outshone;
    // What was only a spur or a passing sound may now be a homer, and has its turn afresh.
    if (power > 4 * known.power) known.bornS = nowS;
    known.power = power;
    known.track.seenS = nowS;
    if (hump) known.track.followHump(hz, power, this.search.noisePerHz);
    return true;
  }

  private sounds({ track }: Suspect, nowS: number): boolean {
    return this.isHomer(track) && !track.isHump && nowS - track.heardS < SOUNDING_S;
  }

  private start({ hz, power }: Peak, modulation: Modulation, nowS: number): ToneTrack {
    const track = new ToneTrack(this.slice.rateHz, hz, modulation);
    track.seenS = nowS;
    this.list.push({ track, bornS: nowS, power });
    return track;
  }

  /** If need be, drops a line that is no carrier, one that has had its turn or, failing that, one that has gone or is far weaker than the newcomer. */
  private makeRoom(power: number, nowS: number): boolean {
    const lines = this.list.filter(({ track }) => !track.isHump);
    if (lines.length < MOST_LINES) return true;
    const { uncovered } = this;
    const spare = lines.filter(({ track }) => !this.isHomer(track) && !(track === uncovered && track.finder.hasTone));
    const weakestFirst = spare.toSorted((a, b) => a.power - b.power);
    const tonesOf = ({ track, bornS }: Suspect): number => track.tones.filter(({ t }) => t >= bornS).length;
    const passing = weakestFirst.find(
      (each) => tonesOf(each) >= PASSING_TONES && each.track.unsteadiness(each.bornS) > UNSTEADY,
    );
    // The strongest stays, since the rest may be only its sidebands.
    const isDue = (each: Suspect): boolean =>
      each !== weakestFirst.at(-1) && (tonesOf(each) >= TURN.tones || nowS - each.bornS > TURN.mostS);
    const hadTurn = passing ? undefined : spare.find(isDue);
    const leaving =
      passing ?? hadTurn ?? weakestFirst.find((each) => 3 * each.power < power || nowS - each.track.seenS > GONE_S);
    if (hadTurn) this.tried.push({ hz: hadTurn.track.carrierHz, untilS: nowS + REST_S, seenS: nowS });
    if (leaving) this.drop(leaving);
    return leaving !== undefined;
  }

  private drop(leaving: Suspect): void {
    this.list = this.list.filter((each) => each !== leaving);
  }
}
