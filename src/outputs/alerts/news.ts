// Alerts that name no beacon: of the station's own hearing, and of a beacon that cannot be read.
import { type Coded, coded, verbatim } from "../../common/coded.ts";
import type { Position } from "../../common/position.ts";
import { stationPlaceOf } from "../../tracking/events.ts";
import type { Unread } from "../../tracking/unread.ts";
import { factLines } from "../../words/events/description.ts";
import { dateAndTime } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { timeOf } from "../describe.ts";
import { type Alert, frequencyWords, headlineOf, heardFacts } from "./alert.ts";

/** What a station says of itself. */
export interface StationNews {
  news: Exclude<NonNullable<Alert["news"]>, "unreadable">;
  state: "starting" | "listening" | "deaf" | "off";
  /** Why it is deaf. */
  cause: Coded | null;
  time: string | null;
  stationPosition: Position | null;
}

// A program that reads every post as a beacon's finds all its keys, and no distress.
const NOBODY = {
  identity: "",
  identityKey: "hexId",
  search: 0,
  category: "system",
  fix: null,
  beganUnplaced: true,
} as const;

export function stationAlert({ news, state, cause, time, stationPosition }: StationNews, station: string): Alert {
  const headline = news === "heartbeat" ? coded("news.heartbeat", { state }) : coded(`news.${news}`);
  const details = [...(cause ? [say(cause)] : []), ...factLines({ time: time && dateAndTime(time) })];
  const said = { news, subject: headline, headline, details, reporter: verbatim(station) };
  return { ...NOBODY, ...said, origin: "real", time, heardAt: stationPosition };
}

export function unreadAlert({ origin, bursts }: Unread, station: string): Alert {
  const { event } = bursts[bursts.length - 1];
  const subject = coded("unread.name");
  const headline = origin === "real" ? coded("news.unreadable") : headlineOf({ category: "system", origin }, subject);
  const facts = { time: timeOf(event), frequency: frequencyWords(event.frequencyHz), ...heardFacts(event) };
  const said = { subject, headline, details: factLines(facts, "alert"), reporter: verbatim(station) };
  return { ...NOBODY, ...said, news: "unreadable", origin, time: event.time, heardAt: stationPlaceOf(event) };
}
