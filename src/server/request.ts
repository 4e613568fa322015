import type { Context, Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { type Code, coded, type Values } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { DAY_MS, isoUtcMs } from "../common/time.ts";
import { withIsoDate } from "../words/format.ts";

export interface ServerEnv {
  /** The address and port that the request came from. */
  Bindings: { peer: string; peerPort: number };
}

export type App = Hono<ServerEnv>;
export type PageRequest = Context<ServerEnv>;
export type Typed = Record<string, string>;

const LOOPBACK = /^(::1|(::ffff:)?127\.\d+\.\d+\.\d+)$/;
// As a URL has them. The last two are what a server on every network announces.
const OWN_HOST = /^(localhost\.?|127\.\d+\.\d+\.\d+|\[::1\]|0\.0\.0\.0|\[::\])$/;
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip", "via"];

export const isProxied = ({ req }: PageRequest): boolean =>
  PROXY_HEADERS.some((name) => req.header(name) !== undefined);

/** The name and port that the visitor asked for. */
export function hostOf(visit: PageRequest): URL | null {
  return URL.parse(`http://${visit.req.header("host") ?? new URL(visit.req.url).host}`);
}

/** Whether a request is from the case's own screen. One that a local proxy passed on has its header, or its name. */
export function isKiosk(visit: PageRequest): boolean {
  return LOOPBACK.test(visit.env.peer) && !isProxied(visit) && OWN_HOST.test(hostOf(visit)?.hostname ?? "");
}

/** Whether the browser will put the answer in place of its page. */
export const wantsPage = (visit: PageRequest): boolean => !!visit.req.header("accept")?.includes("text/html");

/** The headers of a file that browsers save. */
export function attachment(fileName: string, mediaType: string): Record<string, string> {
  const name = fileName.replace(/[^\w.+-]/g, "_");
  return { "Content-Type": mediaType, "Content-Disposition": `attachment; filename="${name}"` };
}

/** A posted form's text fields. */
export async function formOf(visit: PageRequest): Promise<Typed> {
  const body = await visit.req.parseBody().catch(() => ({}));
  return Object.fromEntries(
    Object.entries(body).filter((entry): entry is [string, string] => typeof entry[1] === "string"),
  );
}

/** A request that is turned down with a status of its own. Any other UserError is a 400. */
export class Refusal<C extends Code = Code> extends UserError {
  constructor(
    readonly status: ContentfulStatusCode,
    code: C,
    ...values: Values<C>
  ) {
    super(coded(code, ...values));
  }
}

/** A whole number from the query; undefined where it is absent or blank. */
export function wholeNumber(visit: PageRequest, name: string, most = Number.MAX_SAFE_INTEGER): number | undefined {
  const text = visit.req.query(name)?.trim();
  if (!text) return undefined;
  if (!/^\d+$/.test(text)) throw new UserError("request.notWhole", { name });
  if (Number(text) > most) throw new UserError("request.overLimit", { name, most });
  return Number(text);
}

const FORM = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:[0-5]\d)?(\.\d{1,3})?)?\s*(?:Z|UTC)?$/i;

/** The span of UTC that a typed time covers: a whole day, minute or second. Null if it is no such time. */
export function typedTime(text: string): { fromUtcMs: number; toUtcMs: number } | null {
  const [, date, minute, second, fraction = ""] = FORM.exec(withIsoDate(text.trim())) ?? [];
  const fromUtcMs = isoUtcMs(`${date}T${minute ?? "00:00"}${second ?? ":00"}${fraction}Z`);
  if (fromUtcMs === null) return null;
  const spanMs = fraction ? 1 : second ? 1000 : minute ? 60_000 : DAY_MS;
  return { fromUtcMs, toUtcMs: fromUtcMs + spanMs - 1 };
}
