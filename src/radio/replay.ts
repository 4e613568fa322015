import { chain, coded } from "../common/coded.ts";
import { faultOf, UserError } from "../common/errors.ts";
import { durationS } from "../dsp/samples.ts";
import { asksForFlags } from "../recording/facts.ts";
import { openRecording, type Recording } from "../recording/open.ts";
import { bandsInAudio } from "./audio.ts";
import type { Feed, Radio, RadioContext, RadioSink } from "./radio.ts";

const BLOCK_S = 0.02;
// A recording that opens this soon keeps its own times, so that its events are timed as a scan's would be.
const CATCH_UP_S = 1.5;

/** A recording, played once at its true pace. */
export class Replay implements Radio {
  private playing: Recording | null = null;

  constructor(
    private readonly path: string,
    private readonly context: RadioContext,
  ) {}

  async open(sink: RadioSink): Promise<Feed> {
    const recording = await openRecording(this.path).catch((error) => {
      throw error instanceof UserError && asksForFlags(error.fault)
        ? new UserError("radio.flagsAreScans", { fault: error.fault })
        : error;
    });
    this.playing = recording;
    this.play(recording, sink).catch((error) => sink.ended(faultOf(error)));
    return {
      kind: "feed",
      description: coded("radio.playing", { name: recording.name }),
      bands: this.bandsIn(recording),
    };
  }

  async close(): Promise<void> {
    this.playing = null;
  }

  private bandsIn({ shape }: Recording): string[] {
    const { bands } = this.context;
    if (shape.kind === "audio") return bandsInAudio(bands, shape.mode);
    const { centerHz, rateHz } = shape;
    const within = bands.filter(
      ({ lowHz, highHz }) => centerHz !== null && lowHz < centerHz + rateHz / 2 && highHz > centerHz - rateHz / 2,
    );
    // A recording that holds no watched band is searched for every signal.
    return (within.length > 0 ? within : bands).map(({ name }) => name);
  }

  private async play(recording: Recording, sink: RadioSink): Promise<void> {
    const { nowS } = this.context;
    const originS = nowS() < CATCH_UP_S ? 0 : nowS();
    const cautions = [...recording.cautions];
    for await (const block of recording.blocks({ blockS: BLOCK_S, onWarning: (line) => cautions.push(line) })) {
      const startS = originS + block.startS;
      await Bun.sleep(Math.max(0, 1000 * (startS + durationS(block) - nowS())));
      while (sink.backlogged() && this.playing === recording) await Bun.sleep(1000 * BLOCK_S);
      if (this.playing !== recording) return;
      sink.block({ ...block, startS, replayed: true });
    }
    sink.ended(chain("chain.sentences", [coded("radio.ended", { name: recording.name }), ...cautions]));
  }
}
