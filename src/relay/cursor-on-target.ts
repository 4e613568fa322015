import { alertLines } from "../export/alert-text.ts";
import { element, escapeXml, XML_DECLARATION } from "../export/xml.ts";
import { cellRadiusM } from "../geo/range.ts";
import type { BeaconPicture } from "../watch/beacon-picture.ts";

// Several missed bursts of the slowest beacon.
const STALE_AFTER_MS = 10 * 60_000;
// How Cursor-on-Target says that a height or an error is unknown.
const UNKNOWN = 9999999;

/** A beacon as a marker for ATAK. Only a real distress is an emergency. Null with no position or no UTC. */
export function cursorOnTarget(beacon: BeaconPicture, station: string): string | null {
  const { fix, latest, category, id } = beacon;
  if (!fix || latest.time === null) return null;
  const kind = latest.drill ? "drill" : category;
  const callsign = escapeXml(`${kind.toUpperCase()} ${id}`);
  const [type, emergency] =
    kind === "distress"
      ? ["b-a-o-tbl", `<emergency type="911 Alert">${callsign}</emergency>`]
      : kind === "cancellation"
        ? ["b-a-o-can", `<emergency cancel="true">${callsign}</emergency>`]
        : ["a-n-G", ""];
  const stale = new Date(Date.parse(latest.time) + STALE_AFTER_MS).toISOString();
  const times = `time="${latest.time}" start="${fix.heard.time ?? latest.time}" stale="${stale}"`;
  const errorM = Math.ceil(cellRadiusM(fix, fix.resolutionDeg));
  const remarks = alertLines({ event: latest, category, located: beacon.located }, station).join("\n");
  return (
    `${XML_DECLARATION}<event version="2.0" uid="safet-${latest.drill ? "drill-" : ""}${id}" type="${type}" how="m-g" ${times}` +
    `${latest.drill ? ' opex="e-drill"' : ""}>` +
    `<point lat="${fix.lat.toFixed(6)}" lon="${fix.lon.toFixed(6)}" hae="${UNKNOWN}" ce="${errorM}" le="${UNKNOWN}"/>` +
    `<detail><contact callsign="${callsign}"/>${emergency}${element("remarks", remarks)}</detail></event>`
  );
}
