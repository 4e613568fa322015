import { dvbAdvice } from "../radio/rtlsdr/advice.ts";
import { driverFile } from "../radio/rtlsdr/library.ts";
import { countDongles } from "../radio/rtlsdr/probe.ts";
import { isEveryDongle, radioName, wantedRadios } from "../radio/spec.ts";
import type { Settings } from "../settings/settings.ts";
import { errorWords, say } from "../words/say.ts";
import type { Finding } from "./doctor-checks.ts";
import { type Trial, tryRadio } from "./doctor-trial.ts";

function driverFinding(): Finding {
  try {
    const { path, models } = driverFile();
    const knows = models.length > 0 ? ` It knows the ${models.join(" and the ")}.` : "";
    return { topic: "driver", level: "ok", detail: `librtlsdr is installed, as ${path}.${knows}` };
  } catch (error) {
    return { topic: "driver", level: "fault", detail: errorWords(error) };
  }
}

function retuneFinding(topic: string, { radio }: Trial): Finding | null {
  if (!radio || radio.retuneMs === null || radio.lostBurstShare === null) return null;
  const { retuneMs, retuneAssumed, retunes, retries, lostBurstShare } = radio;
  const detail = [
    retuneAssumed
      ? `A retune is taken to last ${Math.round(retuneMs)} ms, since no carrier was on the air to time it by.`
      : `A retune takes ${Math.round(retuneMs)} ms while streaming (${retunes} made, ${retries} repeated).`,
    `Each look at another band spends ${Math.round(2 * retuneMs)} ms deaf.`,
    lostBurstShare === 0
      ? "As the only radio it is back in time for every burst."
      : `As the only radio it loses about ${Math.ceil(100 * lostBurstShare)} % of beacons' first bursts: add a dongle.`,
  ].join(" ");
  return { topic, level: lostBurstShare > 0 ? "warning" : "ok", detail, retuneMs, lostBurstShare };
}

function* trialFindings(topic: string, trial: Trial): Generator<Finding> {
  const { fault, radio, bands } = trial;
  // A radio's own detail already asks for it.
  const warnings = trial.warnings.filter((each) => each.coded !== "hearing.untuned");
  if (fault !== null || !radio)
    return yield { topic, level: "fault", detail: fault ? say(fault) : "It does not answer." };
  // A tuner that cannot reach a band has said so.
  const limited = radio.retuneMs !== null && radio.bands.length < bands.length && warnings.length === 0;
  const detail = `${say(radio.detail)} ${warnings.map((each) => say(each)).join(" ") || "It is sending samples."}`;
  const level =
    limited || bands.every(({ watch }) => watch === "deaf") ? "fault" : warnings.length > 0 ? "warning" : "ok";
  yield { topic, level, detail };
  const retune = retuneFinding(topic, trial);
  if (retune) yield retune;
  if (radio.droppedSamples === 0) return;
  const loss = `It lost ${radio.droppedSamples} samples in ${trial.lengthS} s`;
  yield { topic, level: "warning", detail: `${loss}. Suspect the cable, the power supply or a busy processor.` };
}

/** Tries each radio in turn. With `trials`, it tries them for longer, records each band, and keeps the results there. */
export async function* examineRadios(settings: Settings, trials?: Map<string, Trial>): AsyncGenerator<Finding> {
  const specs = wantedRadios(settings.radios);
  const driver = specs.some(({ kind }) => kind === "rtlsdr") ? driverFinding() : null;
  const dvb = driver && dvbAdvice();
  if (driver) yield driver;
  if (dvb) yield { topic: "kernel", level: "warning", detail: say(dvb) };
  for (const spec of specs.filter(({ kind }) => kind !== "rtlsdr" || driver?.level === "ok")) {
    const names = isEveryDongle(spec)
      ? Array.from({ length: countDongles() }, (_, index) => `rtlsdr:${index}`)
      : [radioName(spec)];
    if (names.length === 0) yield { topic: "rtlsdr", level: "fault", detail: say("dongle.none") };
    for (const name of names) {
      const trial = await tryRadio(name, settings, trials !== undefined);
      trials?.set(name, trial);
      yield* trialFindings(name, trial);
    }
  }
}
