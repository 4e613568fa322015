import { toDb } from "../../../common/numbers.ts";
import type { Chunk, Emit, HomerReading, SignalDecoder, Slice, Unsettled } from "../../decoding.ts";
import type { HomerDetection } from "../event.ts";
import { Announcer } from "./announcer.ts";
import { Candidates } from "./candidates.ts";
import { echoShare, isGhostOf, type TrackOffset } from "./ghosts.ts";
import { Pacer } from "./pacer.ts";
import type { Sounding } from "./sweep-fit.ts";
import { type ToneTrack, UNSTEADY } from "./tone-track.ts";

// The detectors that share a tuning, in the order in which they are fed.
const peersByStream = new WeakMap<object, IqDetector[]>();

const GHOST = "image of a stronger homer";
const FORGET_S = 2;
const SEAM_HZ = 500;
// A homer that weakened while the gain was cut for it is found again within this of the gain's return.
const REGAIN_S = 1.8;
// Below this a tone does not show in single frames, and so not in short looks.
const FAINT_CARRIER_SNR = 150;
// In this time short looks show even the faintest sweep again, or some tone.
const UNPROVEN_S = 20;
// A weak carrier can be lost in the noise for a look or two.
const CARRIER_LAPSE_S = 1;
// What holds a homer on must have been its own for this long, and not a stronger one's splatter.
const LATELY_S = 1.5;
const BENEATH_S = 1.5;
const SAME_TONE_SHARE = 0.4;

/** Watches one slice of I/Q for swept-tone homers. */
export class IqDetector implements SignalDecoder {
  readonly rejections: Record<string, number> = {};
  private readonly announcer: Announcer;
  private readonly candidates: Candidates;
  private readonly pacer: Pacer;
  private readonly peers: IqDetector[];
  private found: { track: ToneTrack; heard: Sounding; nowS: number }[] = [];
  private clipping: Chunk["clipping"];
  private clippedS = -Infinity;
  private gainChangedS = -Infinity;
  private nowS = 0;
  /** The homer has shown its tone beneath a station, whose speech would pass for its carrier. */
  private showsBeneath = false;

  constructor(
    private readonly slice: Slice,
    emit: Emit<HomerDetection>,
  ) {
    this.announcer = new Announcer(emit, ({ carrierHz, totalPower, noisePerHz }) => ({
      offsetHz: carrierHz,
      cn0DbHz: toDb(totalPower) - toDb(noisePerHz),
    }));
    this.candidates = new Candidates(slice, (track) => this.announcer.holds(track));
    this.pacer = new Pacer(slice.rateHz, 2);
    this.peers = peersByStream.getOrInsert(slice.stream, []);
    this.peers.push(this);
  }

  push(chunk: Chunk): void {
    if (chunk.afterGap) this.candidates.restart();
    this.clipping = chunk.clipping;
    if (chunk.gainChanged) this.gainChangedS = chunk.startS;
    if (chunk.clippedShare > 0.01) this.clippedS = chunk.startS;
    this.pacer.run(
      chunk,
      (iq, startS, endS) => {
        this.candidates.push(iq, startS);
        this.announcer.attention.note(startS, endS);
        this.nowS = endS;
      },
      () => {
        this.judge();
        return this.announcer.homers.length === 0 && this.candidates.tracks.some(({ finder }) => finder.glimpse?.aim);
      },
    );
    // A new homer waits until every slice has had these samples: its original may be in one of them.
    if (this === this.peers.at(-1)) for (const peer of this.peers) peer.announce();
  }

  finish(): void {
    this.judge();
    this.announce();
  }

  retire(): void {
    this.peers.splice(this.peers.indexOf(this), 1);
  }

  wantsOnly(): { fromS: number; lengthS: number } | null {
    return this.candidates.wantsOnly();
  }

  homers(): HomerReading[] {
    return this.announcer.readings();
  }

  isPromising(): boolean {
    const hasTone = (track: ToneTrack): boolean => this.nowS - track.carrierS < CARRIER_LAPSE_S && track.finder.hasTone;
    return !this.slice.stray && this.candidates.tracks.some(hasTone);
  }

  unsettled(): Unsettled | null {
    if (this.announcer.homers.length > 0) return null;
    const isWorthIt = (track: ToneTrack): boolean =>
      track.finder.glimpse !== null &&
      this.nowS - track.seenS < CARRIER_LAPSE_S &&
      !this.isGhost(track, track.tones[0].t, this.peers);
    const [track] = this.candidates.tracks.filter(isWorthIt).sort((a, b) => b.tonePower - a.tonePower);
    return track ? { aim: track.finder.glimpse?.aim } : null;
  }

  private judge(): void {
    const { announcer, nowS } = this;
    const others = this.peers.filter((peer) => peer !== this);
    for (const track of this.candidates.tracks) {
      if (this.candidates.isTwin(track)) continue;
      const believed = announcer.holds(track);
      const heard = track.judge(nowS, believed) ?? (believed ? this.faintly(track) : null);
      if (heard && track.isBeneath && announcer.homers.length > 0) this.showsBeneath = true;
      if (heard && !believed) this.found.push({ track, heard, nowS });
      else if (heard && !this.isGhost(track, heard.lastS - LATELY_S, others)) announcer.hear(track, heard, nowS);
    }
    if (this.found.length === 0) this.review();
  }

  private review(): void {
    const { announcer, nowS } = this;
    const before = announcer.homers.length;
    if (nowS - this.gainChangedS > REGAIN_S) announcer.review(nowS);
    // What was learned of one homer must not slow the next.
    if (announcer.homers.length === before) return;
    this.showsBeneath = false;
    for (const { finder } of this.candidates.tracks) finder.forget(nowS - FORGET_S);
  }

  /** Short looks are slow to show a weak homer's tone, so its carrier holds it meanwhile. */
  private faintly(track: ToneTrack): Sounding | null {
    const { tones, carrierSnr, carrierS, seenS, isHump } = track;
    const glimpsed = !isHump && tones.length > 0 && tones[tones.length - 1].look - tones[0].look > 1;
    // A neighbour's speech can look like a carrier to a frame, but makes no line.
    const lastS = Math.min(carrierS, seenS);
    const isFaint = glimpsed && carrierSnr < FAINT_CARRIER_SNR && track.unsteadiness(this.nowS - LATELY_S) < UNSTEADY;
    const mayStillSweep = this.nowS - track.heardS < UNPROVEN_S || track.finder.hasTone;
    return isFaint && mayStillSweep && !this.showsBeneath ? { firstS: lastS, lastS } : null;
  }

  private announce(): void {
    const found = this.found.sort((a, b) => a.nowS - b.nowS || b.track.totalPower - a.track.totalPower);
    this.found = [];
    for (const { track, heard, nowS } of found) {
      const owner = this.ownerOf(track, heard);
      if (!owner || this.isOnSeam(track)) continue;
      if (this.isGhost(track, heard.firstS, this.peers) || this.isClippingsWork(owner))
        this.rejections[GHOST] = (this.rejections[GHOST] ?? 0) + 1;
      else this.announcer.hear(owner, heard, nowS);
    }
    if (found.length > 0) this.review();
  }

  /** The track that knows a homer's frequency and level. One that is heard beneath a station waits a little for that. */
  private ownerOf(track: ToneTrack, { firstS, lastS }: Sounding): ToneTrack | null {
    if (!track.isBeneath) return track;
    const { uncovered } = this.candidates;
    const isCarrier = uncovered !== undefined && uncovered.unsteadiness(firstS) < UNSTEADY;
    if (isCarrier && echoShare(track, uncovered, firstS) > SAME_TONE_SHARE) return uncovered;
    return lastS - firstS >= BENEATH_S || this.announcer.homers.length > 0 ? track : null;
  }

  private place(track: ToneTrack): TrackOffset {
    return { track, fromDcHz: track.carrierHz - this.slice.dcHz };
  }

  private isOnSeam(track: ToneTrack): boolean {
    const { fromDcHz } = this.place(track);
    return this.peers.some(
      (peer) =>
        peer !== this &&
        peer.announcer.homers.some((homer) => Math.abs(peer.place(homer.track).fromDcHz - fromDcHz) < SEAM_HZ),
    );
  }

  private isClippingsWork(track: ToneTrack): boolean {
    const hz = track.modulation === "envelope" ? null : track.carrierHz;
    return this.clipping?.mayHaveMade(hz) ?? false;
  }

  private isGhost(track: ToneTrack, fromS: number, peers: readonly IqDetector[]): boolean {
    const { stream, stray = false } = this.slice;
    const uncovered = this.candidates.isUncovered(track);
    const circumstances = {
      rateHz: stream.rateHz,
      clipped: this.clippedS > fromS,
      restored: Boolean(this.clipping),
      stray,
      uncovered,
      fromS,
    };
    return peers.some((peer) =>
      peer.candidates.tracks.some((source) => isGhostOf(this.place(track), peer.place(source), circumstances)),
    );
  }
}
