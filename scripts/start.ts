// `npm start`: `safet run`, except that with no radio named and no dongle plugged in it plays the drill.

import { join } from "node:path";
import { parseArgs } from "node:util";
import { orRefusal, UserError } from "../src/common/errors.ts";
import { defaultLogPath, defaultSettingsPath } from "../src/common/paths.ts";
import { driverFile } from "../src/radio/rtlsdr/library.ts";
import { countDongles } from "../src/radio/rtlsdr/probe.ts";
import { loadSettings } from "../src/settings/file.ts";
import { DEFAULT_SETTINGS } from "../src/settings/settings.ts";
import { drillLogPath } from "../src/station/open-log.ts";
import { errorWords } from "../src/words/say.ts";

const args = process.argv.slice(2);
const text = { type: "string" } as const;
const { values } = parseArgs({ args, strict: false, options: { radio: text, db: text, config: text } });
const { settings } = loadSettings(String(values.config ?? defaultSettingsPath()));
const radioNamed = values.radio !== undefined || !Bun.deepEquals(settings.radios, DEFAULT_SETTINGS.radios);

if (!radioNamed && !values.help && countDongles() === 0) {
  const driver = orRefusal(() => driverFile());
  const cause = driver instanceof UserError ? errorWords(driver) : 'With one plugged in, "safet doctor" says why not.';
  console.error(`No RTL-SDR dongle was found, so this is the drill. ${cause}`);
  args.push("--radio", "drill", "--db", drillLogPath(String(values.db ?? defaultLogPath())));
}
process.argv = [process.execPath, join(import.meta.dir, "../src/main.ts"), "run", ...args];
await import("../src/main.ts");
