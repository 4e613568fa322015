// Each browser keeps the target that it was last shown, until the search ends. A cookie serves HTTP and HTTPS alike.
import { getCookie, setCookie } from "hono/cookie";
import type { Status } from "../station/status.ts";
import { type Target, targetNamed } from "../tracking/hunt/targets.ts";
import type { PageRequest } from "./request.ts";
import { LASTING } from "./viewer.ts";

const cookieOf = ({ drill }: Status): string => (drill ? "safet-drill-target" : "safet-target");

export function ownTarget(visit: PageRequest, status: Status): Target | null {
  const [search, id = ""] = getCookie(visit, cookieOf(status))?.split("_") ?? [];
  return search === String(status.search) ? targetNamed(status.signals, id) : null;
}

export function keepTarget(visit: PageRequest, status: Status, id: string): void {
  setCookie(visit, cookieOf(status), `${status.search}_${id}`, LASTING);
}
