import type { Log } from "../log/log.ts";
import type { Expected } from "../signals/sarsat/check/expected.ts";
import { type CheckReport, checkReport } from "../signals/sarsat/check/report.ts";
import { type CheckVerdict, checkVerdict } from "../signals/sarsat/check/verdict.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import type { Picture } from "../tracking/picture.ts";
import { isSatelliteMessage } from "../tracking/satellite/sighting.ts";

// Over an hour of bursts, and twice what the repetition limits need.
const CHECKED_EVENTS = 100;

/** The one report that a beacon's page, its card and go or no-go all rest on: of its latest search. */
export function beaconReport(log: Log, { id, latest }: BeaconPicture, expected: Expected): CheckReport {
  const events = log.events({ beacon: id }, CHECKED_EVENTS, "newest first");
  return checkReport(
    events.filter((event) => event.search === latest.search && !isSatelliteMessage(event)),
    expected,
  );
}

// By the latest burst, so that the log is read once for each and not at every redraw.
const known = new WeakMap<object, { count: number; expected: Expected; verdict: CheckVerdict }>();

function verdictOf(log: Log, beacon: BeaconPicture, expected: Expected): CheckVerdict | undefined {
  const { latestOwn, count } = beacon;
  if (latestOwn?.type !== "burst") return undefined;
  const earlier = known.get(latestOwn);
  if (earlier?.count === count && earlier.expected === expected) return earlier.verdict;
  const verdict = checkVerdict(beaconReport(log, beacon, expected), latestOwn);
  known.set(latestOwn, { count, expected, verdict });
  return verdict;
}

/** Gives a verdict to each self-test and, while anything is expected, to every beacon that this case heard. */
export function withVerdicts(picture: Picture, log: Log, expected: Expected): Picture {
  const isExpecting = Object.values(expected).some((part) => part !== null);
  const beacons = picture.beacons.map((beacon) =>
    isExpecting || beacon.category === "self-test" ? { ...beacon, verdict: verdictOf(log, beacon, expected) } : beacon,
  );
  return { ...picture, beacons };
}
