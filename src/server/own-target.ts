// Each browser keeps the target that it was last shown, until the search ends. A cookie serves HTTP and HTTPS alike.
import { getCookie, setCookie } from "hono/cookie";
import { DAY_MS } from "../common/time.ts";
import type { Status } from "../station/status.ts";
import { type Target, targetNamed } from "../tracking/hunt/targets.ts";
import type { PageRequest } from "./request.ts";

const cookieOf = ({ drill }: Status): string => (drill ? "safet-drill-target" : "safet-target");

export function ownTarget(visit: PageRequest, status: Status): Target | null {
  const [search, id = ""] = getCookie(visit, cookieOf(status))?.split("_") ?? [];
  return search === String(status.search) ? targetNamed(status.signals, id) : null;
}

export function keepTarget(visit: PageRequest, status: Status, id: string): void {
  const lasting = { httpOnly: true, sameSite: "Lax", maxAge: (7 * DAY_MS) / 1000 } as const;
  setCookie(visit, cookieOf(status), `${status.search}_${id}`, lasting);
}
