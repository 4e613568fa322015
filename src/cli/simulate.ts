import { basename } from "node:path";
import { Command } from "commander";
import { clamp, fromDb } from "../common/numbers.ts";
import { nativeFormat } from "../recording/encodings.ts";
import { nameFacts } from "../recording/names.ts";
import { type Output, STANDARD_OUTPUT, writeRecording } from "../recording/write.ts";
import { ReceiverAudio } from "../signals/simulator/receiver-audio.ts";
import { amplitudeFor, carrier, type Emitter, Scene } from "../signals/simulator/scene.ts";
import { note } from "./options.ts";
import { Progress } from "./scan-progress.ts";
import { type SimulateFlags, withSimulateOptions } from "./simulate-options.ts";
import { type Plan, planSimulation } from "./simulate-plan.ts";

const BLOCK_FRAMES = 32_768;
const INTERFERER_DB = 20;
const DC_SPIKE_DB_HZ = 65;
const USUAL_NOISE_RMS = 0.04;
// A homer's peaks are up to twice its root-mean-square level, and the noise's 4.3 times.
const SIGNAL_CREST = 2;
const NOISE_CREST = 4.5;

/** The same transmitter, for a scene whose 0 Hz is `centerHz`. */
function atBaseband(emitter: Emitter, centerHz: number): Emitter {
  return {
    ...emitter,
    frequencyHz: emitter.frequencyHz - centerHz,
    addTo: (iq, tuning) => emitter.addTo(iq, { ...tuning, centerHz }),
  };
}

function sceneOf({ placed, output }: Plan, flags: SimulateFlags): Scene {
  const signals = placed.flatMap(({ emitters, centerHz }) =>
    emitters.map((emitter) => atBaseband(emitter, centerHz * (1 + flags.ppm / 1e6))),
  );
  const carriers = flags.dcSpike ? [{ frequencyHz: 0, cn0DbHz: DC_SPIKE_DB_HZ }] : [];
  for (const { source, frequencyHz, centerHz } of placed) {
    if (source.leakDbHz === undefined) continue;
    carriers.push({ frequencyHz: frequencyHz - centerHz * (1 + flags.ppm / 1e6), cn0DbHz: source.leakDbHz });
  }
  if (flags.interferer !== undefined) {
    carriers.push({
      frequencyHz: (signals[0]?.frequencyHz ?? 0) + flags.interferer,
      cn0DbHz: flags.cn0 + INTERFERER_DB,
    });
  }
  const peak = carriers.reduce(
    (sum, { cn0DbHz }) => sum + amplitudeFor(cn0DbHz),
    placed.length * SIGNAL_CREST * amplitudeFor(flags.cn0 + (flags.fading ?? 0) - Math.min(0, flags.step ?? 0)),
  );
  const unclippedRms = 0.9 / (NOISE_CREST + peak / Math.sqrt(output.rateHz / 2));
  const noiseRms = Math.min(USUAL_NOISE_RMS, unclippedRms) * Math.sqrt(fromDb(flags.overdrive));
  return new Scene({ emitters: [...signals, ...carriers.map(carrier)], seed: flags.seed, noiseRms });
}

function* render(plan: Plan, flags: SimulateFlags): Generator<Float32Array> {
  const { rateHz, frames } = plan.output;
  const scene = sceneOf(plan, flags);
  const handheld = flags.audio && new ReceiverAudio({ mode: flags.audio, rateHz, deemphasis: flags.deemphasis });
  const progress = new Progress("scan.wrote", frames / rateHz);
  const buffer = new Float32Array(2 * BLOCK_FRAMES);
  for (let done = 0; done < frames; done += BLOCK_FRAMES) {
    const iq = scene.render(buffer.subarray(0, 2 * (frames - done)), { startS: done / rateHz, rateHz, centerHz: 0 });
    if (flags.swapIq) for (let i = 0; i < iq.length; i += 2) [iq[i], iq[i + 1]] = [iq[i + 1], iq[i]];
    if (flags.overdrive > 0) for (let i = 0; i < iq.length; i++) iq[i] = clamp(iq[i], -1, 1);
    yield handheld ? handheld.demodulate(iq) : iq;
    progress.reach(done / rateHz);
  }
  progress.clear();
}

/** What a scan must be told, because bare samples and their name do not say it. */
function flagsToScan({ wrapping, path, format, rateHz, centerHz }: Output, { audio }: SimulateFlags): string[] {
  if (wrapping !== "raw") return [];
  const named = nameFacts(basename(path));
  return [
    named.encoding && nativeFormat(named.encoding) === format ? "" : `--format ${audio ? format.slice(1) : format}`,
    named.rateHz === rateHz ? "" : `--rate ${rateHz}`,
    audio || (named.centerHz ?? null) === centerHz ? "" : `--center ${centerHz ?? "none"}`,
    audio ? `--audio ${audio}` : "",
  ].filter(Boolean);
}

async function simulate(kinds: string[], asked: SimulateFlags): Promise<void> {
  const flags = kinds.includes("sarp") ? (await import("./satellites/simulate.ts")).withFlight(asked) : asked;
  const plan = planSimulation(kinds, flags);
  const { output } = plan;
  const path = writeRecording(output, render(plan, flags));
  const needed = flagsToScan(output, flags);
  note(`${output.summary}.`);
  note(
    `Wrote ${(output.frames / output.rateHz).toFixed(1)} s to ${path === STANDARD_OUTPUT ? "standard output" : path}.`,
  );
  if (needed.length > 0) note(`To scan it, give: ${needed.join(" ")}`);
}

export const command = withSimulateOptions(new Command("simulate"))
  .description("write a test recording; nothing is transmitted")
  .action(simulate);
