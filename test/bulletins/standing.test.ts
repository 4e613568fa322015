import { expect, test } from "bun:test";
import { isInArea, stateOf } from "../../src/bulletins/standing.ts";
import { stateWords } from "../../src/bulletins/words.ts";
import { readCap } from "../../src/signals/cubesat/bulletin/read-cap.ts";
import { cancelXml, capXml } from "../support/cubesat.ts";

const NOON_MS = Date.parse("2026-01-31T12:00:00Z");
const LATER = "2026-01-31T13:00:00+01:00";
const read = (xml) => (typeof xml === "string" ? readCap(Buffer.from(xml))[0] : xml);
const until = (...times) => capXml({ info: times.map((time) => `<expires>${time}</expires>`) });
const update = (parts) => cancelXml({ msgType: "Update", info: "<event>Flood</event>", ...parts });

test.each([
  ["a cancellation", [capXml(), cancelXml()], "cancelled, cancellation"],
  ["an update", [capXml(), update()], "superseded, in force"],
  [
    "a chain",
    [capXml(), update(), cancelXml({ identifier: "A3", references: "met@example.org,A2" })],
    "superseded, cancelled, cancellation",
  ],
  [
    "a reference with the wrong time",
    [capXml(), cancelXml({ references: `met@example.org,A1,${LATER}` })],
    "cancelled, cancellation",
  ],
  [
    "a cancellation that names only the first",
    [capXml(), update(), cancelXml({ identifier: "A3", sent: LATER })],
    "cancelled, cancelled, cancellation",
  ],
  [
    "a part cancelled as the rest is updated",
    [capXml(), update(), cancelXml({ identifier: "A3" })],
    "cancelled, in force, cancellation",
  ],
  ["another sender's identifier", [capXml({ sender: "other" }), cancelXml()], "in force, cancellation"],
  ["a test's cancellation", [capXml(), cancelXml({ status: "Test" })], "in force, cancellation"],
  ["a recording's cancellation", [capXml(), { ...read(cancelXml()), replayed: true }], "in force, cancellation"],
  ["a reply", [capXml(), cancelXml({ msgType: "Ack" })], "in force, reply"],
  ["an update that names itself", [update({ identifier: "A1" })], "in force"],
  ["the same one twice", [update({ identifier: "A1" }), update({ identifier: "A1" })], "in force, in force"],
  ["an identifier that is kept", [capXml(), capXml({ sent: LATER })], "superseded, in force"],
  ["a cancellation under the same identifier", [capXml(), cancelXml({ identifier: "A1" })], "cancelled, cancellation"],
  ["an identifier used again after its cancellation", [cancelXml(), capXml({ sent: LATER })], "cancellation, in force"],
  ["an update that has expired", [capXml(), update({ info: `<expires>${LATER}</expires>` })], "superseded, expired"],
  ["one part still in force", [until(LATER, "2026-01-31T12:00:01Z")], "in force"],
  ["an expiry with no zone", [until("2026-01-31T01:00:00")], "in force"],
  ["the same, a day old", [until("2026-01-30T12:00:00")], "expired"],
])("%s, in either order", (_, files, states) => {
  const all = files.map(read);
  for (const order of [all, all.toReversed()]) {
    expect(all.map((each) => stateOf(each, order, NOON_MS)).join(", ")).toBe(states);
  }
});

test("nothing expires while the time is not set", () => {
  expect(stateOf(read(until("2003-01-01T00:00:00Z")), [], null)).toBe("in force");
});

test("shapes that only one language has serve for all", () => {
  const info = ["<language>it</language><area/>", "<area><circle>42,12 50</circle></area>"];
  const places = [{ lat: 42, lon: 12 }, { lat: 45, lon: 12 }, null];
  expect(places.map((place) => isInArea(read(capXml({ info })).info, place))).toEqual([true, false, null]);
});

test("one that has not begun says so", () => {
  const { info } = read(capXml({ info: "<effective>2026-01-31T12:30:00Z</effective>" }));
  const words = [NOON_MS, NOON_MS + 3_600_000].map((nowMs) => stateWords("in force", info, nowMs));
  expect(words).toEqual(["Not yet in force", "In force"]);
});

test.each([
  [capXml({ sent: "2026-02-30T12:00:00-00:00" }), "sent"],
  [until("2026-01-31T12:00:00+25:00"), "expires"],
])("a time that cannot be is refused, and named", (xml, name) => {
  expect(() => read(xml)).toThrow(`its <${name}> is 2026`);
});
