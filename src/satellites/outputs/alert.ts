import { degreesMinutes } from "../../common/format-position.ts";
import { megahertz } from "../../common/text.ts";
import { type Alert, fixLines, headlineOf, reporterOf } from "../../outputs/alerts/alert.ts";
import { labelled, timeOf } from "../../outputs/describe.ts";
import type { Lines } from "../../signals/event-type.ts";
import { beaconTypeOf } from "../../tracking/events.ts";
import { isStored, type SatelliteMessage, type Sighting } from "../sightings/sighting.ts";
import type { Sightings } from "../sightings/sightings.ts";
import {
  candidateWords,
  ellipseWords,
  letterOf,
  oddsWords,
  passWords,
  sideWords,
  stepDegOf,
} from "../views/doppler-words.ts";

const SIDE_NOTES = {
  ambiguous: "NOT RESOLVED. Another pass, or a position from the beacon, will settle it",
  resolved: "resolved",
  conflict: "CONFLICT. The passes and any position from the beacon do not all agree",
};

function heardWords(sightings: Sightings, message: SatelliteMessage): string {
  const storedS = sightings.storedS(message);
  if (storedS === null) return "not known; it may be hours old";
  return message.time === null && storedS > 0
    ? `${Math.round(storedS / 60)} min before it was received`
    : timeOf(message, -storedS);
}

function dopplerLines({ doppler, passes, reason }: Sighting): Lines {
  if (!doppler) return { "Doppler position": `none. ${reason}` };
  const places = doppler.candidates.map((each, rank, { length }) => {
    const place = `${degreesMinutes(each, stepDegOf(each)).join(" ")} (${candidateWords(each, 0, [each])})`;
    return length > 1
      ? [`Doppler position ${letterOf(rank)}`, `${place}, probability ${oddsWords(each)}, ${ellipseWords(each)}`]
      : ["Doppler position", `${place}, ${ellipseWords(each)}`];
  });
  return {
    ...Object.fromEntries(places),
    Ambiguity: SIDE_NOTES[doppler.side],
    ...Object.fromEntries(
      passes.map((pass, at) => [`Pass ${at + 1}`, [`${passWords(pass)}.`, ...pass.warnings].join(" ")]),
    ),
  };
}

/** The station's own place says nothing of such a beacon's, and is never given. */
export function sightingAlert(sightings: Sightings, sighting: Sighting, ownStation: string): Alert {
  const { id, category, origin, latest, changed, fix, located, doppler } = sighting;
  const { names, alert, alertName } = beaconTypeOf(latest);
  const [before, after] = alert(latest, []);
  const isRepeated = latest.type === "burst";
  // A webhook takes a new headline for news, as it is when a pass that is under way becomes a good one.
  const doubt = sighting.passes.every(({ quality }) => quality === "marginal") ? ", marginal" : "";
  const where = doppler ? sideWords(doppler) + doubt : fix ? "encoded position" : "no position";
  const lines = [
    `${headlineOf(sighting, alertName?.(latest))} (${names.signal} by satellite, ${where})`,
    ...labelled({
      [names.identity]: id,
      Route: `${isRepeated ? "a satellite's repeater" : isStored(latest) ? "a satellite's memory" : "a satellite's processor, live"}; the beacon may be far from this station`,
      "Heard by the satellite": heardWords(sightings, latest),
      Received: timeOf(latest),
      [isRepeated ? "Downlink frequency" : "Frequency at the satellite"]: megahertz(latest.frequencyHz, 4),
      "Stands for": megahertz(latest.uplinkHz ?? null, 4),
      ...before,
      ...(fix && located ? fixLines(fix, located) : { Position: "none sent" }),
      "Position heard": located && located !== latest ? heardWords(sightings, located) : null,
      ...dopplerLines(sighting),
      ...after,
      ...reporterOf(latest, ownStation),
    }),
  ];
  const storedS = located && sightings.storedS(located);
  const sentMs = located?.time && storedS !== null ? Date.parse(located.time) - 1000 * storedS : null;
  return {
    identity: id,
    identityKey: "hexId",
    search: latest.search,
    subject: names.subject,
    category,
    origin,
    lines,
    time: changed.time,
    fix: fix && { ...fix, time: sentMs ? new Date(sentMs).toISOString() : null },
    candidates: doppler?.candidates ?? [],
    heardAt: null,
    beganUnplaced: false,
  };
}
