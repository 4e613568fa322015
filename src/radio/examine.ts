import { messageOf } from "../common/errors.ts";
import { createRadio } from "./create-radio.ts";
import type { RadioContext } from "./radio.ts";
import { dvbAdvice, NO_DONGLE } from "./rtlsdr/advice.ts";
import { DongleClaims } from "./rtlsdr/claims.ts";
import { listDongles } from "./rtlsdr/probe.ts";
import { isEveryDongle, radioName, type WantedRadio } from "./spec.ts";

/** One line of `safet doctor`. Unless all is well, `detail` says what to do. */
export interface RadioFinding {
  topic: string;
  level: "ok" | "warning" | "fault";
  detail: string;
}

const SAMPLES_WITHIN_MS = 3000;

/** Opens a radio, waits for its first samples, and closes it. */
async function tryRadio(spec: WantedRadio, context: RadioContext): Promise<RadioFinding> {
  const topic = radioName(spec);
  const radio = createRadio(spec, context, new DongleClaims());
  const { promise: fault, resolve } = Promise.withResolvers<string | null>();
  const flowing = (): void => resolve(null);
  let timer: Timer | undefined;
  try {
    const sink = { stream: flowing, block: flowing, lost: resolve, ended: resolve, backlogged: () => false };
    const { description, warning } = await radio.open(sink);
    timer = setTimeout(resolve, SAMPLES_WITHIN_MS, `It opens but sends no samples. ${radio.stallAdvice}.`);
    const detail = await fault;
    if (detail !== null) return { topic, level: "fault", detail };
    return { topic, level: warning ? "fault" : "ok", detail: `${description}. ${warning ?? "It is sending samples."}` };
  } catch (error) {
    return { topic, level: "fault", detail: messageOf(error) };
  } finally {
    clearTimeout(timer);
    await radio.close();
  }
}

/** What is in the way of any dongle, and how many there are. `root` is where /proc is. */
export function examineDriver(root = ""): { findings: RadioFinding[]; dongleCount: number | null } {
  const dvb = dvbAdvice(root);
  const kernel: RadioFinding[] = dvb ? [{ topic: "kernel", level: "warning", detail: dvb }] : [];
  try {
    const dongleCount = listDongles().length;
    return { findings: [{ topic: "driver", level: "ok", detail: "librtlsdr is installed." }, ...kernel], dongleCount };
  } catch (error) {
    return { findings: [{ topic: "driver", level: "fault", detail: messageOf(error) }, ...kernel], dongleCount: null };
  }
}

export async function* examineRadios(
  specs: readonly WantedRadio[],
  context: RadioContext,
): AsyncGenerator<RadioFinding> {
  const driver = specs.some(({ kind }) => kind === "rtlsdr") ? examineDriver() : null;
  const dongleCount = driver?.dongleCount ?? null;
  yield* driver?.findings ?? [];
  for (const spec of specs.filter(({ kind }) => kind !== "rtlsdr" || dongleCount !== null)) {
    if (!isEveryDongle(spec)) yield await tryRadio(spec, context);
    else if (dongleCount === 0) yield { topic: "rtlsdr", level: "fault", detail: NO_DONGLE };
    else {
      for (let index = 0; index < (dongleCount ?? 0); index++) {
        yield await tryRadio({ kind: "rtlsdr", index, serial: null }, context);
      }
    }
  }
}
