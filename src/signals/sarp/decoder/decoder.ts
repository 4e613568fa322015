import { Framer } from "../../../dsp/framer.ts";
import type { Chunk, Emit, InSlice, SignalDecoder, Slice } from "../../decoding.ts";
import type { DownlinkDetection } from "../event.ts";
import { basebandAt, steadied, without, withoutSpike } from "./carrier.ts";
import { type Carrier, LineFinder } from "./lines.ts";
import { slotsIn } from "./slots.ts";
import { readingOf } from "./trust.ts";

// A window always holds a sync word, and each message of 80 ms lies well inside one. Windows share no state, so a fade
// or a gap costs only the messages that it touches.
const WINDOW = { lengthS: 0.5, stepS: 0.39, leastS: 0.09 };
const AT_SPIKE_HZ = 60;
// Several times what a satellite's memory holds.
const REMEMBERED = 20_000;
const MOST_WAITING = 500;

type Found = InSlice<DownlinkDetection>;

function remember(set: Set<string>, key: string): void {
  if (set.add(key).size > REMEMBERED) set.delete(set.values().next().value as string);
}

/** Reads the stream, and reports each message once however often it is replayed. */
export class StreamDecoder implements SignalDecoder {
  readonly rejections: Record<string, number> = {};
  private readonly lines: LineFinder;
  private readonly framer: Framer;
  private readonly cleaned: Float32Array;
  private endS = 0;
  private readToS = 0;
  private countedS = -Infinity;
  private readonly reported = new Set<string>();
  private readonly witnesses = new Set<string>();
  private waiting: { firstField: string; found: Found }[] = [];

  constructor(
    private readonly slice: Slice,
    private readonly emit: Emit<DownlinkDetection>,
  ) {
    this.lines = new LineFinder(slice);
    const [length, step] = [WINDOW.lengthS, WINDOW.stepS].map((seconds) => 2 * Math.round(seconds * slice.rateHz));
    this.framer = new Framer(length, length - step);
    this.cleaned = new Float32Array(length);
  }

  push({ samples, startS, afterGap }: Chunk): void {
    const after = (values: number): number => startS + values / 2 / this.slice.rateHz;
    if (afterGap) this.finish();
    this.framer.push(samples, (window, taken) => this.read(window, after(taken)));
    if (samples.length > 0) this.endS = after(samples.length);
  }

  finish(): void {
    const { partial } = this.framer;
    const isUnread = this.endS !== this.readToS;
    if (isUnread && partial.length >= 2 * WINDOW.leastS * this.slice.rateHz) this.read(partial, this.endS);
    this.framer.reset();
  }

  /** The radio's spike is taken out first. If nothing can then be read, it may have been the carrier itself. */
  private read(iq: Float32Array, endS: number): void {
    const { rateHz, dcHz } = this.slice;
    const cleaned = withoutSpike(iq, dcHz / rateHz, this.cleaned);
    this.readToS = endS;
    if (this.lines.carriersIn(cleaned).some((carrier) => this.readCarrier(cleaned, carrier))) return;
    const atRest = this.lines.carriersIn(iq).find(({ offsetHz }) => Math.abs(offsetHz - dcHz) < AT_SPIKE_HZ);
    if (atRest) this.readCarrier(iq, atRest);
  }

  /** Returns whether all that it found was clear, so that there is no need to look further. */
  private readCarrier(iq: Float32Array, carrier: Carrier): boolean {
    const baseband = carrier.intrudersHz.reduce(
      (cleaner, intruderHz) => without(cleaner, intruderHz - carrier.offsetHz),
      basebandAt(iq, this.slice.rateHz, carrier.offsetHz),
    );
    const steady = steadied(baseband);
    const startS = this.readToS - iq.length / 2 / this.slice.rateHz;
    const counts = { clear: 0, spoilt: 0 };
    for (const { startS: atS, odds, cn0DbHz } of slotsIn(steady)) {
      const [reading, t] = [readingOf(odds), startS + atS];
      // An empty slot that is not clear may be a message whose marker was spoilt.
      if (reading === null && odds.some((each) => Math.abs(each) < 1)) counts.spoilt++;
      if (reading === null) continue;
      counts[reading === "parity" || reading === "unclear" ? "spoilt" : "clear"]++;
      if (typeof reading === "string") {
        this.reject(reading, t);
        continue;
      }
      const { firstField, needsWitness, ...noted } = reading;
      const found = { type: "downlink", t, offsetHz: carrier.offsetHz + steady.offsetHz, cn0DbHz, ...noted } as const;
      if (needsWitness && !this.witnesses.has(firstField)) {
        this.reject("BCH in doubt", t);
        if (this.waiting.push({ firstField, found }) > MOST_WAITING) this.waiting.shift();
      } else this.report(firstField, found);
    }
    return counts.clear > 0 && counts.spoilt === 0;
  }

  /** Windows overlap, and a slot is counted once. */
  private reject(reason: string, t: number): void {
    if (t > this.countedS + 0.01) this.rejections[reason] = (this.rejections[reason] ?? 0) + 1;
    this.countedS = Math.max(this.countedS, t);
  }

  private report(firstField: string, found: Found): void {
    const vouched = this.waiting.filter((each) => each.firstField === firstField);
    if (vouched.length > 0) this.waiting = this.waiting.filter((each) => !vouched.includes(each));
    remember(this.witnesses, firstField);
    for (const each of [...vouched.map((old) => old.found), found]) {
      const key = `${each.tick} ${firstField}`;
      if (!this.reported.has(key)) this.emit(each);
      remember(this.reported, key);
    }
  }
}
