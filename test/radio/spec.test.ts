import { expect, test } from "bun:test";
import fc from "fast-check";
import { UserError } from "../../src/common/errors.ts";
import { parseRadioSpec, radioName, wantedRadios } from "../../src/radio/spec.ts";

test.each([
  ["rtlsdr", { kind: "rtlsdr", index: null, serial: null }],
  [" RTL-SDR:1 ", { kind: "rtlsdr", index: 1, serial: null }],
  ["rtlsdr:00000001", { kind: "rtlsdr", index: null, serial: "00000001" }],
  ["rtl_tcp://mast.local", { kind: "rtl_tcp", address: { host: "mast.local", port: 1234 } }],
  ["rtl-tcp:[::1]:7/", { kind: "rtl_tcp", address: { host: "::1", port: 7 } }],
  ["pluto://pluto.local", { kind: "pluto", address: { host: "pluto.local", port: 30431 } }],
  ["audio:plughw:1,0", { kind: "audio", device: "plughw:1,0", mode: null }],
  ["soapy", { kind: "soapy", args: "" }],
  ["SoapySDR:HackRF", { kind: "soapy", args: "driver=hackrf" }],
  ["soapy: driver = lime, antenna=LNAW,", { kind: "soapy", args: "driver=lime,antenna=LNAW" }],
  ["audio-am", { kind: "audio", device: null, mode: "am" }],
  ["file:My Café/a:b.cu8", { kind: "file", path: "My Café/a:b.cu8" }],
])("reads %j", (text, spec) => {
  expect(parseRadioSpec(text)).toEqual(spec);
  expect(parseRadioSpec(radioName(spec))).toEqual(spec);
});

test.each([
  ["hackrf", "Use rtlsdr"],
  ["drill:2", "Use rtlsdr"],
  ["pluto", "pluto://HOST"],
  ["rtl_tcp://a:99999", "from 1 to 65535"],
  ["soapy:driver=lime,LNAW", "KEY=VALUE"],
  ["file:", "Name the recording"],
  ["file:-", "safet scan -"],
])("refuses %j", (text, advice) => {
  expect(() => parseRadioSpec(text)).toThrow(advice);
});

test("a radio named twice is opened once", () => {
  expect(wantedRadios(["rtlsdr:0", "RTLSDR:0", "none"])).toHaveLength(1);
});

test("any text is a radio or gets a one-line refusal", () => {
  const kinds = fc.constantFrom("", "rtlsdr:", "rtl_tcp://", "pluto://[", "soapy:", "audio:", "file:");
  const property = fc.property(kinds, fc.string({ unit: "binary-ascii" }), (kind, rest) => {
    try {
      return radioName(parseRadioSpec(kind + rest)).length > 0;
    } catch (error) {
      return error instanceof UserError && !error.message.includes("\n");
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
