import { describe, expect, test } from "bun:test";
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parse } from "smol-toml";
import { parseRadioSpec } from "../../src/radio/spec.ts";
import { FIELDS } from "../../src/settings/fields.ts";
import * as file from "../../src/settings/file.ts";
import { changesFromForm, formText } from "../../src/settings/form.ts";
import { readSettings } from "../../src/settings/read.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { say } from "../../src/words/say.ts";
import { settingsTemplate } from "../../src/words/settings-template.ts";
import { ROOT } from "../support/needs.ts";
import { scratch } from "../support/safet.ts";

const loadSettings = (path) => {
  const { settings, problems } = file.loadSettings(path);
  return { settings, problems: problems.map((each) => say(each)) };
};
const saveSettings = (path, settings, before = loadSettings(path).settings) =>
  file.saveSettings(path, settings, before, settingsTemplate());

const path = join(scratch(), "safet.toml");
const EVERYTHING = settingsTemplate()
  .replace(/^#(\w)/gm, "$1")
  .replace("Boat 2", "Bâteau 2");

function load(content) {
  writeFileSync(path, content);
  return loadSettings(path);
}

const everything = load(EVERYTHING).settings;

describe("reading", () => {
  test("a missing file and the template both mean the defaults", () => {
    const defaults = { settings: DEFAULT_SETTINGS, problems: [] };
    expect(loadSettings(join(scratch(), "none.toml"))).toEqual(defaults);
    expect(load(settingsTemplate())).toEqual(defaults);
  });

  test("the examples are TOML, set every setting, and are all in the manual", () => {
    const keys = FIELDS.map(({ key }) => key);
    expect(Object.keys(parse(EVERYTHING))).toEqual(["format", ...keys]);
    expect(load(EVERYTHING).problems).toEqual([]);
    for (const [name, value] of Object.entries(everything)) expect(value).not.toEqual(DEFAULT_SETTINGS[name]);
    const manual = readFileSync(join(ROOT, "docs/manual/settings.md"), "utf8");
    expect(keys.filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
  });

  test("every ordinary encoding, line end, case and spacing reads the same", () => {
    const encodings = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(`\ufeff${text}`),
      (text) => Buffer.from(text, "latin1"),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    ];
    const space = fc.constantFrom("", " ", "\t", "   ", "\u00a0");
    const form = fc.record({
      encode: fc.constantFrom(...encodings),
      lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
      spell: fc.constantFrom(
        String,
        (key) => key.toUpperCase(),
        (key) => key.replaceAll("_", "-"),
        (key) => `"${key}"`,
      ),
      quote: fc.constantFrom('"', "'", ""),
      spaces: fc.tuple(space, space, space, space),
      comment: fc.constantFrom("", ' # "quoted" = [x]'),
    });
    fc.assert(
      fc.property(form, ({ encode, lineEnd, spell, quote, spaces: [a, b, c, d], comment }) => {
        const text = EVERYTHING.replace(/^(\w+) = (.*)$/gm, (_, key, value) => {
          const end = FIELDS.find((field) => field.key === key)?.rule.kind === "secret" ? "" : comment;
          return `${a}${spell(key)}${b}=${c}${value.replaceAll('"', quote)}${d}${end}`;
        });
        expect(load(encode(text.replaceAll("\n", lineEnd)))).toEqual({ settings: everything, problems: [] });
      }),
      { seed: 7, numRuns: 150 },
    );
  });

  test.each([
    ["Gain dB = 29,7 dB", { gainDb: 29.7 }],
    ["gain_db = AUTO", { gainDb: null }],
    ["[Radio]\nbiasTee = Yes\nppm = −3", { biasTee: true, ppm: -3 }],
    ["homers_mhz = 121,5; 243 MHz", { homersHz: [121.5e6, 243e6] }],
    ["homers_mhz = 121,375", { homersHz: [121.375e6] }],
    ["homers_mhz = 121.5,121.65 243", { homersHz: [121.5e6, 121.65e6, 243e6] }],
    ["homers_mhz = [\n  121.5, # civil\n  243,\n]\nppm = 2", { homersHz: [121.5e6, 243e6], ppm: 2 }],
    [
      "training_beacons_mhz = [[433, 434], 431.9]",
      {
        extraBeaconRangesHz: [
          [433e6, 434e6],
          [431.825e6, 431.975e6],
        ],
      },
    ],
    ["signals = HOMER FGB", { signals: ["fgb", "homer"] }],
    ["radios = RTL_TCP://Pi:1234, audio-am:hw:1,0", { radios: ["rtl_tcp://pi:1234", "audio-am:hw:1,0"] }],
    ["station = “Boat 2”", { station: "Boat 2" }],
    ["expected.id = 1930000000000e1", { expectedHexId: "1930000000000E1" }],
    ["position = [38.5, -76.25]", { position: { lat: 38.5, lon: -76.25 } }],
    ['[mqtt]\nurl = MQTT://Host\npassword = " a#b "', { mqttUrl: "mqtt://host", mqttPassword: " a#b " }],
    ['cot = "[::1]:87"', { cot: { host: "::1", port: 87 } }],
  ])("%j", (text, values) =>
    expect(readSettings(text, path)).toEqual({ settings: { ...DEFAULT_SETTINGS, ...values }, mistakes: [] }),
  );

  test.each([
    ["gian_db = 20", "Did you mean gain_db?"],
    ["gain_db = 400", "from 0 to 73"],
    ["capture_mb = 1,000", "must be a number"],
    ["homers_mhz = 121500000", "(MHz)"],
    ["homers_mhz = [121.5,", "bracket"],
    ["homers_mhz = 121,243", "two readings"],
    ['radios = "file:-"', "must list radios"],
    ['station = "Boat', "quote"],
    ['radios = "drill"', "must list radios"],
    ['map_file = "C:\\maps\\a.mbtiles"', "single quotes"],
    ['map_file = "C:\\temp"', "single quotes"],
    ["position = 91, 0", "is no position"],
    ["expected_id = 2E1C01OOO2FFBFF", "hex digits"],
    ["just some words", "name ="],
    ["mqtt_password = hunter2#x", "quotes"],
    ['mqtt_password = "hunter2', "quote"],
    ['mqtt_pasword = "hunter2"', "Did you mean mqtt_password?"],
    ['mqtt_url = "mqtt://me:hunter2@host"', "mqtt_password"],
  ])("the mistake %j names its line, no secret, and costs nothing else", (line, cause) => {
    const { settings, problems } = load(`# Notes\r\nppm = 5\r\n${line}\r\nbias_tee = true\r\n`);
    expect(problems).toEqual([expect.stringMatching(/^safet.toml line 3: [^\n]+$/)]);
    expect(problems[0]).toContain(cause);
    expect(problems[0]).not.toContain("hunter2");
    expect(settings).toEqual({ ...DEFAULT_SETTINGS, ppm: 5, biasTee: true });
  });

  test("what would be misread in silence is named", () => {
    expect(load("ppm = 1\nppm = 2").problems).toEqual([expect.stringContaining("line 2: ppm is also set on line 1")]);
    expect(load("[gpsd]\nport = 2948")).toMatchObject({ settings: DEFAULT_SETTINGS, problems: [expect.any(String)] });
    for (const table of ["mqtt", "TAK", "radio", "KrakenSDR"])
      expect(load(`[${table}]\nhost = pi`).problems).toHaveLength(1);
    expect(load("format = 3").problems[0]).toContain("newer SAFE-T");
    expect(load("{\\rtf1\\ansi ppm = 1}").problems[0]).toContain("not plain text");
    expect(load("# x\n".repeat(20_000)).problems[0]).toContain("over the limit");
    expect(load("x\n".repeat(50)).problems).toHaveLength(6);
    const hidden = join(scratch(), "safet.toml");
    writeFileSync(`${hidden}.txt`, "ppm = 1");
    expect(loadSettings(hidden).problems[0]).toContain("Rename");
  });

  test("truncated and mutated files never throw, and give only radios that the receiver accepts", () => {
    const lines = [...EVERYTHING.match(/^\w.*$/gm), 'radio = "rtl_tcp://[::1]:1234", pluto://a.b, file:x'];
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(4),
      fc.oneof(fc.string({ unit: "binary", maxLength: 3 }), fc.constantFrom(..."\"'[]#=\n\\,: ")),
    );
    fc.assert(
      fc.property(fc.shuffledSubarray(lines), fc.array(edit), fc.nat(1500), (chosen, edits, length) => {
        const mutate = (text, [at, cut, put]) => text.slice(0, at % 1000) + put + text.slice((at % 1000) + cut);
        const { settings, problems } = load(edits.reduce(mutate, chosen.join("\n")).slice(0, length));
        settings.radios.forEach(parseRadioSpec);
        for (const problem of problems) expect(problem).toMatch(/^safet.toml [^\n]+$/);
      }),
      { seed: 7, numRuns: 400 },
    );
  });
});

describe("saving", () => {
  test("every setting comes back, from valid TOML that keeps the explanations", () => {
    const fresh = join(scratch(), "new", "safet.toml");
    const settings = { ...everything, expectedPosition: { lat: -1.5, lon: 179.25 } };
    saveSettings(fresh, settings);
    expect(loadSettings(fresh)).toEqual({ settings, problems: [] });
    expect(Object.keys(parse(readFileSync(fresh, "utf8")))).toHaveLength(1 + FIELDS.length);
    expect(readFileSync(fresh, "utf8").replace(/^(?!format)\w.*\n/gm, "")).toBe(settingsTemplate());
    expect(statSync(fresh).mode & 0o777).toBe(0o600);
    saveSettings(fresh, DEFAULT_SETTINGS);
    expect(loadSettings(fresh)).toEqual({ settings: DEFAULT_SETTINGS, problems: [] });
  });

  test("only changed values are touched, and flags stay out of the file", () => {
    const lines = [
      "# Zoë's",
      "  PPM=3  # measured",
      "oops",
      "homers = [",
      "121.5, # civil",
      "]",
      "[mqtt]",
      "url = mqtt://a",
      "",
    ];
    const shown = {
      ...load(Buffer.from(`\ufeff${lines.join("\r\n")}`, "utf16le")).settings,
      port: 0,
      radios: ["drill"],
    };
    saveSettings(path, { ...shown, ppm: 4, homersHz: [243e6], biasTee: true }, shown);
    expect(readFileSync(path, "utf8").split("\r\n")).toEqual([
      ...["format = 2", "# Zoë's", "  PPM=4  # measured", "oops"],
      ...["# homers_mhz = [", "# 121.5, # civil", "# ]", "homers_mhz = [243]"],
      ...["bias_tee = true", "[mqtt]", "url = mqtt://a", ""],
    ]);
  });

  test("a link and the file's mode survive", () => {
    const link = join(scratch(), "link.toml");
    load("ppm = 1\n");
    chmodSync(path, 0o640);
    symlinkSync(path, link);
    saveSettings(link, { ...DEFAULT_SETTINGS, ppm: 0 });
    expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777]).toEqual([true, 0o640]);
    expect(readFileSync(path, "utf8")).toBe("format = 2\nppm = 0\n");
  });

  test("any password stays one value", () => {
    const password = fc
      .string({ unit: fc.constantFrom(..."a1 \"'\\#=[]“é😀$&"), minLength: 1 })
      .filter((text) => text.trim());
    fc.assert(
      fc.property(password, (mqtt_password) => {
        const current = load('mqtt_url = "mqtt://a"\nmqtt_password = "old"').settings;
        saveSettings(path, { ...current, ...changesFromForm({ mqtt_password }, current, path).changes });
        expect(loadSettings(path)).toMatchObject({ settings: { mqttPassword: mqtt_password }, problems: [] });
      }),
      { seed: 7, numRuns: 40 },
    );
  });
});

describe("the form", () => {
  const shown = (settings) => Object.fromEntries(FIELDS.map((field) => [field.key, formText(field, settings)]));

  test("shows no secret", () => {
    const current = { ...everything, radios: ["drill"], mqttUrl: "mqtt://me:hunter2@host" };
    expect(JSON.stringify(shown(current))).not.toMatch(/hunter2|change me/);
  });

  test("whatever it accepts, the file reads back the same, and the receiver can start on", () => {
    const piece = fc.oneof(
      fc.constantFrom(..."\"'[]#=\\,;:-. 0149é\u200b\u2028\ufeff“", "100", "470", "1e-7", "file:", "soapy:", ", 121.5"),
      fc.constantFrom("x", "é", '"', "file:a;").map((text) => text.repeat(990 / text.length)),
    );
    const edits = fc.array(fc.tuple(fc.nat(30), fc.nat(30), piece), { maxLength: 3 });
    let accepted = 0;
    fc.assert(
      fc.property(fc.constantFrom(...FIELDS), edits, ({ key, example }, changes) => {
        const mutate = (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut);
        const typed = changes.reduce(mutate, example.replace(/^"|"$/g, ""));
        const before = load('mqtt_url = "mqtt://a"').settings;
        const form = changesFromForm({ [key]: typed }, before, path);
        if (changes.length === 0) expect(form.errors).toEqual({});
        if (key in form.errors) return;
        accepted++;
        saveSettings(path, { ...before, ...form.changes });
        expect(loadSettings(path)).toEqual({ settings: { ...before, ...form.changes }, problems: [] });
        form.changes.radios?.forEach(parseRadioSpec);
      }),
      { seed: 7, numRuns: 600 },
    );
    expect(accepted).toBeGreaterThan(200);
  });

  test("reads what it shows, by the rules of the file", () => {
    const { changes } = changesFromForm(shown(everything), DEFAULT_SETTINGS, path);
    expect(shown({ ...DEFAULT_SETTINGS, ...changes })).toEqual(shown(everything));
    const { errors } = changesFromForm(
      { ppm: "lots", station: "a\nport = 1", mqtt_username: "me" },
      DEFAULT_SETTINGS,
      path,
    );
    expect(Object.keys(errors)).toEqual(["station", "ppm", "mqtt_url"]);
    expect(changesFromForm({ mqtt_password_clear: "1" }, everything, path).changes.mqttPassword).toBeNull();
  });
});

test("a name in Windows-1252 is right", () => {
  expect(load(Buffer.from("station = Größe", "latin1"))).toMatchObject({
    settings: { station: "Größe" },
    problems: [],
  });
});
