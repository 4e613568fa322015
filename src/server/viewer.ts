// In a drill's hunt each browser has its own hunter. A cookie serves HTTP and HTTPS alike.
import { getCookie, setCookie } from "hono/cookie";
import { DAY_MS } from "../common/time.ts";
import type { Viewer } from "../station/drill/practice.ts";
import { isKiosk, type PageRequest } from "./request.ts";

const COOKIE = "safet-hunter";
/** For a cookie that outlasts any search. */
export const LASTING = { httpOnly: true, sameSite: "Lax", maxAge: (7 * DAY_MS) / 1000 } as const;

export const hunterKey = (visit: PageRequest): string =>
  /^[\w-]{1,36}$/.exec(getCookie(visit, COOKIE) ?? "")?.[0] ?? "";

export const viewerOf = (visit: PageRequest): Viewer => ({ key: hunterKey(visit), seesAll: isKiosk(visit) });

/** For a page that is drawn during a hunt. */
export function giveHunterKey(visit: PageRequest): void {
  if (hunterKey(visit)) return;
  setCookie(visit, COOKIE, crypto.randomUUID(), LASTING);
}
