import type { Context, Hono } from "hono";

export interface ServerEnv {
  Bindings: { /** The address that the request came from. */ peer: string };
}

export type App = Hono<ServerEnv>;
export type Visit = Context<ServerEnv>;

const LOOPBACK = /^(::1|(::ffff:)?127\.\d+\.\d+\.\d+)$/;
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-real-ip"];

/** Whether a request is from the case's own screen. One that a local proxy passed on is not. */
export function isKiosk(visit: Visit): boolean {
  return LOOPBACK.test(visit.env.peer) && PROXY_HEADERS.every((name) => visit.req.header(name) === undefined);
}

/** A posted form's text fields. */
export async function formOf(visit: Visit): Promise<Record<string, string>> {
  const body = await visit.req.parseBody().catch(() => ({}));
  return Object.fromEntries(
    Object.entries(body).filter((entry): entry is [string, string] => typeof entry[1] === "string"),
  );
}
