import type { Beacon } from "../../tracking/beacon.ts";
import { element, escapeXml, XML_DECLARATION } from "../xml.ts";
import { alertLines } from "./text.ts";

// Several missed bursts of the slowest beacon.
const STALE_AFTER_MS = 10 * 60_000;
// How Cursor-on-Target says that a height or an error is unknown.
const UNKNOWN = 9999999;

/** A beacon as a marker for ATAK. Only a real distress is an emergency. Null with no position or no UTC. */
export function cursorOnTarget(beacon: Beacon, station: string): string | null {
  const { located, latest, category, origin } = beacon.shown;
  const { time } = latest.event;
  if (!located || time === null) return null;
  const [{ fix }, id] = [located, latest.identity];
  const kind = origin === "real" ? category : origin;
  const callsign = escapeXml(`${kind.toUpperCase()} ${id}`);
  const [type, emergency] =
    kind === "distress"
      ? ["b-a-o-tbl", `<emergency type="911 Alert">${callsign}</emergency>`]
      : kind === "cancellation"
        ? ["b-a-o-can", `<emergency cancel="true">${callsign}</emergency>`]
        : ["a-n-G", ""];
  const stale = new Date(Date.parse(time) + STALE_AFTER_MS).toISOString();
  const times = `time="${time}" start="${located.event.time ?? time}" stale="${stale}"`;
  const remarks = alertLines(beacon, station).join("\n");
  return (
    `${XML_DECLARATION}<event version="2.0" uid="safet-${origin === "real" ? "" : `${origin}-`}${id}" type="${type}" how="m-g" ${times}` +
    `${origin === "real" ? "" : ` opex="e-${origin}"`}>` +
    `<point lat="${fix.lat.toFixed(6)}" lon="${fix.lon.toFixed(6)}" hae="${UNKNOWN}" ce="${fix.radiusM}" le="${UNKNOWN}"/>` +
    `<detail><contact callsign="${callsign}"/>${emergency}${element("remarks", remarks)}</detail></event>`
  );
}
