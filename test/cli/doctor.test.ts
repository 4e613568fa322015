import { describe, expect, test } from "bun:test";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dvbAdvice } from "../../src/radio/rtlsdr/advice.ts";
import { lacksTool } from "../support/needs.ts";
import { safet, scratch } from "../support/safet.ts";
import { StandIn } from "../support/stand-in.ts";

const faultsIn = (result) => result.json().filter(({ level }) => level === "fault");

describe.skipIf(lacksTool("gcc"))("with the stand-in library", () => {
  test.concurrent("passes a Blog V4 on a driver that knows it, and covers every topic", async () => {
    const air = new StandIn({ dongles: [{ product: "Blog V4" }], defines: ["KNOWS_V4"] });
    const result = await safet(["doctor", "--json"], air);
    const topics = result.json().map(({ topic }) => topic);
    expect(topics).toEqual(expect.arrayContaining(["driver", "rtlsdr:0", "settings", "storage", "clock", "supply"]));
    expect(faultsIn(result)).toEqual([]);
    expect(result.code).toBe(0);
  });

  test.concurrent("names what is wrong with each dongle", async () => {
    const air = new StandIn({ dongles: ["denied", "busy", { product: "Blog V4" }, "stalled"] });
    const result = await safet(["doctor", "--json"], air);
    const advice = [/permission.*plugdev/, /busy.*dvb_usb_rtl28xxu/, /too old.*Blog V4/, /sends no samples/];
    expect(faultsIn(result)).toMatchObject(advice.map((pattern) => ({ detail: expect.stringMatching(pattern) })));
    expect(result.code).toBe(1);
  });

  test.concurrent("finds a dongle by its serial, and lists the serials when it cannot", async () => {
    const air = new StandIn({ dongles: [{ serial: "MAST" }, { serial: "SPARE" }] });
    const result = await safet(["doctor", "--json", "--radio", "rtlsdr:spare", "--radio", "rtlsdr:BOAT"], air);
    expect(air.calls("open")).toMatchObject([{ socket: 1 }]);
    expect(faultsIn(result)).toMatchObject([{ detail: expect.stringMatching(/serial BOAT.*MAST.*SPARE/) }]);
  });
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
  expect(dvbAdvice(root)).toContain("blacklist dvb_usb_rtl28xxu");
});
