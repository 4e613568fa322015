import * as v from "valibot";
import { parseIsoTime } from "../recording/facts.ts";
import { type Field, field } from "./field.ts";
import type { Rule } from "./rule.ts";
import * as rules from "./rules.ts";

const utcTime: Rule<number> = {
  kind: "text",
  schema: v.pipe(
    rules.text.schema,
    v.transform((text) => (/\d:\d\d:\d\d/.test(text.slice(0, 19)) && parseIsoTime(text)?.utcMs) || Number.NaN),
    v.number("must be a UTC time with seconds, such as 2026-01-31T12:00:00.25Z"),
  ),
  write: (utcMs) => new Date(utcMs).toISOString(),
};

const downlinkMhz = rules.number(1000, 3000, "MHz");
const downlink: Rule<number> = {
  ...downlinkMhz,
  schema: v.pipe(
    downlinkMhz.schema,
    v.transform((mhz) => Math.round(1e6 * mhz)),
  ),
  write: (hertz) => String(hertz / 1e6),
};

export const SATELLITE_FIELDS: Field[] = [
  field("elements_file", "elementsPath", rules.text, {
    aliases: ["tle", "tle_file"],
    label: "Orbital elements file",
    help: "Two-line sets or an OMM, for passes and Doppler positions. They can also be pasted under More, Satellites.",
    example: '"metop-b.tle"',
  }),
  field("satellite", "satellite", rules.text, {
    label: "Satellite",
    help: "The one whose data stream is received, by name or catalogue number, if that file holds several.",
    example: '"METOP-B"',
  }),
  field("counter_zero", "counterZeroMs", utcTime, {
    aliases: ["counter_epoch"],
    label: "Counter's zero (UTC)",
    help: "When the satellite's counter read 0, to a tenth of a second. Left empty, a reference beacon's pass dates it.",
    example: '"2026-01-31T12:00:00.25Z"',
  }),
  field("reference_id", "referenceHexId", rules.hexId, {
    label: "Reference beacon's hex ID",
    help: "A beacon at a known place, besides those at Toulouse, Longyearbyen and Thule.",
    example: '"9C634E2AB509240"',
  }),
  field("reference_position", "referencePosition", rules.position, {
    label: "Reference beacon's position",
    help: "Where it stands. An error here moves every Doppler position.",
    example: '"43.5605, 1.4808"',
  }),
  field("alarm_radius_km", "alarmRadiusKm", rules.number(1, 20_000, "km"), {
    label: "Alarm radius (km)",
    help: "A beacon that is heard by satellite alarms only within this of the case, or inside the alarm area.",
    example: "300",
  }),
  field("alarm_area_file", "alarmAreaPath", rules.text, {
    label: "Alarm area file",
    help: "That area, as polygons in GeoJSON.",
    example: '"our-waters.geojson"',
  }),
  field("regions_file", "regionsPath", rules.text, {
    label: "Rescue regions file",
    help: "Named polygons in GeoJSON. Each alert then says whose region the beacon is in.",
    example: '"regions.geojson"',
  }),
  field("repeater_mhz", "repeaterHz", downlink, {
    label: "Repeater downlink (MHz)",
    help: "The frequency on which a satellite repeats 406.025 MHz. It needs a radio of its own.",
    example: "1544.185",
  }),
];
