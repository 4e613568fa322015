import { expect, test } from "bun:test";
import { readBearingTable } from "../../src/input/bearing-table.ts";
import { byTransmitter, unusedColumns } from "../../src/input/evidence.ts";
import { readSweepTable } from "../../src/input/sweep-table.ts";

const setsOf = (...tables) =>
  [...byTransmitter(tables.flatMap(readBearingTable))].map(([set, rows]) => `${set}: ${rows.length}`);
const headed = (heading, ...cells) =>
  [`lat;lon;bearing;${heading}`, ...cells.map((cell) => `1;2;3;${cell}`)].join("\n");

test.each([
  "Heure;Indicatif;Azimut;Incertitude;Signal;Lat_DD;Lon_DD;Lat_DMS;Lon_DMS;Nord;Azimut_geographique",
  "Time;Callsign;Azimuth;Uncertainty;Signal;Lat_DD;Lon_DD;Lat_DMS;Lon_DMS;North;True_azimuth",
])("SATER Map's %s gives true bearings, and none from a team that heard nothing", (heading) => {
  const row = (signal) => `03/05/2026 10:20:00;A;33;8;${signal};48.5;-3.25;48°30'00.0"N;3°15'00.0"W;magnetic;35.5`;
  expect(readBearingTable([heading, row("S9+10"), row("S0")].join("\n"))).toMatchObject([
    { bearing: { from: { lat: 48.5, lon: -3.25 }, bearingDeg: 35.5, sigmaDeg: 8 } },
    { leftOut: { coded: "table.notHeard" } },
  ]);
});

// On a zone's meridian, 4,982,950.4 m is 45° from the equator.
test.each([
  ["X,Easting,Northing,Zone,Azimuth\n1,500000,4982950.4,32T,7", 45],
  ["utm_x;utm_y;UTM zone;azimuth\n500 000;4 982 950,4;32 north;7", 45],
  ["x;y;zone;bearing\n5.00000E+05;4.982.950,4;32T;7", 45],
  ["x,y,zone,hemisphere,bearing\n500000,5017049.6,32,S,7", -45],
  ["Lat_DMS;Lon_DMS;Relèvement\n45°00'00.0\"N;9°00'00.0\"E;7", 45],
  ["Easting,Northing,Hemisphere,Lat,Lon,Bearing\n1,2,N,45,9,7", 45],
])("the place in %j is read", (table, lat) => {
  expect(readBearingTable(table)[0].bearing.from).toEqual({ lat: expect.closeTo(lat, 4), lon: expect.closeTo(9, 4) });
});

test.each([
  ["Easting,Northing,Azimuth\n500000,4982950,7", "Easting and Northing need their UTM zone. Add a column zone"],
  ["Easting,Northing,Zone,Azimuth\n500000,4982950,32,7", "such as 32 north"],
  ["Lat deg,Lat min,Lon deg,Lon min,Bearing\n45,30.2,9,12.5,7", "column of their own, Lat min"],
  ["lat,lon,Bearing (mag)\n1,2,3", "magnetic"],
  [headed("Azimuth", 4), "bearing and Azimuth"],
  ...["Direction (deg)", "DoA", "Array heading", "Relative bearing", "Gisement", "Declination"].map((heading) => [
    headed(heading, 4),
    `bearing and ${heading} are both angles`,
  ]),
])("%j is refused", (table, words) => expect(() => readBearingTable(table)).toThrow(words));

test.each([
  ["lat,lon,True bearing,Direction\n1,2,3,4", "Direction"],
  ["lat,lon,bearingDeg,heading\n1,2,3,4", "heading"],
  [headed("Direction", "NE"), "Direction"],
  [headed("Bearing error;Tag", "4;a"), "Bearing error"],
  [headed("set;Frequency", "a;121.5"), "Frequency"],
  [headed("Zone", "B"), "Zone"],
])("%j is read, but for its column %s", (table, unused) => {
  const rows = readBearingTable(table);
  expect([rows[0].bearing.bearingDeg, unusedColumns(rows)]).toEqual([3, [unused]]);
});

test.each([
  [[headed("Fréquence (MHz)", "121,5", "121.500 MHz", "121500", "243")], ["121.500: 3", "243.000: 1"]],
  [[headed("Beacon ID", "Fox 1", "fox1.", "Fox 2")], ["Fox 1: 2", "Fox 2: 1"]],
  [[headed("Animal;GID;Freq", "a;1;149", "a;2;149")], ["a 1: 1", "a 2: 1"]],
  [
    [headed("Target", "a"), headed("Transmitter", "b")],
    ["a: 1", "b: 1"],
  ],
  [[headed("Frequency", "121.5", ""), headed("Team", "a", "b")], ["null: 4"]],
  [[headed("set;Frequency", "a;121.5", "a;406.025")], ["a: 2"]],
])("the transmitters of %j are %j", (tables, sets) => expect(setsOf(...tables)).toEqual(sets));

test("a row that may be of either transmitter is refused", () => {
  expect(() => setsOf(headed("Tag", "a", "NA", "b"))).toThrow("Line 3 has no Tag");
});

test("sweeps are kept apart too", () => {
  const rows = readSweepTable("lat,lon,heading,level,tag\n1,2,3,-60,a\n1,2,3,-70,b");
  expect([...byTransmitter(rows).keys()]).toEqual(["a", "b"]);
});
