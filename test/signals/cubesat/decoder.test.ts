import { expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { bulletinsIn } from "../../../src/signals/cubesat/bulletin/find.ts";
import { burstIq, CARRIER_HZ, capXml, fragmentsOf, frameOf, hear, randomPacket } from "../../support/cubesat.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { readJsonLines, safet } from "../../support/safet.ts";

const ENVELOPE = Buffer.from("0401000700012d2524008c14000f0403", "hex");
const packets = [1, 2].map((seed) => randomPacket(new Random(seed)));
const frames = packets.map((packet) => frameOf(packet));
const hexes = (events) => events.map(({ hex }) => hex);

test.each([
  { offsetHz: -11_000 },
  { offsetHz: 0 },
  { offsetHz: 10_900, driftHzPerS: 160, bt: 0.5, clockPpm: -1000 },
  { offsetHz: 4000, rateHz: 250_000 },
])("frames at 14 dB are read, and measured, with %j", (options) => {
  const found = hear([burstIq(frames, { ebN0Db: 14, ...options })], options);
  expect(hexes(found)).toEqual(packets.map((packet) => packet.toHex()));
  expect(Math.abs(found[0].frequencyHz - CARRIER_HZ - options.offsetHz)).toBeLessThan(80);
  expect(Math.abs(found[0].cn0DbHz - 14 - 10 * Math.log10(4800))).toBeLessThan(1.5);
  expect(found[1].t - found[0].t).toBeCloseTo(0.43, 2);
});

test("the lengths of the runs of samples make no difference, and silence gives nothing", () => {
  const iq = burstIq(frames, { ebN0Db: 13, offsetHz: 3000 });
  const runs = Array.from({ length: Math.ceil(iq.length / 754) }, (_, n) => iq.subarray(754 * n, 754 * (n + 1)));
  const read = (found) => found.map(({ t, hex, corrected }) => [t.toFixed(3), hex, corrected]);
  expect(read(hear(runs))).toEqual(read(hear([iq])));
  expect(hear(runs)).toHaveLength(2);
  expect(hear([new Float32Array(96_000)])).toEqual([]);
});

test("a frame that is cut short does not hide the one that begins inside it", () => {
  expect(hexes(hear([burstIq([frames[0].slice(0, 600), frames[1]])]))).toEqual([packets[1].toHex()]);
});

test("an alert is found inside an envelope, but not with a fragment lost or its XML broken", () => {
  const sent = (xml) => fragmentsOf(Buffer.concat([ENVELOPE, Buffer.from(xml), ENVELOPE])).map((each) => frameOf(each));
  const bulletins = (some) => hear([burstIq(some)]).filter(({ type }) => type === "bulletin");
  expect(bulletins(sent(capXml()))).toMatchObject([{ identifier: "A1", headline: "River rising", via: "cubesat" }]);
  expect(bulletins(sent(capXml()).slice(1))).toEqual([]);
  expect(bulletins(sent(capXml().replace("</info>", "")))).toEqual([]);
});

test.each([
  ["Tsunami warning.\nGo to high ground.", "utf8"],
  ["Évacuez la côte, et ne revenez pas", "utf8"],
  ["Quittez la côte, et ne revenez pas", "latin1"],
  ["津波警報が発表されました", "utf8"],
])("the text %p is found whole in %s", (text, encoding) => {
  const [found] = bulletinsIn(Buffer.concat([ENVELOPE, Buffer.from(text, encoding), Buffer.alloc(99)]));
  expect(found).toMatchObject({ format: "text", info: [{ description: text }] });
});

test("telemetry is not text", () => {
  const random = new Random(3);
  const noise = Array.from({ length: 3000 }, (_, n) => randomPacket(random, 16 + (n % 200)));
  const named = ["UUUUUUUUUUUUUUUUUUUU", "T=21.5 V=7.9 I=120 RSSI=-97", "/flash/hk_000123.bin"].map((text) =>
    Buffer.from(text),
  );
  expect([...noise, ...named].flatMap(bulletinsIn)).toEqual([]);
});

test.skipIf(lacksShared("cubesat"))("the real recordings give every listed packet, and no bulletin", async () => {
  const listed = readJsonLines(sharedPath("cubesat/index.jsonl")).filter(({ answer }) => answer.frames);
  expect(listed.length).toBeGreaterThan(4);
  for (const { file, answer } of listed) {
    const events = (await safet(["scan", sharedPath(`cubesat/${file}`), "--signals", "cubesat", "--json"])).json();
    expect(events.filter(({ type }) => type !== "packet")).toEqual([]);
    for (const { hex, sync_at_s, csp } of answer.frames) {
      const event = events.find(({ t }) => Math.abs(t - sync_at_s) < 0.002);
      expect(event).toMatchObject({ hex, source: csp.src, destinationPort: csp.dport });
    }
  }
});
