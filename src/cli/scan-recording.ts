import { type Coded, coded } from "../common/coded.ts";
import { collectGarbage } from "../common/garbage.ts";
import { Decoder } from "../decoder/decoder.ts";
import { watchedRanges } from "../decoder/slice-plan.ts";
import { durationS } from "../dsp/samples.ts";
import { IN_MEMORY, Log } from "../log/log.ts";
import { Logbook } from "../log/logbook.ts";
import { openRecording, type Recording } from "../recording/open.ts";
import type { Settings } from "../settings/settings.ts";
import { planBands } from "../signals/bands.ts";
import { recordingClock } from "../station/clock/clock.ts";
import { refuseDrillLog } from "../station/open-log.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { say } from "../words/say.ts";
import { note, warn } from "./options.ts";
import type { OrbitFlags } from "./satellites/options.ts";
import { startLocating } from "./satellites/scan.ts";
import { overridesOf, type RecordingFlags } from "./scan-options.ts";
import { Progress } from "./scan-progress.ts";
import { toPage } from "./to-page.ts";

export interface ScanOptions {
  flags: RecordingFlags & OrbitFlags & { db?: string; progress?: boolean };
  settings: Settings;
  /** Whether to measure each signal against its limits. The default is to. */
  measure?: boolean;
  onEvent(event: LoggedEvent): void;
}

export interface Scanned {
  /** Finished, and still able to say which homers were on at the end. */
  decoder: Decoder;
  /** Of its samples, less any pauses between them. */
  lengthS: number;
}

const COLLECT_EVERY_MS = 400;

function coverage({ shape }: Recording, settings: Settings): Coded[] {
  if (shape.kind !== "iq" || shape.centerHz === null || watchedRanges(planBands(settings), shape).length > 0) return [];
  return [coded("recording.noBand")];
}

/** Runs the receiver over a recording at full speed. Assumptions, warnings and progress go to standard error. */
export async function scanRecording(
  path: string,
  { flags, settings, measure = true, onEvent }: ScanOptions,
): Promise<Scanned> {
  const recording = await openRecording(path, overridesOf(flags));
  using log = new Log(flags.db ?? IN_MEMORY, "write");
  refuseDrillLog(log);
  const progress = new Progress("scan.scanned", recording.lengthS, flags.progress);
  try {
    const assumptions = [...recording.assumptions, ...coverage(recording, settings)];
    toPage?.({ assumptions });
    for (const assumption of assumptions) note(say(assumption));
    const logbook = new Logbook({ log, clock: recordingClock(recording.startUtcMs) });
    logbook.onEvent.add((event) => {
      progress.clear();
      onEvent(event);
    });
    const locate = await startLocating(logbook, settings, flags, recording.isStartGuessed);
    const decoder = new Decoder({ settings, measure, onDetection: (detection) => logbook.accept(detection) });
    const onWarning = (caution: Coded): void => {
      progress.clear();
      warn(caution);
    };
    recording.cautions.forEach(onWarning);
    let lengthS = 0;
    for await (const block of recording.blocks({ onWarning })) {
      decoder.push(block);
      if (block.kind === "iq" || !block.channel) lengthS += durationS(block);
      progress.reach(lengthS);
      // Reading a file never turns the event loop, which lets events out to a reader that has fallen behind.
      if (collectGarbage(COLLECT_EVERY_MS)) await new Promise(setImmediate);
    }
    decoder.finish();
    if (decoder.homerClipped) onWarning(coded("recording.homerClips"));
    locate();
    return { decoder, lengthS };
  } finally {
    progress.clear();
    recording.close();
  }
}
