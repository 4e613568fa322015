import type { BeaconPicture } from "../beacon-picture.ts";
import type { HomerPicture } from "../homer-picture.ts";
import type { Picture } from "../picture.ts";
import type { UnreadPicture } from "../unread.ts";
import { frequencyOfTarget, frequencyTarget, TARGET } from "./events.ts";
import { type Line, nearest } from "./lines.ts";

/** Something to hunt: a beacon, a homer, or just a frequency. */
export interface Target {
  id: string;
  /** Where it really is heard, which for a homer may be well off its channel. Null in audio. */
  frequencyHz: number | null;
  beacon?: BeaconPicture;
  /** Only for the one on its channel that the decoder tells of now. Another has just `channelHz`. */
  homer?: HomerPicture;
  channelHz?: number;
  unread?: UnreadPicture;
}

/** It sends bursts, and nothing between them. */
export const isPulsed = ({ beacon, unread }: Target): boolean => (beacon ?? unread) !== undefined;

/** What a homer of unknown frequency is taken to be on. */
export const MAIN_HOMER_HZ = 121_500_000;

/** What a hunt calls the homer that is heard there. */
export function homerTarget(lines: readonly Line[], channelHz: number | null, frequencyHz: number | null): string {
  const onChannel = lines.filter((line) => line.channelHz === channelHz);
  const line = frequencyHz === null ? undefined : nearest(onChannel, frequencyHz, Infinity);
  return line?.id ?? frequencyTarget(channelHz ?? MAIN_HOMER_HZ);
}

const byName = (id: string): Target => ({ id, frequencyHz: frequencyOfTarget(id) });

/** Best to hunt first: one walks in on a homer, unless it has stopped. */
export function targetsOf({ homers, beacons, unread, carriers, lines, hunts }: Picture): Target[] {
  const ofHomers = homers.map((homer) => ({ id: homer.target, frequencyHz: homer.frequencyHz, homer }));
  const ofBeacons = beacons
    .filter(({ category }) => category !== "system")
    .map((beacon) => ({ id: beacon.id, frequencyHz: (beacon.latestOwn ?? beacon.latest).frequencyHz, beacon }));
  const ofUnread = unread.flatMap((each) =>
    each.target ? { id: each.target, frequencyHz: each.frequencyHz, unread: each } : [],
  );
  const { on = [], off = [] } = Object.groupBy(ofHomers, ({ homer }) => (homer.ceased ? "off" : "on"));
  const ofCarriers = carriers.map(({ frequencyHz }) => ({
    id: nearest(lines, frequencyHz)?.id ?? frequencyTarget(frequencyHz),
    frequencyHz,
  }));
  // Another case's drill must add no button to a real search.
  const hunted = hunts.flatMap(({ origin, targets }) => (origin === "drill" ? [] : targets));
  const ofLines = lines.filter(({ id, channelHz, picked }) => channelHz || picked || hunted.includes(id));
  const all = [...on, ...ofBeacons, ...ofUnread, ...ofCarriers, ...off, ...ofLines, ...hunted.map(byName)];
  return all.filter(({ id }, index) => all.findIndex((each) => each.id === id) === index);
}

/** Null if the text could name no target. */
export function targetNamed(picture: Picture, id: string): Target | null {
  if (!TARGET.test(id)) return null;
  const named = (each: Target): boolean => each.id === id;
  return targetsOf(picture).find(named) ?? picture.lines.find(named) ?? byName(id);
}

/** What a touch on the waterfall, or a direction finder's channel, means. */
export function targetAt(picture: Picture, frequencyHz: number): string {
  const known = nearest(targetsOf(picture), frequencyHz) ?? nearest(picture.lines, frequencyHz);
  return known?.id ?? frequencyTarget(frequencyHz);
}
