// What `safet check` says of a recording against the list. In a recording, whatever was heard counts as present.

import type { LiveHomer } from "../decoder/decoder.ts";
import { type Expected, namesBeacon, namesHomer } from "../signals/expected.ts";
import type { Crystal } from "../signals/sarsat/check/channels.ts";
import type { BeaconEvent } from "../tracking/events.ts";
import { claimOf, fixOf } from "../tracking/observation.ts";
import { findingsOf, type Verdict, verdictOf, worstOf } from "../tracking/roll-call/answer.ts";
import { frequencyWords, positionErrorWords } from "../views/roll-call/words.ts";
import { channelText } from "../words/measurement.ts";

interface Item {
  label: string;
  verdict: Verdict;
  detail: string;
}

export interface Comparison {
  verdict: Verdict;
  items: (Item & Pick<Expected, "name" | "id">)[];
}

interface Recorded {
  events: BeaconEvent[];
  homers: LiveHomer[];
  crystal: Crystal;
}

function beaconItems(expected: Expected, { events, crystal }: Recorded): Item[] {
  const { kind, id, frequencyHz } = expected;
  const alike = events.filter((event) => claimOf(event).channel.kind === kind);
  const byId = [...Map.groupBy(alike, (event) => claimOf(event).identity)];
  const [heardId, own = []] = byId.find(([each]) => namesBeacon(expected, each)) ?? [];
  const others = byId.map(([each]) => each).slice(0, 5);
  const identity: Item = heardId
    ? { label: "Beacon", verdict: "go", detail: `Heard ${heardId}.` }
    : others.length > 0
      ? { label: "Beacon", verdict: "no-go", detail: `Heard ${others.join(", ")}, expected ${id}.` }
      : { label: "Beacon", verdict: "waiting", detail: `${id || "A beacon"} was not heard.` };
  if (!heardId) return [identity];
  const heard = { frequencyHz: own[own.length - 1].frequencyHz, fix: own.map(fixOf).findLast(Boolean) ?? null };
  const { frequency, position } = findingsOf(expected, heard, crystal);
  const items = [identity];
  if (frequency !== undefined) {
    items.push({ label: "Frequency", verdict: verdictOf(frequency), detail: frequencyWords(frequency, frequencyHz) });
  }
  if (position !== undefined) {
    items.push({ label: "Position", verdict: verdictOf(position), detail: positionErrorWords(position) });
  }
  return items;
}

function homerItem(expected: Expected, { homers }: Recorded, list: readonly Expected[]): Item {
  const item = (verdict: Verdict, detail: string): Item => ({ label: "Homer", verdict, detail });
  const heardHz = homers.map(({ channelHz, frequencyHz }) => channelHz ?? frequencyHz);
  if (heardHz.some((hz) => namesHomer(expected, hz))) return item("go", `Sweeping on ${expected.id} MHz.`);
  if (heardHz.includes(null))
    return item("waiting", "A homer is sweeping, but this input does not show its frequency.");
  const otherHz = heardHz.find((hz) => !list.some((each) => namesHomer(each, hz)));
  if (otherHz) return item("no-go", `Sweeping on ${channelText(otherHz)}, expected ${expected.id} MHz.`);
  return item("waiting", `No homer was heard on ${expected.id} MHz.`);
}

/** Undefined where nothing was expected. */
export function compare(list: readonly Expected[], recorded: Recorded): Comparison | undefined {
  const items = list.flatMap((each) =>
    (each.kind === "homer" ? [homerItem(each, recorded, list)] : beaconItems(each, recorded)).map((item) => ({
      ...item,
      name: each.name,
      id: each.id,
    })),
  );
  return items.length > 0 ? { verdict: worstOf(items.map(({ verdict }) => verdict)), items } : undefined;
}

/** A recording is over, so that what is still awaited is missing. */
export function comparisonText({ verdict, items }: Comparison): string {
  const word = (each: Verdict): string => (each === "waiting" ? "NOT SHOWN" : each.toUpperCase());
  const lines = items.map(
    (item) =>
      `  ${item.name ? `${item.name}, ${item.label.toLowerCase()}` : item.label}: ${word(item.verdict)}. ${item.detail}`,
  );
  return [`Against the expected configuration: ${word(verdict)}`, ...lines, ""].join("\n");
}
