import { networkInterfaces } from "node:os";
import { bracketed, isLoopback } from "../common/address.ts";
import { readHotspot } from "../station/appliance/hotspot.ts";
import type { Invitation } from "../views/connect.tsx";
import type { Pages } from "./pages.tsx";
import { isKiosk, type PageRequest } from "./request.ts";

/** The address at which another device on the network finds this server, if it can. */
function outwardHost(host: string): string | undefined {
  if (isLoopback(host)) return undefined;
  if (host !== "0.0.0.0" && host !== "::") return bracketed(host);
  const addresses = Object.values(networkInterfaces()).flat();
  return addresses.find((each) => each?.family === "IPv4" && !each.internal)?.address;
}

/** How a phone gets in. Null for anyone but the kiosk. */
export function invitationFor(visit: PageRequest, pages: Pages): Invitation | null {
  if (!isKiosk(visit)) return null;
  const hotspot = readHotspot();
  const host = outwardHost(pages.options.host);
  const url =
    hotspot?.url ?? (host && new URL(`http://${host}:${pages.ports.http ?? (new URL(visit.req.url).port || 80)}`).href);
  return { hotspot, url: url ?? null, pin: pages.access.pin };
}
