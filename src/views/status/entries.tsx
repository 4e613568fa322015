import type { Child } from "hono/jsx";
import type { Status } from "../../station/status.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import { compareText } from "../../tracking/order.ts";
import { VIEW_PLUGINS } from "../plugin.ts";
import { BeaconCard } from "./beacon-card.tsx";
import { HomerCard } from "./homer-card.tsx";
import { BeaconRow, HomerRow } from "./rows.tsx";
import { UnreadCard, UnreadRow } from "./unread-card.tsx";

/** One signal, as a card and as a row. */
export interface Entry {
  /** Lower is more urgent, and under 1 is a distress. */
  rank: number;
  /** The picture that it is drawn from, if it was heard here or by another case. */
  of?: BeaconPicture | HomerPicture;
  /** How many beacons it stands for, if it is not drawn from such a picture. */
  count?: number;
  card: Child;
  row: Child;
}

export const HOMER_RANK = 2;

export const isDistress = ({ rank }: Entry): boolean => rank < 1;

function rankOf({ category, origin }: BeaconPicture): number {
  if (category === "distress") return origin === "real" ? 0 : 0.75;
  return category === "self-test" || category === "system" ? 3 : 1;
}

/** Most urgent first and then as they were first heard, so that no burst moves a row. */
export function entriesOf(status: Status): Entry[] {
  const sinceS = ({ firstHeard }: BeaconPicture): number => firstHeard.ageS ?? Number.MAX_VALUE;
  const beacons = status.signals.beacons
    .toSorted((a, b) => sinceS(b) - sinceS(a) || compareText(a.id, b.id))
    .map((beacon) => ({
      rank: rankOf(beacon),
      of: beacon,
      card: <BeaconCard beacon={beacon} status={status} />,
      row: <BeaconRow beacon={beacon} status={status} />,
    }));
  const homers = status.signals.homers.map((homer) => ({
    rank: HOMER_RANK,
    of: homer,
    card: <HomerCard homer={homer} status={status} />,
    row: <HomerRow homer={homer} status={status} />,
  }));
  const unread = status.signals.unread.map((each) => ({
    // Like a homer, it may be a distress, and can only be hunted.
    rank: HOMER_RANK,
    count: 1,
    card: <UnreadCard unread={each} />,
    row: <UnreadRow unread={each} />,
  }));
  return [...beacons, ...unread, ...homers, ...VIEW_PLUGINS.flatMap(({ entries }) => entries?.(status) ?? [])].sort(
    (a, b) => a.rank - b.rank,
  );
}
