import { expect, test } from "bun:test";
import fc from "fast-check";
import { hexToBits } from "../../../src/common/bits.ts";
import { verbatim } from "../../../src/common/coded.ts";
import { readIncoming } from "../../../src/outputs/relay/incoming.ts";
import { encodeAisText } from "../../../src/signals/ais/message/encode.ts";
import { readSentences, writeSentences } from "../../../src/signals/ais/message/nmea.ts";
import { encodeSgb } from "../../../src/signals/sarsat/sgb/message/encode.ts";
import { publicJson, say } from "../../../src/words/say.ts";
import { aisAt, burstAt, homerAt, logbookWith, NASA_HEX, NASA_ID, POWER_ON_UTC_MS } from "../../support/reports.ts";

const NOW_MS = POWER_ON_UTC_MS + 60_000;
const sent = logbookWith([
  burstAt(1),
  burstAt(2, NASA_HEX.slice(0, 28), { complete: false }),
  burstAt(3, encodeSgb({ countryCode: 366, serial: 1, lat: -1.5, lon: 2.5 })),
  homerAt(4, "on"),
  aisAt(5, readSentences("!AIVDM,1,1,,A,1>MA2GOP000jHb@LBhAtsOwt1P00,0*72")),
  { type: "radio", t: 6, state: "lost", radio: "rtlsdr", detail: verbatim("Unplugged.") },
  burstAt(7, "FFFE2F4C972107FA007CEA520F40", { complete: false, withheld: true }),
]).log.events({}, 9);
const logId = "0123456789abcdef";
const read = (event, topic = "safet/boat/events") => readIncoming(topic, publicJson({ logId, ...event }), NOW_MS);

test.each(sent)(
  "takes another station's $type as it was logged there, and gives programs its order as `sender`",
  (whole) => {
    const { id, search, boot, monotonicS, ...event } = whole;
    const order = { logId, boot, count: id, monotonicS };
    const taken = read(whole).event;
    expect(taken).toEqual({ ...event, station: "boat", stationOrder: order });
    expect(JSON.parse(publicJson(taken))).toEqual({ ...JSON.parse(publicJson(event)), station: "boat", sender: order });
  },
);

test.each([
  ["a position that is not in the message", { lat: 10 }, "differs"],
  ["another ID", { hexId: "ADCD00800440401" }, "differs"],
  ["a failed code", { hex: `${NASA_HEX.slice(0, 33)}FFF` }, "differs"],
  ["another station's name", { station: "shore" }, "speaking for another"],
  ["markup for hex", { hex: "<script>" }, "bad hex"],
  ["a station off the globe", { stationPosition: { lat: 91, lon: 0 } }, "bad stationPosition.lat"],
  ["an event that does not name its log", { logId: undefined }, "bad logId"],
  ["an event with no place in that log", { id: "seven" }, "bad id"],
  ["an event with no uid", { uid: undefined }, "bad uid"],
  ["a flood", { padding: "x".repeat(20_000) }, "bytes"],
])("refuses %s", (_what, change, cause) => expect(say(read({ ...sent[0], ...change }).refusal)).toContain(cause));

test("believes no claim that the message itself settles, and no time from the future", () => {
  const { event } = read({
    ...sent[0],
    category: "distress",
    country: "<b>",
    time: "2099-01-01T00:00:00Z",
    capture: "../x",
  });
  expect(event).toMatchObject({ category: "test", country: "USA", time: null });
  expect(event).not.toHaveProperty("capture");
  expect(say(read(sent[0], "safet/<b>/events").refusal)).toContain("station name");
});

test("whatever passes can be logged and pictured", () => {
  const logbook = logbookWith([]);
  const keys = fc.constantFrom(...new Set(sent.flatMap(Object.keys)));
  const survives = fc.property(
    fc.constantFrom(...sent),
    keys,
    fc.jsonValue({ maxDepth: 1 }),
    fc.uuid(),
    (event, key, value, uid) => {
      const incoming = read({ ...event, uid, [key]: value });
      if (incoming.event) logbook.acceptRelayed([incoming.event]);
      logbook.picture(null);
    },
  );
  fc.assert(survives, { seed: 3, numRuns: 400 });
  expect(logbook.log.count({})).toBeWithin(40, 360);
});

test("an AIS text that is only an ID stays the test that its hearer knew it to be, and no other distress does", () => {
  const category = (text) => {
    const nmea = writeSentences(
      hexToBits(Buffer.from(encodeAisText({ mmsi: "974570191", text })).toString("hex")),
      "A",
      0,
    );
    const [event] = logbookWith([aisAt(1, readSentences(nmea))]).log.events({}, 1);
    return read({ ...event, category: "test" }).event.category;
  };
  expect([category(NASA_ID), category("EPIRB ACTIVE")]).toEqual(["test", "distress"]);
});
