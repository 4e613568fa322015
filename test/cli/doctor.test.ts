import { describe, expect, test } from "bun:test";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dvbAdvice } from "../../src/radio/rtlsdr/advice.ts";
import { driverFile } from "../../src/radio/rtlsdr/library.ts";
import { say } from "../../src/words/say.ts";
import { safet, scratch } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const faultsIn = (result) => result.json().filter(({ level }) => level === "fault");
const details = (...patterns) => patterns.map((pattern) => ({ detail: expect.stringMatching(pattern) }));

describe.skipIf(lacksDongle())("over the real driver", () => {
  test.concurrent("it retunes while streaming, says what that costs, and covers every topic", async () => {
    const result = await safet(["doctor", "--json"], new PlayedDongles({ retuneMs: 120 }));
    const topics = result.json().map(({ topic }) => topic);
    expect(topics).toEqual(expect.arrayContaining(["driver", "rtlsdr:0", "settings", "storage", "clock", "supply"]));
    const retune = result.json().find(({ retuneMs }) => retuneMs);
    expect(retune).toMatchObject({
      level: "warning",
      detail: expect.stringMatching(/retune takes.*loses about \d+ %/),
    });
    expect(retune.retuneMs).toBeGreaterThan(115);
    expect(faultsIn(result)).toEqual([]);
    expect(result.code).toBe(0);
  });

  test.concurrent("it names what is wrong with each dongle", async () => {
    const air = new PlayedDongles({ dongles: ["denied", "busy", { model: "v4l" }, "silent"] });
    const result = await safet(["doctor", "--json"], air);
    expect(faultsIn(result)).toMatchObject(
      details(/permission.*plugdev/, /busy.*dvb_usb_rtl28xxu/, /too old.*Blog V4L/, /sends no samples/),
    );
    expect(result.code).toBe(1);
  });

  test.concurrent("it finds a dongle by its serial, and lists the serials when it cannot", async () => {
    const air = new PlayedDongles({ dongles: [{ serial: "MAST" }, { serial: "SPARE" }] });
    const result = await safet(["doctor", "--json", "--radio", "rtlsdr:spare", "--radio", "rtlsdr:BOAT"], air);
    expect(air.notes("claimed")).toMatchObject([{ socket: 1 }]);
    expect(faultsIn(result)).toMatchObject(details(/serial BOAT.*MAST.*SPARE/));
  });

  test("of two installed drivers, it loads the one that knows more dongles", async () => {
    const folder = scratch();
    const newer = join(folder, "librtlsdr.so.2.0.1");
    writeFileSync(newer, Buffer.concat([readFileSync(driverFile().path), Buffer.from("Blog V4L")]));
    symlinkSync(newer, join(folder, "librtlsdr.so.2"));
    const { env } = new PlayedDongles({ dongles: ["unplugged"] });
    const result = await safet(["doctor", "--json"], { env: { ...env, LD_LIBRARY_PATH: folder } });
    expect(result.json()[0].detail).toContain(newer);
  });

  test.concurrent("its report holds figures and each band's I/Q, and no password or position", async () => {
    const cwd = scratch();
    const air = new PlayedDongles();
    air.homer();
    writeFileSync(
      join(cwd, "safet.toml"),
      'position = "47.6205, -122.3493"\nmqtt_url = "crew:s3cret@nowhere"\npin = "8642"\n',
    );
    const result = await safet(["doctor", "--config", "safet.toml", "--report", "report.tar.gz"], { ...air, cwd });
    expect(result.code).toBe(0);
    expect(Bun.spawnSync(["tar", "xzf", "report.tar.gz"], { cwd }).success).toBe(true);
    const text = readFileSync(join(cwd, "report.json"), "utf8");
    expect(text).not.toMatch(/s3cret|47\.62|122\.34|"8642"/);
    const { versions, findings, radios } = JSON.parse(text);
    expect(versions.bun).toBe(Bun.version);
    expect(findings[0].detail).toContain("librtlsdr.so");
    const number = expect.any(Number);
    expect(radios).toMatchObject([{ retuneMs: number, droppedSamples: number, processorShare: number }]);
    expect(radios[0].recordings.slice(0, 2)).toEqual(["radio-1-406.sigmf-meta", "radio-1-121.sigmf-meta"]);
    const scanned = await safet(["scan", "--json", "radio-1-121.sigmf-meta"], { cwd });
    expect(scanned.json()).toMatchObject([{ type: "homer", channelHz: 121_650_000 }]);
  }, 120_000);
});

test.concurrent.each([
  ["absent/report.tar", "no such file or folder"],
  [".", "it is a folder"],
  ["log.db", "is the log or the settings"],
])("a report to %s is refused before anything is tried", async (path, cause) => {
  const cwd = scratch();
  writeFileSync(join(cwd, "log.db"), "kept");
  const result = await safet(["doctor", "--radio", "none", "--db", "log.db", "--report", path], { cwd });
  expect(result).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining(cause) });
  expect([readFileSync(join(cwd, "log.db"), "utf8"), existsSync(join(cwd, "absent"))]).toEqual(["kept", false]);
});

test.concurrent("names a missing driver and a mistake in the settings", async () => {
  const folder = scratch();
  for (const name of ["librtlsdr.so.0", "librtlsdr.so.2"]) writeFileSync(join(folder, name), "");
  writeFileSync(join(folder, "safet.toml"), "\nppm = 9000\n");
  const { stdout, code } = await safet(["doctor", "--config", "safet.toml"], {
    cwd: folder,
    env: { LD_LIBRARY_PATH: folder },
  });
  expect(stdout).toMatch(/FAULT +driver: .*librtlsdr.*apt install/);
  expect(stdout).toMatch(/WARNING settings: .*line 2/i);
  expect(code).toBe(1);
});

test("names the DVB module only when it is loaded", () => {
  const root = scratch();
  mkdirSync(join(root, "proc"));
  writeFileSync(join(root, "proc/modules"), "dvb_usb_v2 32768 1 - Live 0x0\n");
  expect(dvbAdvice(root)).toBeNull();
  writeFileSync(join(root, "proc/modules"), "rtl2832 24576 1 - Live 0x0\ndvb_usb_rtl28xxu 36864 1 - Live 0x0\n");
  expect(say(dvbAdvice(root))).toContain("blacklist dvb_usb_rtl28xxu");
});
