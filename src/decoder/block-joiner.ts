import { durationS, type IqBlock, type SampleBlock } from "../dsp/samples.ts";

// 64 ms of a dongle.
const MOST_BYTES = 2 ** 17;

function continues(run: IqBlock, block: IqBlock): boolean {
  return (
    block.centerHz === run.centerHz &&
    block.gainDb === run.gainDb &&
    block.rateHz === run.rateHz &&
    block.format === run.format &&
    block.replayed === run.replayed &&
    Math.abs(block.startS - run.startS - durationS(run)) * run.rateHz < 0.5
  );
}

/** Joins a tuner's short blocks where they follow on, since each costs every decoder a call. */
export class BlockJoiner {
  private readonly room = new Uint8Array(MOST_BYTES);
  private run: IqBlock | null = null;

  constructor(private readonly use: (block: SampleBlock) => void) {}

  readonly push = (block: SampleBlock): void => {
    if (block.kind !== "iq" || block.bytes.length > MOST_BYTES / 2) {
      this.flush();
      this.use(block);
      return;
    }
    const { run, room } = this;
    if (run && (run.bytes.length + block.bytes.length > MOST_BYTES || !continues(run, block))) this.flush();
    const at = this.run?.bytes.length ?? 0;
    room.set(block.bytes, at);
    this.run ??= { ...block };
    this.run.bytes = room.subarray(0, at + block.bytes.length);
  };

  flush(): void {
    const { run } = this;
    this.run = null;
    if (run) this.use(run);
  }
}
