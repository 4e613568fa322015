import { IN_MEMORY, Log } from "../../src/log/log.ts";
import { Relay } from "../../src/outputs/sharing.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { RunningCase } from "../../src/station/station.ts";
import { handClock } from "./reports.ts";

const RETRY_MS = 50;

/** A case with no radio, whose outputs are set as the settings page would set them. `onEnd` stops their server. */
export async function caseWith(settings, options = {}, onEnd = () => {}) {
  const runningCase = new RunningCase({
    log: new Log(IN_MEMORY),
    clock: handClock(),
    settings: DEFAULT_SETTINGS,
    startReceiver: () => ({ hold() {}, wantSpectra() {}, lockOn() {}, async stop() {} }),
    ...options,
  });
  const relay = new Relay(runningCase, RETRY_MS);
  await runningCase.applySettings({ ...DEFAULT_SETTINGS, ...settings });
  await Bun.sleep(0);
  return {
    runningCase,
    main: runningCase.main,
    warnings: () => runningCase.status().warnings,
    [Symbol.asyncDispose]: () => relay.stop().then(onEnd),
  };
}
