import type { BeaconPicture } from "../beacon-picture.ts";
import type { HomerPicture } from "../homer-picture.ts";
import type { Picture } from "../picture.ts";
import type { UnreadPicture } from "../unread.ts";
import { frequencyOfTarget, frequencyTarget, TARGET } from "./events.ts";

/** Something to hunt: a beacon, a homer, or just a frequency. */
export interface Target {
  id: string;
  /** Where it really is heard, which for a homer may be well off its channel. Null in audio. */
  frequencyHz: number | null;
  beacon?: BeaconPicture;
  homer?: HomerPicture;
  unread?: UnreadPicture;
}

/** It sends bursts, and nothing between them. */
export const isPulsed = ({ beacon, unread }: Target): boolean => (beacon ?? unread) !== undefined;

/** What a homer of unknown frequency is taken to be on. */
export const MAIN_HOMER_HZ = 121_500_000;
// A touch on the waterfall, or a direction finder's channel, this near a known signal means that signal.
const SAME_SIGNAL_HZ = 2500;

export const homerTarget = ({ channelHz }: HomerPicture): string => frequencyTarget(channelHz ?? MAIN_HOMER_HZ);

/** Best to hunt first: one walks in on a homer, unless it has stopped. */
export function targetsOf({ homers, beacons, unread, carriers }: Picture): Target[] {
  const ofHomers = homers.map((homer) => ({ id: homerTarget(homer), frequencyHz: homer.frequencyHz, homer }));
  const ofBeacons = beacons
    .filter(({ category }) => category !== "system")
    .map((beacon) => ({ id: beacon.id, frequencyHz: (beacon.latestOwn ?? beacon.latest).frequencyHz, beacon }));
  const ofUnread = unread.flatMap((each) =>
    each.target ? { id: each.target, frequencyHz: each.frequencyHz, unread: each } : [],
  );
  const { on = [], off = [] } = Object.groupBy(ofHomers, ({ homer }) => (homer.ceased ? "off" : "on"));
  const ofCarriers = carriers.map(({ frequencyHz }) => ({ id: frequencyTarget(frequencyHz), frequencyHz }));
  const all = [...on, ...ofBeacons, ...ofUnread, ...ofCarriers, ...off];
  return all.filter(({ id }, index) => all.findIndex((each) => each.id === id) === index);
}

/** Null if the text could name no target. */
export function targetNamed(picture: Picture, id: string): Target | null {
  if (!TARGET.test(id)) return null;
  return targetsOf(picture).find((target) => target.id === id) ?? { id, frequencyHz: frequencyOfTarget(id) };
}

export function targetAt(picture: Picture, frequencyHz: number): string {
  const apartHz = (target: Target): number => Math.abs((target.frequencyHz ?? Infinity) - frequencyHz);
  const [nearest] = targetsOf(picture)
    .filter((target) => apartHz(target) <= SAME_SIGNAL_HZ)
    .sort((a, b) => apartHz(a) - apartHz(b));
  return nearest?.id ?? frequencyTarget(frequencyHz);
}
