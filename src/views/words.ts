import type { Search } from "../log/search-record.ts";
import type { Category } from "../signals/event-type.ts";
import type { TimeSource } from "../station/clock/clock.ts";
import type { BeaconEvent } from "../tracking/events.ts";
import type { Moment } from "../tracking/moment.ts";
import type { Origin } from "../tracking/observation.ts";
import { describe } from "../words/events/describe.ts";

export const CATEGORY_WORDS: Record<Category, string> = {
  distress: "Distress",
  cancellation: "Cancellation",
  test: "Test",
  "self-test": "Self-test",
  system: "System beacon",
};

/** What is real needs no word. */
export const ORIGIN_WORDS: Record<Origin, string | null> = {
  real: null,
  drill: "Drill",
  replay: "Replay",
  training: "Training",
};

/** `Drill: Distress` */
export function withOrigin(origin: Origin, words: string): string {
  return origin === "real" ? words : `${ORIGIN_WORDS[origin]}: ${words}`;
}

export const TIME_SOURCE_WORDS: Record<TimeSource, string> = {
  system: "system clock",
  gps: "GPS",
  ntp: "NTP",
  rtc: "battery clock",
  phone: "a phone",
  recording: "the recording",
};

// Within this age a time of day can only mean the last one.
const DATE_NEEDED_AFTER_S = 6 * 3600;

const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, "0");

/** The parts that are known, in one line. */
export function joined(...parts: (string | null | undefined | false)[]): string {
  return parts.filter(Boolean).join(" · ");
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${Math.floor(seconds)} s`;
  if (seconds < 100 * 60) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 48 * 3600) return `${Math.floor(seconds / 3600)} h ${twoDigits((seconds / 60) % 60)}`;
  return `${Math.floor(seconds / 86_400)} days`;
}

export function stopwatch(seconds: number): string {
  return `${Math.floor(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
}

export function timeOfDay(time: string): string {
  return `${time.slice(11, 19)} UTC`;
}

export function dateAndTime(time: string): string {
  return `${time.slice(0, 10)} ${timeOfDay(time)}`;
}

/** When something happened, as exactly as is known. With `brief`, a recent moment goes without its date. */
export function when({ time, ageS, uptimeS }: Moment, brief = false): string {
  if (time === null) return uptimeS === null ? "time not set" : `power-on + ${stopwatch(Math.max(0, uptimeS))}`;
  return brief && ageS !== null && ageS < DATE_NEEDED_AFTER_S ? timeOfDay(time) : dateAndTime(time);
}

export function ago({ ageS }: Moment): string | null {
  return ageS === null ? null : `${duration(ageS)} ago`;
}

// From this many dB-Hz up. Decoding ends near 30, and a homer comes clear of the hiss near 50.
const LOUDNESS: [number, string][] = [
  [80, "very strong"],
  [60, "strong"],
  [45, "fair"],
  [35, "weak"],
];

export function loudness(cn0DbHz: number): string {
  return LOUDNESS.find(([leastDbHz]) => Math.round(cn0DbHz) >= leastDbHz)?.[1] ?? "faint";
}

/** `51 dB-Hz, fair` */
export function strength(cn0DbHz: number | null): string | null {
  return cn0DbHz === null ? null : `${cn0DbHz.toFixed(0)} dB-Hz, ${loudness(cn0DbHz)}`;
}

export function megabytes(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(0)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)} %`;
}

export function whose(event: BeaconEvent): string {
  return describe(event).whose;
}

/** What a distress is called, where its signal says more than that it is one. */
export function headlineOf(event: BeaconEvent): string | null {
  return (event.category === "distress" && describe(event).headline) || null;
}

export function beaconPath(id: string): string {
  return `/beacon/${encodeURIComponent(id)}`;
}

export function searchTitle({ id, name }: Search): string {
  return name ? `Search ${id}: ${name}` : `Search ${id}`;
}
