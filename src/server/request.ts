import type { Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { DAY_MS, isoUtcMs } from "../common/time.ts";

export interface ServerEnv {
  Bindings: { /** The address that the request came from. */ peer: string };
}

export type App = Hono<ServerEnv>;
export type PageRequest = Context<ServerEnv>;
export type Typed = Record<string, string>;

const LOOPBACK = /^(::1|(::ffff:)?127\.\d+\.\d+\.\d+)$/;
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-real-ip"];

/** Whether a request is from the case's own screen. One that a local proxy passed on is not. */
export function isKiosk(visit: PageRequest): boolean {
  return LOOPBACK.test(visit.env.peer) && PROXY_HEADERS.every((name) => visit.req.header(name) === undefined);
}

/** A posted form's text fields. */
export async function formOf(visit: PageRequest): Promise<Typed> {
  const body = await visit.req.parseBody().catch(() => ({}));
  return Object.fromEntries(
    Object.entries(body).filter((entry): entry is [string, string] => typeof entry[1] === "string"),
  );
}

export function badRequest(message: string): HTTPException {
  return new HTTPException(400, { message });
}

export function notFound(message: string): HTTPException {
  return new HTTPException(404, { message });
}

/** A whole number from the query; undefined where it is absent or blank. */
export function wholeNumber(visit: PageRequest, name: string, most = Number.MAX_SAFE_INTEGER): number | undefined {
  const text = visit.req.query(name)?.trim();
  if (!text) return undefined;
  if (!/^\d+$/.test(text)) throw badRequest(`"${name}" must be a whole number, 0 or more.`);
  if (Number(text) > most) throw badRequest(`"${name}" is over the limit of ${most}. Ask for less at a time.`);
  return Number(text);
}

const FORM = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:[0-5]\d)?(\.\d{1,3})?)?\s*(?:Z|UTC)?$/i;

export const TIME_FORM_HINT = "must be a UTC date and time such as 2026-01-31 12:00";

/** The span of UTC that a typed time covers: a whole day, minute or second. Null if it is no such time. */
export function typedTime(text: string): { fromUtcMs: number; toUtcMs: number } | null {
  const [, date, minute, second, fraction = ""] = FORM.exec(text.trim()) ?? [];
  const fromUtcMs = isoUtcMs(`${date}T${minute ?? "00:00"}${second ?? ":00"}${fraction}Z`);
  if (fromUtcMs === null) return null;
  const spanMs = fraction ? 1 : second ? 1000 : minute ? 60_000 : DAY_MS;
  return { fromUtcMs, toUtcMs: fromUtcMs + spanMs - 1 };
}
