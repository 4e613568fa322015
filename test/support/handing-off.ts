import { IN_MEMORY, Log } from "../../src/log/log.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { Station } from "../../src/station/station.ts";
import { say } from "../../src/words/say.ts";
import { handClock } from "./reports.ts";

const RETRY_MS = 50;

/** A case with no radio, whose outputs are set as the settings page would set them. `onEnd` stops their server. */
export async function caseWith(settings, options = {}, onEnd = () => {}) {
  const station = new Station({
    log: new Log(IN_MEMORY),
    clock: handClock(),
    settings: DEFAULT_SETTINGS,
    startReceiver: () => ({ hold() {}, wantSpectra() {}, lockOn() {}, async stop() {} }),
    retryMs: RETRY_MS,
    ...options,
  });
  await station.applySettings({ ...DEFAULT_SETTINGS, handOnHomerAfterS: 0, ...settings });
  await Bun.sleep(0);
  return {
    station,
    main: station.real.logbook,
    warnings: () => station.status().warnings.map((each) => say(each)),
    [Symbol.asyncDispose]: () => station.stop().then(onEnd),
  };
}
