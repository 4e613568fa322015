import type { Logbook } from "../log/logbook.ts";
import { type CheckReport, reportSinceFailure } from "../signals/sarsat/check/report.ts";
import { type CheckVerdict, checkVerdict } from "../signals/sarsat/check/verdict.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import { isRepeated } from "../tracking/observation.ts";
import type { Picture } from "../tracking/picture.ts";

// Over an hour of bursts, and twice what the repetition limits need.
const CHECKED_EVENTS = 100;

/** The one report that a beacon's page and its card rest on: of one search. */
export function beaconReport(logbook: Logbook, { id, latest }: BeaconPicture): CheckReport {
  const events = logbook.log.events({ beacon: id, search: latest.search }, CHECKED_EVENTS, "newest first");
  return reportSinceFailure(
    events.filter((event) => !isRepeated(event)),
    logbook.expected(),
    logbook.crystal,
  );
}

// By the latest burst, so that the log is read once for each and not at every redraw.
const known = new WeakMap<object, { count: number; asked: string; verdict: CheckVerdict }>();

function verdictOf(logbook: Logbook, beacon: BeaconPicture, asked: string): CheckVerdict | undefined {
  const { latestOwn, count } = beacon;
  if (latestOwn?.type !== "burst") return undefined;
  const earlier = known.get(latestOwn);
  if (earlier?.count === count && earlier.asked === asked) return earlier.verdict;
  const verdict = checkVerdict(beaconReport(logbook, beacon), latestOwn);
  known.set(latestOwn, { count, asked, verdict });
  return verdict;
}

/** Gives a verdict to each self-test and, while anything is expected, to every beacon that this case heard. */
export function withVerdicts(picture: Picture, logbook: Logbook): Picture {
  const asked = JSON.stringify(picture.rollCall.map(({ id, frequencyHz, position }) => [id, frequencyHz, position]));
  const isJudged = ({ category }: BeaconPicture): boolean => picture.rollCall.length > 0 || category === "self-test";
  const beacons = picture.beacons.map((each) =>
    isJudged(each) ? { ...each, verdict: verdictOf(logbook, each, asked) } : each,
  );
  return { ...picture, beacons };
}
