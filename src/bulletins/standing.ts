// What a set of bulletins amounts to, in whatever order they came.
import type { Position } from "../common/position.ts";
import { holds } from "../signals/cubesat/bulletin/area.ts";
import { type Bulletin, type Info, type Reference, utcMsOf } from "../signals/cubesat/bulletin/bulletin.ts";

/** `cancellation` and `reply` speak of other bulletins, and warn of nothing themselves. */
export type BulletinState = "in force" | "cancelled" | "superseded" | "expired" | "cancellation" | "reply";

type Known = Bulletin & { drill?: true; replayed?: true };

// Where a time of expiry names no zone, it is taken in the one where it comes last.
const LAST_ZONE = "-12:00";

const isReal = ({ drill, replayed }: Known): boolean => !drill && !replayed;

/** The same for each hearing of one message. */
export function keyOf(bulletin: Known): string {
  const { sender, identifier, sent, status, msgType, format, info } = bulletin;
  const names = [
    isReal(bulletin),
    sender,
    identifier,
    sent,
    status,
    msgType,
    format === "text" && info[0]?.description,
  ];
  return Bun.SHA256.hash(JSON.stringify(names), "hex").slice(0, 16);
}

/** Whether one message takes another's place. A test, a drill or a recording never ends what is real. */
function ends(later: Known, earlier: Known): boolean {
  if (later === earlier || later.format === "text" || earlier.format === "text") return false;
  if ((earlier.status === "Actual" && later.status !== "Actual") || (isReal(earlier) && !isReal(later))) return false;
  const earlierMs = (): number => utcMsOf(earlier.sent, "Z") ?? 0;
  const aheadMs = (): number => (utcMsOf(later.sent, "Z") ?? Infinity) - earlierMs();
  // Some agencies keep one identifier through all of an alert's life.
  if (later.identifier === earlier.identifier && later.sender === earlier.sender) {
    const rank = ({ msgType }: Known): number => ["Alert", "Update", "Cancel"].indexOf(msgType ?? "Alert");
    return rank(later) >= 0 && (aheadMs() || rank(later) - rank(earlier)) > 0;
  }
  if (later.msgType !== "Update" && later.msgType !== "Cancel") return false;
  // A cancellation may name only the first alert, and not the updates since.
  const isShared = (named: Reference): boolean =>
    earlier.references.some(({ sender, identifier }) => sender === named.sender && identifier === named.identifier);
  const isOneChain = later.msgType === "Cancel" && earlier.msgType === "Update" && later.references.some(isShared);
  if (isOneChain && aheadMs() > 0) return true;
  // A reference often has its target's time wrong, so that counts only where the target seems the newer.
  return later.references.some(
    ({ sender, identifier, sent }) =>
      identifier === earlier.identifier &&
      sender.toLowerCase() === (earlier.sender ?? "").toLowerCase() &&
      (aheadMs() >= 0 || utcMsOf(sent, "Z") === earlierMs()),
  );
}

/** A cancellation that names nothing here, or that has no power over what it names. */
export const endsNothing = (bulletin: Known, all: readonly Known[]): boolean =>
  bulletin.msgType === "Cancel" && !all.some((other) => other.msgType !== "Cancel" && ends(bulletin, other));

/** While the time is not set, nothing is known to have expired. */
function hasExpired({ expires, ends }: Info, nowUtcMs: number | null): boolean {
  const timesMs = [expires, ends ?? null].flatMap((time) => utcMsOf(time, LAST_ZONE) ?? []);
  return nowUtcMs !== null && timesMs.length > 0 && Math.max(...timesMs) <= nowUtcMs;
}

/** The parts that have not expired or, when all have, all of them. */
export function currentInfo({ info }: Bulletin, nowUtcMs: number | null): Info[] {
  const current = info.filter((each) => !hasExpired(each, nowUtcMs));
  return current.length > 0 ? current : info;
}

export function stateOf(bulletin: Known, all: readonly Known[], nowUtcMs: number | null): BulletinState {
  const { msgType, info } = bulletin;
  if (msgType === "Cancel") return "cancellation";
  if (msgType === "Ack" || msgType === "Error") return "reply";
  const enders = all.filter((other) => ends(other, bulletin));
  if (enders.length > 0) return enders.some((other) => other.msgType === "Cancel") ? "cancelled" : "superseded";
  return info.length > 0 && info.every((each) => hasExpired(each, nowUtcMs)) ? "expired" : "in force";
}

/** Null where that cannot be told: with no place, or an area that is given only by name, code or point. */
export function isInArea(info: readonly Info[], place: Position | null): boolean | null {
  if (!place) return null;
  if (info.some(({ areas }) => areas.some((area) => holds(area, place)))) return true;
  // Often only one language carries the shapes.
  const isDrawn = ({ areas }: Info): boolean => areas.length > 0 && areas.every(({ drawn }) => drawn);
  return [...Map.groupBy(info, ({ language }) => language).values()].some((own) => own.every(isDrawn)) ? false : null;
}
