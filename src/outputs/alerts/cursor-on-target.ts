import type { Position } from "../../common/position.ts";
import { shifted } from "../../common/time.ts";
import { say } from "../../words/say.ts";
import { called } from "../names.ts";
import { element, escapeXml, XML_DECLARATION } from "../xml.ts";
import { type Alert, alertText, isEmergency } from "./alert.ts";

// Several missed bursts of the slowest beacon.
const STALE_AFTER_S = 600;
// How Cursor-on-Target says that a height or an error is unknown.
const UNKNOWN = 9999999;
// ATAK's own cancellations carry this point, and it is never drawn.
const NOWHERE = { lat: 0, lon: 0 };
const TYPES = { beacon: "a-n-G", station: "a-f-G-E-S", emergency: "b-a-o-tbl", cancel: "b-a-o-can" };

export interface Marker {
  uid: string;
  type: string;
  callsign: string;
  place: Position & { radiusM?: number };
  detail?: string;
}

function eventOf({ uid, type, callsign, place, detail = "" }: Marker, alert: Alert, time: string): string {
  const { origin, fix } = alert;
  const stale = shifted(time, STALE_AFTER_S);
  const { lat, lon, radiusM = UNKNOWN } = place;
  return (
    `${XML_DECLARATION}<event version="2.0" uid="${escapeXml(uid)}" type="${type}" how="m-g"` +
    ` time="${time}" start="${fix?.time ?? time}" stale="${stale}"${origin === "real" ? "" : ` opex="e-${origin}"`}>` +
    `<point lat="${lat.toFixed(6)}" lon="${lon.toFixed(6)}" hae="${UNKNOWN}" ce="${radiusM}" le="${UNKNOWN}"/>` +
    `<detail><contact callsign="${escapeXml(callsign)}"/>${detail}${element("remarks", alertText(alert))}</detail></event>`
  );
}

/** ATAK raises an emergency, and lets it be deleted, only if it links to a parent marker, whose name it then shows. */
function raised(marker: Marker): Marker[] {
  const parent = { ...marker, uid: `${marker.uid}-marker` };
  const link = `<link uid="${escapeXml(parent.uid)}" type="${parent.type}" relation="p-p"/>`;
  const detail = `${link}<emergency type="911 Alert">${escapeXml(marker.callsign)}</emergency>`;
  return [{ ...marker, type: TYPES.emergency, detail }, parent];
}

function cancelled({ uid, callsign }: Pick<Marker, "uid" | "callsign">, place: Position = NOWHERE): Marker {
  return {
    uid,
    callsign,
    type: TYPES.cancel,
    place,
    detail: `<emergency cancel="true">${escapeXml(callsign)}</emergency>`,
  };
}

/**
 * The events that tell ATAK of an alert. Only a real distress is an emergency. What has no position is marked at the
 * station that hears it, under another uid, which `wasUnplaced` takes back. An emergency that `replaces` one is sent after its cancellation.
 */
export function cursorOnTarget(
  alert: Alert,
  station: string,
  wasUnplaced = false,
  replaces = (_: Marker) => false,
): string[] {
  const { identity, identityKey, category, origin, fix, heardAt, time } = alert;
  const kind = origin === "real" ? category : origin;
  const name = `${say(`capitals.${kind}`)} ${called(identityKey === "homerMhz" ? say("cot.homer", { megahertz: identity }) : identity, alert.listedAs)}`;
  const id = `${origin === "real" ? "" : `${origin}-`}${identity}`;
  const own = { uid: `safet-${id}`, type: TYPES.beacon, callsign: name };
  const heard = {
    uid: `safet-heard-${station}-${id}`,
    type: TYPES.station,
    callsign: say("cot.heard", { station, name, ceased: alert.ceased === true }),
  };

  // The likeliest place bears the emergency, unless the beacon has sent one. The others lapse once they are ruled out.
  const estimated = (alert.estimates ?? []).map((place, rank) => ({
    uid: rank === 0 && !fix ? own.uid : `${own.uid}-${place.letter}`,
    type: TYPES.beacon,
    callsign: `${name} ${place.label}`,
    place,
  }));

  function markers(): Marker[] {
    if (kind === "cancellation")
      return [cancelled(own, fix ?? undefined), ...(alert.beganUnplaced ? [cancelled(heard)] : [])];
    const places = [...(fix ? [{ ...own, place: fix }] : []), ...estimated];
    const all = places.length === 0 && heardAt ? [{ ...heard, place: heardAt }] : places;
    if (all.length === 0 || !isEmergency(alert)) return all;
    const isNewlyPlaced = wasUnplaced && fix && estimated.length === 0;
    const replaced = replaces(all[0]) ? [cancelled(all[0])] : [];
    return [...replaced, ...raised(all[0]), ...all.slice(1), ...(isNewlyPlaced ? [cancelled(heard)] : [])];
  }
  return time === null ? [] : markers().map((marker) => eventOf(marker, alert, time));
}
