import { expect, test } from "bun:test";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadSettings, saveSettings, upgradeSettings } from "../../src/settings/file.ts";
import { changesFromForm } from "../../src/settings/form.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { say } from "../../src/words/say.ts";
import { ROOT } from "../support/needs.ts";
import { pageText, scratch, startReceiver } from "../support/safet.ts";

const path = join(scratch(), "safet.toml");
const fixture = (name) => join(ROOT, "fixtures/logs", name);
const text = () => readFileSync(path, "utf8");

/** What a file gives, which must be the same before and after it is rewritten. */
function opened(content) {
  writeFileSync(path, content);
  const loaded = loadSettings(path);
  expect(readFileSync(path)).toEqual(Buffer.from(content));
  upgradeSettings(path);
  expect(loadSettings(path).settings).toEqual(loaded.settings);
  expect(loadSettings(path).problems).toHaveLength(loaded.problems.length);
  return { ...loaded, problems: loaded.problems.map((each) => say(each)) };
}

test.each(["release-0.2", "format-2"])(
  "every setting of %s has the value that 0.2 read, and the file stays",
  async (name) => {
    const { mbtilesPath, ...values } = await Bun.file(fixture("release-0.2.toml.json")).json();
    const stored = readFileSync(fixture(`${name}.toml`), "utf8");
    expect(opened(stored)).toMatchObject({ settings: { ...values, mapPath: mbtilesPath }, problems: [] });
    expect(text()).toBe(stored);
  },
);

test("those of release 0.1 are all understood", () => {
  copyFileSync(fixture("format-1.toml"), path);
  const mapPath = join(dirname(path), "coast.mbtiles");
  expect(loadSettings(path)).toMatchObject({
    problems: [],
    settings: { station: "Boat 2", mapPath, extraBeaconRangesHz: [[433.8e6, 434.1e6]], mqttUsername: "boat2" },
  });
});

test("other names become keys, and comments and line ends stay", () => {
  const old = ["# Ours", "Name = Boat # the big one", "  'gain'=20", "homers = [", "243,", "]", "[mqtt]", "user = me"];
  expect(opened([...old, "url = mqtt://a", "[tak]", "cert = /a.p12"].join("\r\n"))).toMatchObject({
    settings: { station: "Boat", gainDb: 20, homersHz: [243e6], mqttUsername: "me", takCertificatePath: "/a.p12" },
    problems: [],
  });
  expect(text().split("\r\n")).toEqual([
    ...["format = 2", "# Ours", "station = Boat # the big one", "  'gain_db'=20", "homers_mhz = [", "243,", "]"],
    ...["[mqtt]", "mqtt_username = me", "url = mqtt://a", "[tak]", "tak_certificate_file = /a.p12"],
  ]);
  expect(opened("format = 2\ngain = 20").problems).toEqual([expect.stringContaining("Did you mean gain_db?")]);
});

test("UTF-16 with no byte-order mark is read, in either order", () => {
  const bytes = Buffer.from("station = Größe\r\nradio = none\r\n", "utf16le");
  for (const content of [bytes, Buffer.from(bytes).swap16()]) {
    expect(opened(content)).toMatchObject({ settings: { station: "Größe", radios: ["none"] }, problems: [] });
  }
});

test.each(["50 10", "48°N 4°30'W", "48°30'00 N 4°30'00 W", "048.5 04.5", "18SUJ2348"])(
  "the position %s is kept as a comment, and asked for until it is typed again",
  (typed) => {
    const { settings, problems } = opened(`ppm = 1\nposition = "${typed}" # quay\n`);
    expect(settings).toEqual({ ...DEFAULT_SETTINGS, ppm: 1 });
    expect(problems).toEqual([expect.stringContaining("line 2: position had two readings. Enter it again")]);
    expect(changesFromForm({ position: typed }, settings, path).errors).toHaveProperty("position");
    saveSettings(
      path,
      { ...settings, ...changesFromForm({ position: "48.5, -4.5" }, settings, path).changes },
      settings,
    );
    expect(text()).toBe(`format = 2\nppm = 1\nposition = "48.500000, -4.500000" # "${typed}" # quay\n`);
    expect(loadSettings(path).problems).toEqual([]);
  },
);

test("the 0 that a release's page wrote for no crystal error does not vouch for the crystal", () => {
  const stored = readFileSync(fixture("release-0.2.toml"), "utf8").replace(/^ppm = .*/m, "ppm = 0");
  expect([opened(stored).settings.ppm, opened("ppm = 0").settings.ppm]).toEqual([null, 0]);
});

test("the receiver rewrites the file, and asks on the screen", async () => {
  writeFileSync(path, 'name = "Boat"\n[reference]\nposition = "50 10"\n');
  await using receiver = await startReceiver(["--radio", "none", "--config", path]);
  // The banner has room for the worst fault alone, which is that there is no radio. It leads to the rest.
  expect(await pageText(receiver, "/health")).toContain("reference_position had two readings");
  expect(text()).toBe('format = 2\nstation = "Boat"\n[reference]\nposition = "?" # "50 10"\n');
});
