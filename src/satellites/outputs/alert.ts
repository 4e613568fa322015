import { coded } from "../../common/coded.ts";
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
import { factLines } from "../../words/events/description.ts";
import { megahertz } from "../../words/format.ts";
import { anglesWords } from "../../words/place.ts";
import { say } from "../../words/say.ts";
import type { DopplerCandidate } from "../doppler/resolve.ts";
import { isStored, type Sighting } from "../sightings/sighting.ts";
import { candidateWords, ellipseWords, passWarnings, passWords, stepDegOf, whichOf } from "../views/doppler-words.ts";

function heardWords(message: RepeatedMessage, storedS: number | null): string {
  if (storedS === null) return say("sightingAlert.unknownTime");
  return message.time === null && storedS > 0
    ? say("sightingAlert.before", { minutes: Math.round(storedS / 60) })
    : timeOf(message, -storedS);
}

function dopplerLines({ doppler, passes, reason }: Sighting): string[] {
  if (!doppler) return [say("sightingAlert.noDoppler", { reason })];
  const places = doppler.candidates.map((each, rank, all) => {
    const place = `${anglesWords(each, stepDegOf(each)).join(" ")} (${candidateWords(each, 0, [each])})`;
    return say("sightingAlert.doppler", { ...whichOf(each, rank, all), place, ellipse: ellipseWords(each) });
  });
  const passLines = passes.map((pass, at) =>
    [say("sightingAlert.pass", { number: at + 1, pass: passWords(pass) }), ...passWarnings(pass)].join(" "),
  );
  return [...places, say("sightingAlert.side", { side: doppler.side }), ...passLines];
}

function estimateOf(candidate: DopplerCandidate, rank: number, all: unknown[]): EstimatedPlace {
  const { lat, lon, ellipse } = candidate;
  const which = whichOf(candidate, rank, all);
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
export function sightingAlert(sighting: Sighting, ownStation: string): Alert {
  const { id, category, origin, latest, changed, fix, located, doppler, storedS } = sighting;
  const { signal, subject, alertName } = describe(latest);
  const route = latest.type === "burst" ? "repeater" : isStored(latest) ? "memory" : "live";
  // A webhook takes a new headline for news, as it is when a pass that is under way becomes a good one.
  const isMarginal = sighting.passes.every(({ quality }) => quality === "marginal");
  const by = doppler
    ? coded("sightingAlert.byDoppler", {
        signal,
        side: coded("doppler.side", { side: doppler.side, count: doppler.candidates.length }),
        isMarginal,
      })
    : coded("sightingAlert.signal", { signal, isPlaced: fix !== null });
  const position = [
    ...factLines(fix && located ? fixFacts(fix, located) : { position: say("alert.noneSent") }, "alert"),
    ...(located && located !== latest
      ? [say("sightingAlert.positionHeard", { when: heardWords(located, storedS.located) })]
      : []),
    ...dopplerLines(sighting),
  ];
  const [frequency, uplink] = [latest.frequencyHz, latest.uplinkHz ?? null].map((hz) => megahertz(hz, 4));
  const heard = [
    say("sightingAlert.route", { route }),
    say("sightingAlert.heard", { when: heardWords(latest, storedS.latest) }),
    say("sightingAlert.received", { when: timeOf(latest) }),
    ...(frequency ? [say("sightingAlert.frequency", { route, frequency })] : []),
    ...(uplink ? [say("sightingAlert.uplink", { uplink })] : []),
  ];
  const sentMs = located?.time && storedS.located !== null ? Date.parse(located.time) - 1000 * storedS.located : null;
  return {
    identity: id,
    identityKey: "hexId",
    search: latest.search,
    subject,
    category,
    origin,
    headline: headlineOf(sighting, by, alertName),
    ...messageLines(latest, heard, position),
    reporter: reporterOf(latest, ownStation),
    time: changed.time,
    fix: fix && { ...fix, time: sentMs ? new Date(sentMs).toISOString() : null },
    estimates: doppler?.candidates.map(estimateOf) ?? [],
    heardAt: null,
    beganUnplaced: false,
  };
}
