import { verbatim } from "../../common/coded.ts";
import { degreesMinutes } from "../../common/format-position.ts";
import { megahertz } from "../../common/text.ts";
import {
  type Alert,
  type EstimatedPlace,
  fixFacts,
  headlineOf,
  messageLines,
  reporterOf,
} from "../../outputs/alerts/alert.ts";
import { timeOf } from "../../outputs/describe.ts";
import type { RepeatedMessage } from "../../tracking/observation.ts";
import { describe } from "../../words/events/describe.ts";
import { factLines, labelled } from "../../words/events/description.ts";
import { say } from "../../words/say.ts";
import type { DopplerCandidate } from "../doppler/resolve.ts";
import { isStored, type Sighting } from "../sightings/sighting.ts";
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

function heardWords(sightings: Sightings, message: RepeatedMessage): string {
  const storedS = sightings.storedS(message);
  if (storedS === null) return "not known; it may be hours old";
  return message.time === null && storedS > 0
    ? `${Math.round(storedS / 60)} min before it was received`
    : timeOf(message, -storedS);
}

function dopplerLines({ doppler, passes, reason }: Sighting): Record<string, string> {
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

function estimateOf(candidate: DopplerCandidate, rank: number, { length }: unknown[]): EstimatedPlace {
  const { lat, lon, ellipse } = candidate;
  const which = { count: length, letter: letterOf(rank), odds: oddsWords(candidate) };
  return {
    lat,
    lon,
    radiusM: ellipse.majorM,
    letter: which.letter,
    name: say("doppler.name", which),
    label: say("doppler.label", which),
    description: say("doppler.description", { ...which, ellipse: ellipseWords(candidate) }),
  };
}

/** The station's own place says nothing of such a beacon's, and is never given. */
export function sightingAlert(sightings: Sightings, sighting: Sighting, ownStation: string): Alert {
  const { id, category, origin, latest, changed, fix, located, doppler } = sighting;
  const { signal, subject, alertName } = describe(latest);
  const isRepeated = latest.type === "burst";
  // A webhook takes a new headline for news, as it is when a pass that is under way becomes a good one.
  const doubt = sighting.passes.every(({ quality }) => quality === "marginal") ? ", marginal" : "";
  const where = doppler ? sideWords(doppler) + doubt : fix ? "encoded position" : "no position";
  const position = [
    ...factLines(fix && located ? fixFacts(fix, located) : { position: say("alert.noneSent") }),
    ...labelled({
      "Position heard": located && located !== latest ? heardWords(sightings, located) : null,
      ...dopplerLines(sighting),
    }),
  ];
  const details = [
    ...labelled({
      Route: `${isRepeated ? "a satellite's repeater" : isStored(latest) ? "a satellite's memory" : "a satellite's processor, live"}; the beacon may be far from this station`,
      "Heard by the satellite": heardWords(sightings, latest),
      Received: timeOf(latest),
      [isRepeated ? "Downlink frequency" : "Frequency at the satellite"]: megahertz(latest.frequencyHz, 4),
      "Stands for": megahertz(latest.uplinkHz ?? null, 4),
    }),
    ...messageLines(latest, position),
  ];
  const storedS = located && sightings.storedS(located);
  const sentMs = located?.time && storedS !== null ? Date.parse(located.time) - 1000 * storedS : null;
  return {
    identity: id,
    identityKey: "hexId",
    search: latest.search,
    subject,
    category,
    origin,
    headline: headlineOf(sighting, verbatim(`${say(signal)} by satellite, ${where}`), alertName),
    details,
    reporter: reporterOf(latest, ownStation),
    time: changed.time,
    fix: fix && { ...fix, time: sentMs ? new Date(sentMs).toISOString() : null },
    estimates: doppler?.candidates.map(estimateOf) ?? [],
    heardAt: null,
    beganUnplaced: false,
  };
}
