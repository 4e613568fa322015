import type { Fragment } from "./csp.ts";

/** About what a whole pass can carry. */
const MAX_MESSAGE_BYTES = 256 * 1024;
const MOST_OPEN = 8;
const LONGEST_PAUSE_S = 30;
const SETTLING_S = 3;

interface Open<Heard> {
  /** In order of arrival. None overlaps another. */
  fragments: Fragment[];
  latest: Heard;
}

const endOf = ({ offset, data }: Fragment): number => offset + data.length;
const isWhole = (fragments: Fragment[]): boolean =>
  fragments.reduce((sum, { data }) => sum + data.length, 0) === fragments[0].messageBytes;

/** Those at the end of the list that came in rising order. */
function lastRun(fragments: Fragment[]): Fragment[] {
  return fragments.slice(fragments.findLastIndex((each, n) => n === 0 || each.offset < endOf(fragments[n - 1])));
}

/**
 * Puts messages together. Fragments carry no message number, so one broadcast never fills the holes of another: half
 * of one alert and half of the next would make a third that nobody sent.
 */
export class Assembler<Heard extends { t: number }> {
  private readonly open = new Map<string, Open<Heard>>();

  /** `onMessage` is also given what came with the message's last fragment. */
  constructor(private readonly onMessage: (message: Uint8Array, latest: Heard) => void) {}

  add(route: string, fragment: Fragment, heard: Heard): void {
    if (fragment.messageBytes > MAX_MESSAGE_BYTES) return;
    const key = `${route} ${fragment.messageBytes}`;
    const before = this.open.get(key);
    const held = before && heard.t - before.latest.t <= LONGEST_PAUSE_S ? before.fragments : [];
    if (Bun.deepEquals(held.at(-1), fragment)) return;
    const isRepeat = held.some((each) => each.offset < endOf(fragment) && fragment.offset < endOf(each));
    const fragments = isRepeat ? lastRun([...held, fragment]) : [...held, fragment];
    this.open.delete(key);
    this.open.set(key, { fragments, latest: heard });
    if (isWhole(fragments) && lastRun(fragments).length === fragments.length) this.close(key);
    if (this.open.size > MOST_OPEN) this.close([...this.open.keys()][0]);
  }

  /** A message that came out of order may be the tail of one and the head of the next, until nothing follows it. */
  passTime(nowS: number): void {
    for (const [key, { fragments, latest }] of this.open) {
      if (nowS - latest.t > SETTLING_S && isWhole(fragments)) this.close(key);
    }
  }

  private close(key: string): void {
    const { fragments, latest } = this.open.get(key) as Open<Heard>;
    this.open.delete(key);
    if (!isWhole(fragments)) return;
    this.onMessage(Buffer.concat(fragments.toSorted((a, b) => a.offset - b.offset).map(({ data }) => data)), latest);
  }
}
