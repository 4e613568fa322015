import { HTTPException } from "hono/http-exception";
import type { Visit } from "./visitor.ts";

export function badRequest(message: string): HTTPException {
  return new HTTPException(400, { message });
}

export function notFound(message: string): HTTPException {
  return new HTTPException(404, { message });
}

/** A whole number from the query; undefined where it is absent or blank. */
export function wholeNumber(visit: Visit, name: string, most = Number.MAX_SAFE_INTEGER): number | undefined {
  const text = visit.req.query(name)?.trim();
  if (!text) return undefined;
  if (!/^\d+$/.test(text)) throw badRequest(`"${name}" must be a whole number, 0 or more.`);
  if (Number(text) > most) throw badRequest(`"${name}" is over the limit of ${most}. Ask for less at a time.`);
  return Number(text);
}
