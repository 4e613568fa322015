import { coded, verbatim } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import type { AudioMode } from "../dsp/samples.ts";
import type { Band } from "../signals/signal.ts";
import type { Feed, Radio, RadioContext, RadioSink } from "./radio.ts";
import { radioName, wantedRadios } from "./spec.ts";
import { SampleClock } from "./tuner/sample-clock.ts";

const RATE_HZ = 48_000;
// ALSA's default period of 125 ms would use up much of the time allowed from a burst's end to its event.
const FORMAT = ["-t", "raw", "-f", "S16_LE", "-c", "1", "-r", String(RATE_HZ), "-F", "20000"];
const MOST_STAMP_ERROR_S = 0.25;

/** The bands that a receiver's audio may carry. */
export function bandsInAudio(bands: readonly Band[], mode: AudioMode | null): string[] {
  return bands.filter(({ audioModes }) => audioModes.some((each) => each === (mode ?? each))).map(({ name }) => name);
}

/** Given a card that lacks our rate, arecord takes the nearest and goes on. ALSA's plug converts instead. */
function converting(device: string): string {
  return device.startsWith("plug") ? device : `plug:SLAVE="${device.replace(/["\\]/g, "\\$&")}"`;
}

/** A handheld's audio from a sound card, through ALSA's arecord. */
export class SoundCard implements Radio {
  private child: Bun.Subprocess<"ignore", "pipe", "pipe"> | null = null;

  constructor(
    private readonly input: { device: string | null; mode: AudioMode | null },
    private readonly context: RadioContext,
  ) {}

  async open(sink: RadioSink): Promise<Feed> {
    const { device } = this.input;
    const arecord = Bun.which("arecord");
    if (!arecord) throw new UserError("radio.noArecord", { system: process.platform });
    const child = Bun.spawn([arecord, "-q", "-D", converting(device ?? "default"), ...FORMAT], { stderr: "pipe" });
    this.child = child;
    void Promise.all([child.stderr.text(), this.relay(child.stdout, sink)]).then(([complaint]) => {
      const cause = /(?:arecord: (?:\w+:\d+: )?)?(.*)$/.exec(complaint.trim())?.[1];
      sink.lost(coded("radio.soundCardSilent", { cause: cause ? verbatim(cause) : coded("radio.arecordEnded") }));
    });
    return this.feed();
  }

  async close(): Promise<void> {
    this.child?.kill("SIGKILL");
    await this.child?.exited;
    this.child = null;
  }

  private feed(): Feed {
    const { settings, bands: all } = this.context;
    const cards = wantedRadios(settings.radios).filter(({ kind }) => kind === "audio");
    const place = cards.map(radioName).indexOf(radioName({ kind: "audio", ...this.input }));
    const tunedHz = settings.handheldsHz?.[place] ?? null;
    const device = this.input.device ?? "default";
    const within = all.filter(({ channels }) =>
      channels.some(({ centerHz, spanHz }) => tunedHz === null || Math.abs(tunedHz - centerHz) <= spanHz / 2),
    );
    const bands = bandsInAudio(within, this.input.mode);
    const feed = { kind: "feed", bands, tunedHz, description: coded("radio.soundCard", { device }) } as const;
    if (tunedHz === null) return { ...feed, warning: coded("hearing.untuned") };
    const mhz = tunedHz / 1e6;
    if (bands.length === 0) return { ...feed, warning: coded("hearing.tunedOutside", { mhz }) };
    return { ...feed, description: coded("hearing.handheld", { device, mhz }) };
  }

  private async relay(output: ReadableStream<Uint8Array>, sink: RadioSink): Promise<void> {
    const clock = new SampleClock({ rateHz: RATE_HZ, patienceS: 4, leastLossS: 0.05 });
    let spare = Buffer.alloc(0);
    let givenUntilS = -Infinity;
    for await (const piece of output) {
      const bytes = Buffer.concat([spare, piece]);
      const samples = Float32Array.from({ length: bytes.length >> 1 }, (_, n) => bytes.readInt16LE(2 * n) / 32768);
      spare = bytes.subarray(2 * samples.length);
      clock.arrive(samples.length, this.context.nowS());
      if (Math.abs(clock.stampErrorS) > MOST_STAMP_ERROR_S) clock.restamp();
      const startS = clock.stampS(clock.count - samples.length);
      if (startS < givenUntilS) continue;
      givenUntilS = clock.stampS(clock.count);
      sink.block({ kind: "audio", samples, rateHz: RATE_HZ, mode: this.input.mode, startS });
    }
  }
}
