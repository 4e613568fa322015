// `npm start`: `safet run`, except that with no radio named and no dongle plugged in it plays the drill.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { defaultLogPath, defaultSettingsPath } from "../src/common/paths.ts";
import { countDongles } from "../src/radio/rtlsdr/probe.ts";
import { loadSettings } from "../src/settings/file.ts";
import { DEFAULT_SETTINGS } from "../src/settings/settings.ts";
import { drillLogPath } from "../src/station/open-log.ts";

const args = process.argv.slice(2);
const text = { type: "string" } as const;
const { values } = parseArgs({ args, strict: false, options: { radio: text, db: text, config: text } });
const { settings } = loadSettings(String(values.config ?? defaultSettingsPath()));
const radioNamed = values.radio !== undefined || !Bun.deepEquals(settings.radios, DEFAULT_SETTINGS.radios);

if (!radioNamed && !values.help && countDongles() === 0) {
  console.error('No RTL-SDR dongle was found, so this is the drill. With one plugged in, "safet doctor" says why not.');
  args.push("--radio", "drill", "--db", drillLogPath(String(values.db ?? defaultLogPath())));
}
process.argv = [process.execPath, join(import.meta.dir, "../src/main.ts"), "run", ...args];
await import("../src/main.ts");
