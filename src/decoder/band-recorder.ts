import { durationS, followsGap, type IqBlock, type SampleBlock } from "../dsp/samples.ts";
import type { Band } from "../signals/signal.ts";

export function holdsBand({ centerHz, rateHz }: IqBlock, { lowHz, highHz }: Band): boolean {
  return centerHz !== null && Math.abs(centerHz - (lowHz + highHz) / 2) <= rateHz / 2;
}

/** Gathers one unbroken run of a band's I/Q. */
export class BandRecorder {
  private blocks: IqBlock[] = [];

  constructor(
    private readonly band: Band,
    private readonly lengthS: number,
  ) {}

  /** Returns the whole run once it is long enough. */
  push(block: SampleBlock): IqBlock | null {
    if (block.kind !== "iq" || !holdsBand(block, this.band)) return null;
    const last = this.blocks.at(-1);
    if (last && followsGap(block, last.startS + durationS(last))) this.blocks = [];
    this.blocks.push({ ...block, bytes: block.bytes.slice() });
    if (block.startS + durationS(block) - this.blocks[0].startS < this.lengthS) return null;
    return { ...this.blocks[0], bytes: Buffer.concat(this.blocks.map(({ bytes }) => bytes)) };
  }
}
