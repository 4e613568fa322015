import type { Coded } from "../common/coded.ts";
import { round } from "../common/numbers.ts";
import { Receiver, type ReceiverStatus } from "../decoder/receiver.ts";
import type { IqBlock } from "../dsp/samples.ts";
import { radioName, wantedRadios } from "../radio/spec.ts";
import type { BandStatus, RadioStatus } from "../radio/status.ts";
import type { Settings } from "../settings/settings.ts";

/** What one radio did in a few seconds of the ordinary watch. */
export interface Trial {
  /** Why it gave no samples, or stopped. */
  fault: Coded | null;
  radio: RadioStatus | null;
  bands: BandStatus[];
  warnings: Coded[];
  lengthS: number;
  /** The whole program's use of the processor, with one core as 1. */
  processorShare: number | null;
  /** By band, if they were asked for. */
  recordings: Map<string, IqBlock>;
}

const RETUNES = 9;
// Long enough for a slow tuner's first look. A report's figures need longer to settle.
const WATCH_S = { least: 1, most: 6, forReport: 10 };
const RECORDING_S = 3;
const POLL_MS = 50;

async function recordBands(receiver: Receiver, bands: string[], fault: Promise<null>): Promise<Map<string, IqBlock>> {
  const recordings = new Map<string, IqBlock>();
  for (const band of bands) {
    receiver.hold(band);
    // A radio that keeps losing samples never gives an unbroken run.
    const block = await Promise.race([receiver.record(band, RECORDING_S), Bun.sleep(4000 * RECORDING_S), fault]);
    if (block) recordings.set(band, block);
  }
  return recordings;
}

/** Runs the real receiver on one radio until it has retuned a few times while streaming. */
export async function tryRadio(spec: string, settings: Settings, forReport: boolean): Promise<Trial> {
  const seen: { status: ReceiverStatus | null; fault: Coded | null } = { status: null, fault: null };
  const { promise: failed, resolve: fail } = Promise.withResolvers<null>();
  const cards = wantedRadios(settings.radios).filter(({ kind }) => kind === "audio");
  const handheldsHz = settings.handheldsHz?.slice(cards.map(radioName).indexOf(spec));
  const receiver = new Receiver({
    // A check needs no amplifier, and must not put a voltage on whatever is plugged in for it.
    settings: { ...settings, radios: [spec], handheldsHz, biasTee: false, captureMegabytes: 0 },
    captureFolder: "",
    onSpectrum() {},
    onStatus: (status) => Object.assign(seen, { status }),
    onReport(report) {
      if (report.type !== "radio" || report.state !== "lost") return;
      seen.fault ??= report.detail;
      fail(null);
    },
  });
  const until = async (holds: (radio: RadioStatus) => boolean): Promise<void> => {
    while (seen.fault === null && !seen.status?.radios.some(holds)) await Bun.sleep(POLL_MS);
  };
  await until(({ state }) => state !== "starting");
  const [startMs, before] = [performance.now(), process.cpuUsage()];
  const watchedS = (): number => (performance.now() - startMs) / 1000;
  await until(({ bands, retuneMs, retunes }) => {
    // On a busy computer the decoders start well after the radio.
    if (!seen.status?.bands.some(({ watch }) => watch !== "deaf") && watchedS() < WATCH_S.most) return false;
    const retunesAtAll = retuneMs !== null && bands.length > 1;
    if (!retunesAtAll) return watchedS() > WATCH_S.least;
    return forReport ? watchedS() > WATCH_S.forReport : retunes >= RETUNES || watchedS() > WATCH_S.most;
  });
  const { user, system } = process.cpuUsage(before);
  const lengthS = round(watchedS(), 1);
  const processorShare = lengthS > 0 ? round((user + system) / 1e6 / watchedS(), 2) : null;
  const { radios: [radio = null] = [], bands = [], warnings = [] } = seen.status ?? {};
  const isTuner = radio !== null && radio.retuneMs !== null;
  const recordings = await recordBands(receiver, forReport && isTuner ? radio.bands : [], failed);
  await receiver.stop();
  return { fault: seen.fault, radio, bands, warnings, lengthS, processorShare, recordings };
}
