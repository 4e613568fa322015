import { expect, test } from "bun:test";
import fc from "fast-check";
import { hexToBits } from "../../../src/common/bits.ts";
import { encodeAisPosition, encodeAisText } from "../../../src/signals/ais/message/encode.ts";
import { frameCheck } from "../../../src/signals/ais/message/frame.ts";
import { readSentences, sentenceBits, writeSentences } from "../../../src/signals/ais/message/nmea.ts";
import { lacksTool } from "../../support/needs.ts";
import { jsonLines } from "../../support/safet.ts";

const sentencesOf = (bytes) => writeSentences(hexToBits(bytes.toHex()), "B", 7);
const read = (bytes) => readSentences(sentencesOf(bytes));

test.each([
  ["!AIVDM,1,1,,A,>>M;1IM<59B1@E=@,0*5E", { mmsi: "970113381", text: "SART TEST" }],
  ["!AIVDM,1,1,,A,>>M@rl1<59B1@E=@0000000,2*0D", { mmsi: "970210000", text: "SART TEST" }],
  ["!AIVDM,1,1,,A,>>QK2khE0U8:1@E=@0,4*52", { mmsi: "974570191", text: "EPIRB TEST", device: "EPIRB-AIS" }],
  ["!AIVDM,1,1,,A,1>MA2GOP000jHb@LBhAtsOwt1P00,0*72", { mmsi: "970211933", lat: 49.445665, lon: 11.00684 }],
])("reads and rewrites the published %s", (nmea, expected) => {
  expect(readSentences(nmea)).toMatchObject({ category: "test", ...expected });
  expect(writeSentences(sentenceBits(nmea), "A", 0)).toBe(nmea);
});

test("the frame check is CRC-16/X-25", () => {
  expect(frameCheck(Buffer.from("123456789"))).toBe(0x906e);
});

test.each([
  ["970000001", false, "AIS-SART", "distress"],
  ["972000001", true, "man overboard", "test"],
  ["974000001", false, "EPIRB-AIS", "distress"],
  ["971000001", false, null, null],
  ["097000001", false, null, null],
  ["366970000", true, null, null],
])("%s, test %p, is %p", (mmsi, isTest, device, category) => {
  expect(read(encodeAisPosition({ mmsi, test: isTest }))).toMatchObject({
    mmsi,
    device,
    category,
    lat: null,
    lon: null,
  });
});

test.each([
  ["2E1C010002FFBFF", "2E1C010002FFBFF"],
  ["HEX 2E1C010002FFBFF.", "2E1C010002FFBFF"],
  ["ID2E1C010002FFBFF", "2E1C010002FFBFF"],
  ["3EF23E3C5451D2A", "3EF23E3C543FDFF"],
  ["9934039823D000000000000", "9934039823D0000"],
  ["EPIRB ACTIVE", null],
])("an EPIRB's text %p names the beacon %p", (text, hexId) => {
  expect(read(encodeAisText({ mmsi: "974000001", text }))).toMatchObject({ text, hexId });
  expect(read(encodeAisText({ mmsi: "366000001", text })).hexId).toBeNull();
});

test.skipIf(lacksTool("gpsdecode"))(
  "gpsdecode agrees on positions in every quadrant, and on a text of three sentences",
  () => {
    const places = [
      [51.5, 0.25],
      [47.6, -122.3],
      [-33.9, 151.2],
      [-34.6, -58.4],
    ].map(([lat, lon]) => ({ lat, lon }));
    const text = "MOB ACTIVE ".repeat(12).trim();
    const messages = [
      ...places.map((place) => encodeAisPosition({ mmsi: "970000001", ...place })),
      encodeAisText({ mmsi: "972000002", text }),
    ];
    const sentences = messages.flatMap((bytes) => sentencesOf(bytes).split("\n"));
    expect(Math.max(...sentences.map(({ length }) => length))).toBeLessThanOrEqual(80);
    const { stdout } = Bun.spawnSync(["gpsdecode"], { stdin: Buffer.from(`${sentences.join("\r\n")}\r\n`) });
    expect(jsonLines(stdout.toString())).toMatchObject([
      ...places.map((place) => ({ ...place, status: 14 })),
      { mmsi: 972000002, text },
    ]);
    expect(messages.map(read)).toMatchObject([...places, { text }]);
  },
);

test("a damaged sentence is refused", () => {
  const nmea = sentencesOf(encodeAisText({ mmsi: "974000001", text: "EPIRB ACTIVE ".repeat(6) }));
  const damage = fc.tuple(fc.nat(nmea.length - 1), fc.string({ unit: "binary-ascii", maxLength: 1 }), fc.boolean());
  fc.assert(
    fc.property(damage, ([at, other, isCut]) => {
      const damaged = isCut ? nmea.slice(0, at) : nmea.slice(0, at) + other + nmea.slice(at + 1);
      fc.pre(damaged !== nmea);
      expect(readSentences(damaged)).toBeNull();
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("any bits give a report or none, and never an impossible one", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1, maxLength: 60, size: "max" }), (bytes) => {
      const report = read(bytes);
      expect(report === null || (/^\d{9}$/.test(report.mmsi) && Math.abs(report.lat) <= 90)).toBe(true);
    }),
    { seed: 2, numRuns: 1000 },
  );
});
