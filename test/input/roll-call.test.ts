import { expect, test } from "bun:test";
import { readRollCall } from "../../src/input/roll-call.ts";
import { CREW } from "../support/crew.ts";
import { NASA_HEX, NASA_ID } from "../support/reports.ts";

const SGB = CREW[0].id;
const inFives = (id) => id.match(/.{1,5}/g).join(" ");
const brief = (text) => readRollCall(text).map(({ name, kind, id }) => [name, kind, id]);

test.each([
  `name,id\nCapsule,${NASA_ID}\nCrew 1,${SGB}\nRaft,970123456\nHomer,121.65`,
  `Recovery list\n\nID;Name;Phone\n${NASA_ID};Capsule;555 0100\n${SGB};Crew 1;\n970123456,0;Raft;\n121,650;Homer;\n;;\n`,
  `| Who | Hex ID |\n|---|---|\n| Capsule | ${inFives(NASA_ID)} |\n| Crew 1 | ${SGB.toLowerCase()} |\n| Raft | 970 123 456 |\n| Homer | 121.65 MHz |`,
  `Capsule, ${NASA_HEX}\nCrew 1, ${SGB}\nRaft, 970123456\nHomer, 121,65\nRaft, 970123456`,
  `Capsule ${inFives(NASA_ID)}\nCrew 1 ${inFives(SGB)}\nRaft: 970123456\nHomer - 121.65 MHz`,
  `1. Capsule ${NASA_ID}\n2. Crew 1 ${SGB}\n3. Raft 970123456\n4. Homer 121.65`,
  `No\tDesignation\tHex\n1\tCapsule\t${NASA_ID}\n2\tCrew 1\t${SGB}\n3\tRaft\t970123456\n4\tHomer\t121.65`,
  `${NASA_ID} Capsule\n${SGB} Crew 1\n970123456, Raft\n121.65 Homer`,
  `name,id\nCapsule,2E1C0100024E533\nCrew 1,${SGB}\nRaft,"970,123,456"\nHomer,"121,65"`,
])("the same list from form %#", (text) => {
  expect(brief(text)).toEqual([
    ["Capsule", "beacon", NASA_ID],
    ["Crew 1", "beacon", SGB],
    ["Raft", "ais", "970123456"],
    ["Homer", "homer", "121.65"],
  ]);
});

test.each([
  `name,id,frequency,lat,lon\nCapsule,${NASA_ID},406.025,38.9989,-76.8411`,
  `Name;ID;Frequency (MHz);Latitude;;Longitude;\nCapsule;${NASA_ID};406,025;38,9989;N;76,8411;W`,
  `name,id,place,channel\nCapsule,${NASA_ID},"38.9989 N 76.8411 W",406025 kHz`,
  `Capsule, ${NASA_ID}, 406.025, 38.9989, -76.8411`,
  `Capsule ${NASA_ID} 406.025 MHz 38.9989 N 76.8411 W`,
])("a frequency and a place from form %#", (text) => {
  expect(readRollCall(text)).toMatchObject([
    { name: "Capsule", frequencyHz: 406_025_000, position: { lat: 38.9989, lon: -76.8411 } },
  ]);
});

test("a row may name a beacon, its AIS transmitter and its homer", () => {
  expect(brief(`Vessel,Hex ID,MMSI,Homer\nBoat 1,${NASA_ID},974001234,121.5`).map(([, kind]) => kind)).toEqual([
    "beacon",
    "ais",
    "homer",
  ]);
});

test.each([
  [`name,id\nCapsule,${NASA_ID}\nCrew 4,`, /Line 3: It has no ID/],
  [`Crew 4\nCapsule ${NASA_ID}`, /Line 1/],
  [`Crew 1 ${NASA_ID.slice(1)}`, /Line 1.*14 digits/],
  [`Capsule, ${NASA_ID.slice(1)}, 121.5`, /Line 1.*14 digits/],
  [`Capsule ${NASA_ID.slice(1)} 121.5`, /Line 1.*14 digits/],
  [`Capsule, ${NASA_ID.replace("0", "O")}`, /letter O/],
  ["name,id\nRaft,9.70123E+08", /spreadsheet has rounded/],
  ["Boat,366123456", /no distress device/],
  ["Capsule,406.025", /beacon's channel/],
  [`Crew 1,${SGB}\nCrew 2,${SGB.slice(0, 15)}`, /Line 2.*line 1 too/],
  ["A,121.5\nB,121.505", /cannot be told apart/],
  [`${"x".repeat(41)},${NASA_ID}`, /up to 40/],
  ["name,id\n", /names nothing/],
  [Array.from({ length: 101 }, (_, at) => `R,${970000000 + at}`).join("\n"), /up to 100/],
])("nobody is dropped in silence %#", (text, words) => {
  expect(() => readRollCall(text)).toThrow(words);
});
