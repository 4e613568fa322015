import { type Coded, coded } from "../common/coded.ts";
import { distinct } from "../common/distinct.ts";
import { collectGarbage } from "../common/garbage.ts";
import { Decoder } from "../decoder/decoder.ts";
import { watchedRanges } from "../decoder/slice-plan.ts";
import { durationS } from "../dsp/samples.ts";
import { IN_MEMORY, Log } from "../log/log.ts";
import { Logbook } from "../log/logbook.ts";
import { openRecording, type Recording } from "../recording/open.ts";
import type { Settings } from "../settings/settings.ts";
import { planBands } from "../signals/bands.ts";
import { SIGNALS } from "../signals/list.ts";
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
  flags: RecordingFlags & OrbitFlags & { signals?: string[]; db?: string; progress?: boolean };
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

const COLLECT_EVERY_MS = 200;

/** Where a recording holds no watched band: the signals on request whose bands it does hold. Otherwise null. */
function unwatched({ shape }: Recording, settings: Settings): string[] | null {
  if (shape.kind !== "iq" || shape.centerHz === null || watchedRanges(planBands(settings), shape).length > 0)
    return null;
  const signals = SIGNALS.flatMap(({ name, onRequest }) => (onRequest ? name : []));
  return distinct(watchedRanges(planBands({ ...settings, signals }), shape).map(({ signal }) => signal));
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
    const inBand = unwatched(recording, settings);
    const added = (!flags.signals && inBand) || [];
    const assumptions = [...recording.assumptions, ...(inBand ? [coded("recording.noBand")] : [])];
    if (added.length > 0) assumptions.push(coded("recording.onRequest", { signals: added }));
    toPage?.({ assumptions });
    for (const assumption of assumptions) note(say(assumption));
    const logbook = new Logbook({
      log,
      clock: recordingClock(recording.startUtcMs),
      timeGuessed: recording.isStartGuessed,
      // A harbour's endless stream would fill the memory with a log that nobody reads.
      unkept: flags.db === undefined ? ["ais"] : [],
    });
    logbook.onEvent.add((event) => {
      progress.clear();
      onEvent(event);
    });
    const locate = await startLocating(
      logbook,
      { ...settings, signals: [...settings.signals, ...added] },
      flags,
      recording.isStartGuessed,
    );
    const decoderOf = (signals: readonly string[]): Decoder =>
      new Decoder({
        settings: { ...settings, signals: [...signals] },
        measure,
        onDetection: (detection) => logbook.accept(detection),
      });
    const decoders = [settings.signals, ...(added.length > 0 ? [added] : [])].map(decoderOf);
    const onWarning = (caution: Coded): void => {
      progress.clear();
      warn(caution);
    };
    recording.cautions.forEach(onWarning);
    let lengthS = 0;
    for await (const block of recording.blocks({ onWarning })) {
      for (const decoder of decoders) decoder.push(block);
      if (block.kind === "iq" || !block.channel) lengthS += durationS(block);
      progress.reach(lengthS);
      // Reading a file never turns the event loop, which lets events out to a reader that has fallen behind.
      if (collectGarbage(COLLECT_EVERY_MS)) await new Promise(setImmediate);
    }
    for (const decoder of decoders) decoder.finish();
    if (decoders.some(({ homerClipped }) => homerClipped)) onWarning(coded("recording.homerClips"));
    locate();
    return { decoder: decoders[0], lengthS };
  } finally {
    progress.clear();
    recording.close();
  }
}
