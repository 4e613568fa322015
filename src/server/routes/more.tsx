/** @jsxImportSource hono/jsx */
import { networkInterfaces } from "node:os";
import { readHotspot } from "../../appliance/hotspot.ts";
import { ConnectPage, type Invitation } from "../../views/connect.tsx";
import { Health, HealthPage } from "../../views/health.tsx";
import { MorePage } from "../../views/more.tsx";
import type { Site } from "../site.ts";
import type { App, Visit } from "../visitor.ts";

/** The address at which another device on the network finds this server, if it can. */
function outwardHost(host: string): string | undefined {
  if (/^(localhost|127\..*|::1)$/.test(host)) return undefined;
  if (host !== "0.0.0.0" && host !== "::") return host.includes(":") ? `[${host}]` : host;
  const addresses = Object.values(networkInterfaces()).flat();
  return addresses.find((each) => each?.family === "IPv4" && !each.internal)?.address;
}

export function moreRoutes(app: App, site: Site): void {
  function invitation(visit: Visit): Invitation {
    const hotspot = readHotspot();
    const host = outwardHost(site.options.host);
    const url = hotspot?.url ?? (host && new URL(`http://${host}:${new URL(visit.req.url).port || 80}`).href);
    return { hotspot, url: url ?? null, pin: site.access.pin };
  }

  app.get("/more", (visit) =>
    visit.html(<MorePage frame={site.frame(visit)} drillCanStop={site.instrument.drillCanStop} />),
  );

  app.get("/connect", (visit) => {
    const frame = site.frame(visit);
    return visit.html(<ConnectPage frame={frame} invitation={frame.kiosk ? invitation(visit) : null} />);
  });

  app.get("/health", (visit) => visit.html(<HealthPage frame={site.frame(visit)} />));
  site.liveViews.set("health", () => ({ key: "health", draw: (status) => String(<Health status={status} />) }));
}
