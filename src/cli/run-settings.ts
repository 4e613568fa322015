import { existsSync } from "node:fs";
import { unescape as unescapeUrl } from "node:querystring";
import { Option } from "commander";
import { type Coded, coded } from "../common/coded.ts";
import { attempt, orRefusal, UsageError, UserError } from "../common/errors.ts";
import { defaultSettingsPath } from "../common/paths.ts";
import { readPosition } from "../input/position.ts";
import { parseRadioSpec } from "../radio/spec.ts";
import { FIELDS, type Field } from "../settings/fields.ts";
import { type LoadedSettings, loadSettings, upgradeSettings } from "../settings/file.ts";
import { position } from "../settings/rules.ts";
import { type Settings, setField } from "../settings/settings.ts";
import { errorWords, say } from "../words/say.ts";
import { collect, type SharedFlags, settingsPathOf, warn, withSharedFlags } from "./options.ts";

export interface RunFlags extends SharedFlags {
  appliance?: boolean;
  [flag: string]: unknown;
}

export const RUN_FLAGS = settingFlags([
  [
    "radios",
    "--radio <spec>",
    "rtlsdr[:INDEX|:SERIAL], rtl_tcp://HOST:PORT, pluto://HOST, soapy[:ARGS], audio[:DEVICE], file:PATH, drill[:hunt|:crew|:hangar|:overboard|:cancelled] or none; repeat for several (default: rtlsdr)",
  ],
  ["host", "--host <host>", "the address to serve on; 0.0.0.0 for every network (default: 127.0.0.1)"],
  ["port", "--port <n>", "the port to serve on; 0 for any free one (default: 8406)"],
  [
    "https_port",
    "--https-port <n>",
    "the same pages over HTTPS; 0 for any free port (default: 8443, or 443 beside 80, wherever phones are served)",
  ],
  ["gain_db", "--gain <db>", "the tuner's gain (default: chosen by the receiver)"],
  ["ppm", "--ppm <n>", "the radio's crystal error"],
  ["bias_tee", "--bias-tee", "power an amplifier through the antenna cable"],
  ["handheld_mhz", "--handheld <mhz>", "what the receiver on a sound card is tuned to; repeat for several cards"],
  ["homers_mhz", "--homer <mhz>", "a homer frequency; repeat for several (default: 121.5, 121.65, 121.775)"],
  [
    "training_beacons_mhz",
    "--training-band <mhz>",
    "also watch for bursts here, as in 433.8-434.1; repeat for several",
  ],
  ["capture_mb", "--capture-mb <n>", "keep I/Q around each burst, up to this much disk"],
  ["station", "--station <name>", "this case's name in alerts and to other cases"],
  ["position", "--position <place>", "where this case stands"],
  ["gpsd", "--gpsd <host[:port]>", "take position and time from gpsd"],
  ["map_file", "--mbtiles <path>", "a PMTiles or MBTiles file that gives the map detail"],
  ["position_format", "--position-format <form>", "minutes, decimal, utm or mgrs, for the screens (default: minutes)"],
  ["kraken", "--kraken <host[:port]>", "take bearings from a KrakenSDR"],
  ["mqtt_url", "--mqtt <url>", "forward events to this broker, mqtt:// or mqtts://"],
  ["mqtt_ca_file", "--mqtt-ca <path>", "the PEM certificate of a private broker's authority"],
  ["cot", "--cot <host:port>", "send Cursor-on-Target by UDP, for ATAK"],
  ["tak_server", "--tak <host[:port]>", "send it to a TAK Server over TLS; its certificates go in the settings file"],
  ["signalk", "--signalk <host[:port]>", "raise a distress on a Signal K server"],
  ["nmea", "--nmea <host:port>", "send AIS sentences by UDP, for a chart plotter"],
]);

/** Flags that each stand for a key of the settings file, and are read by the same rule. */
export function settingFlags(table: [key: string, flag: string, help: string][]) {
  const known = table.map(([key, flag, help]) => {
    const [field, option] = [FIELDS.find((each) => each.key === key) as Field, new Option(flag, help)];
    if (field.rule.kind === "list") option.argParser(collect);
    return { field, option };
  });
  function over(settings: Settings, flags: Record<string, unknown>): Settings {
    const values = { ...settings };
    for (const { field, option } of known) {
      const given = flags[option.attributeName()];
      const mistake = given !== undefined && readFlag(field, Array.isArray(given) ? given : String(given), values);
      if (mistake) throw new UsageError(`${option.long} ${say(mistake)}.`);
      const note = field.rule === position && given ? attempt(() => readPosition(String(given)))?.note : null;
      if (note) warn(note);
    }
    return values;
  }
  return { options: known.map(({ option }) => option), over };
}

/** Moves any name and password out of a broker's URL, so that the URL is safe to show. */
function takeCredentials(url: string, values: Settings): string {
  const [, scheme, name, password = "", rest] = /^(\w+:\/\/)([^:]*)(?::(.*))?@([^@]*)$/.exec(url) ?? [];
  if (!scheme) return url;
  values.mqttUsername = unescapeUrl(name) || values.mqttUsername;
  values.mqttPassword = unescapeUrl(password) || values.mqttPassword;
  return scheme + rest;
}

/** Returns what is wrong with the flag, if anything is. A flag may say a few things that the file may not. */
function readFlag(field: Field, given: string | string[], values: Settings): Coded | null {
  const written = field.key === "mqtt_url" ? takeCredentials(String(given), values) : given;
  if (field.key === "port" && given === "0") values.port = 0;
  else if (field.key === "https_port" && given === "0") values.httpsPort = 0;
  else if (field.key === "radios") values.radios = [given].flat().map(checkedRadio);
  // A path starts from the working folder.
  else return setField(field, written, values, ".");
  return null;
}

function checkedRadio(spec: string): string {
  const radio = orRefusal(() => parseRadioSpec(spec));
  if (radio instanceof UserError) throw new UsageError(errorWords(radio));
  return spec;
}

/** Flags over the file over the defaults. `flagged` names what they set. The receiver starts in spite of the `problems` in the file. */
export function runSettings(flags: RunFlags): LoadedSettings & { path: string; flagged: string[] } {
  const path = flags.appliance ? (flags.config ?? defaultSettingsPath()) : settingsPathOf(flags);
  upgradeSettings(path);
  const { settings, problems } = loadSettings(path);
  if (flags.config !== undefined && !existsSync(path)) problems.push(coded("settings.missing", { path }));
  const over = (under: Settings): Settings => withSharedFlags(RUN_FLAGS.over(under, flags), flags);
  const flagged = Object.entries(over({} as Settings)).flatMap(([name, value]) => (value === undefined ? [] : name));
  return { settings: over(settings), path, flagged, problems };
}
