import { rangeAndBearing } from "../../common/position.ts";
import type { Settings } from "../../settings/settings.ts";
import { placeStamp } from "../../tracking/events.ts";
import { say } from "../../words/say.ts";
import { type Alert, alertText, isEmergency } from "../alerts/alert.ts";
import { type Output, type OutputContext, RETRY_MS, request } from "./output.ts";

declare module "../../log/memos.ts" {
  interface Memos {
    /** Each beacon's latest news, until the webhook has taken it. */
    "webhook queue": [key: string, alert: Alert][];
  }
}

// Each message wakes someone's phone, so a move is news only when it is this far, and this long after the last.
const NEWS = { movedM: 500, afterMs: 5 * 60_000 };
const LONGEST_WAIT_MS = 5 * 60_000;

function isNews(last: Alert | undefined, next: Alert): boolean {
  if (!last || next.news || !Bun.deepEquals(last.headline, next.headline) || last.ceased !== next.ceased) return true;
  if (!next.fix) return false;
  if (!last.fix || next.fix.radiusM < last.fix.radiusM / 2) return true;
  const soon = Date.parse(next.time ?? "") - Date.parse(last.time ?? "") < NEWS.afterMs;
  return !soon && rangeAndBearing(last.fix, next.fix).rangeM > Math.max(NEWS.movedM, next.fix.radiusM);
}

/** Of alerts with one key only the latest waits, so that "deaf" can never arrive after "recovered". */
function keyOf({ origin, identity, news }: Alert): string {
  return `${origin} ${news === "recovered" ? "deaf" : (news ?? identity)}`;
}

// Its `priority` is an object, and it refuses a number.
const MATTERMOST = /\/hooks\/[a-z\d]{26}\/?$/;
const DISCORD_LETTERS = 2000;

/** RFC 2047, since a header holds only ASCII. */
const headerText = (text: string): string =>
  /^[ -~]*$/.test(text) ? text : `=?UTF-8?B?${Buffer.from(text).toBase64()}?=`;

function bodyOf(alert: Alert, url: string, format: Settings["webhookFormat"], station: string): RequestInit {
  const { identity, identityKey, category, origin, time, headline, fix, heardAt, news } = alert;
  const message = alertText(alert);
  const isUrgent = isEmergency(alert) || (origin === "real" && (news === "deaf" || news === "unreadable"));
  // For ntfy.
  const headers = { Title: headerText(say(headline)), Priority: isUrgent ? "5" : "3" };
  const mattermost = MATTERMOST.test(new URL(url).pathname) && { priority: isUrgent ? "urgent" : "" };
  if (format === "text") return { headers: { ...headers, "Content-Type": "text/plain; charset=utf-8" }, body: message };
  const body = {
    // Gotify reads these three, Slack and Mattermost `text`, and Discord `content`. Text from the air must mention nobody.
    title: say(headline),
    message,
    // At its default of 0 a phone shows nothing.
    priority: mattermost || (isUrgent ? 8 : 4),
    text: message.replace(/[&<>]/g, Bun.escapeHTML).replaceAll("@", "@\u200b"),
    content: message.slice(0, DISCORD_LETTERS).toWellFormed(),
    allowed_mentions: { parse: [] },
    station,
    [identityKey]: identity,
    listedAs: alert.listedAs ?? undefined,
    news,
    category,
    origin,
    time,
    position: fix && { lat: fix.lat, lon: fix.lon, radiusM: fix.radiusM },
    ...(heardAt ? placeStamp(heardAt) : { stationPosition: null }),
  };
  return { headers: { ...headers, "Content-Type": "application/json" }, body: JSON.stringify(body) };
}

/** Posts what is news, and tries again until each beacon's latest has been taken, after a restart too. */
export function webhook({ webhookUrl, webhookFormat: format }: Settings, context: OutputContext): Output | null {
  const { station, report, log, retryMs = RETRY_MS } = context;
  const waiting = new Map(webhookUrl ? log.recall("webhook queue") : []);
  const told = new Map(waiting);
  const keep = (): void => log.remember("webhook queue", [...waiting]);
  if (!webhookUrl) {
    // It must not all be sent on the day that a webhook is set again.
    if (log.recall("webhook queue")?.length) keep();
    return null;
  }
  const url = webhookUrl;
  let [busy, closed, waitMs] = [false, false, retryMs];
  let retry: Timer | undefined;
  let sending: Alert | undefined;

  async function post(): Promise<void> {
    busy = true;
    for (const [key, alert] of waiting) {
      sending = alert;
      const failure = await request(url, { method: "POST", ...bodyOf(alert, url, format, station) });
      sending = undefined;
      if (closed) return;
      report(failure?.problem ?? null);
      waitMs = failure ? Math.min(LONGEST_WAIT_MS, 2 * waitMs) : retryMs / 2;
      const latest = waiting.get(key) as Alert;
      waiting.delete(key);
      // It goes to the back, so that one which is always refused does not hold up the others.
      if (failure || latest !== alert) waiting.set(key, latest);
      if (!failure) {
        keep();
        continue;
      }
      retry = setTimeout(post, Math.max(waitMs, failure.waitMs ?? 0));
      // Not even news may cut short a wait that the server asked for.
      if (failure.waitMs) return;
      break;
    }
    busy = false;
  }

  void post();
  return {
    takesNews: true,
    send(alert) {
      const key = keyOf(alert);
      const isQueued = waiting.has(key) && waiting.get(key) !== sending;
      if (!isQueued && !isNews(told.get(key), alert)) return;
      told.set(key, alert);
      waiting.set(key, alert);
      keep();
      if (busy) return;
      clearTimeout(retry);
      void post();
    },
    close() {
      closed = true;
      clearTimeout(retry);
    },
  };
}
