import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { attempt } from "../../common/errors.ts";
import { Subscribers } from "../../common/subscribers.ts";
import { replaceFile } from "../../settings/replace-file.ts";
import { bootKey, sincePowerOn } from "./boot.ts";
import type { Clock, TimeSource } from "./clock.ts";
import { isPlausible, localTime } from "./local-time.ts";

/** Worst first. */
const SOURCES = ["phone", "rtc", "hand", "ntp", "gps"] as const;
// GPS sentences come up to a second late, which is no reason to date every event again.
const LEAST_CORRECTION_MS = 2000;
const LOOK_EVERY_MS = 5000;

const Saved = v.object({
  bootKey: v.string(),
  source: v.picklist(SOURCES),
  powerOnUtcMs: v.number(),
  /** The latest time that GPS or NTP gave, in any boot. */
  certainUtcMs: v.number(),
});

export interface ApplianceClockOptions {
  /** Where the time is kept for a restart within this boot: the log's folder. */
  folder: string;
  /** Stands for "/". */
  root?: string;
  boot?: Pick<Clock, "bootKey" | "monotonicS">;
}

/** A clock that doubts the system's date. It has no UTC until GPS, NTP, a clock chip, a phone or a person gives it one. */
export function applianceClock({
  folder,
  root,
  boot = { bootKey: bootKey(), monotonicS: sincePowerOn() },
}: ApplianceClockOptions): Clock {
  const path = join(folder, "clock.json");
  const listeners = new Subscribers();
  const saved = attempt(() => v.parse(Saved, JSON.parse(readFileSync(path, "utf8"))));
  let certainUtcMs = saved?.certainUtcMs ?? 0;
  let set = saved?.bootKey === boot.bootKey ? saved : null;

  function offer(offered: TimeSource, utcMs: number): void {
    const source = SOURCES.find((known) => known === offered);
    // A chip that is behind a time already seen has stopped or been reset.
    if (!source || !isPlausible(utcMs) || (source === "rtc" && utcMs < certainUtcMs)) return;
    const certain = source === "gps" || source === "ntp";
    const powerOnUtcMs = Math.round(utcMs - 1000 * boot.monotonicS());
    if (set) {
      const better = SOURCES.indexOf(source) > SOURCES.indexOf(set.source);
      const moved = source === set.source && Math.abs(powerOnUtcMs - set.powerOnUtcMs) >= LEAST_CORRECTION_MS;
      if (!better && !((certain || source === "hand") && moved)) return;
    }
    if (certain) certainUtcMs = utcMs;
    // Or else the next boot would not believe the chip that this sets.
    if (source === "hand") certainUtcMs = Math.min(certainUtcMs, utcMs);
    set = { bootKey: boot.bootKey, source, powerOnUtcMs, certainUtcMs };
    // Unsaved, the time holds for this run, and the log warns about the disk.
    attempt(() => replaceFile(path, JSON.stringify(set)));
    listeners.tell();
  }

  function look(): void {
    const time = localTime(root);
    if (time) offer(time.source, time.utcMs);
  }

  look();
  setInterval(look, LOOK_EVERY_MS).unref();
  return {
    ...boot,
    get source() {
      return set?.source ?? null;
    },
    utcMs: (monotonicS) => set && Math.round(set.powerOnUtcMs + 1000 * monotonicS),
    offer,
    onSet: (listener) => void listeners.add(listener),
  };
}
