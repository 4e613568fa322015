import { bracketed, isLoopback } from "../common/address.ts";
import { coded } from "../common/coded.ts";
import { attempt, codeOf, faultOf, UserError } from "../common/errors.ts";
import { DEFAULT_SETTINGS } from "../settings/settings.ts";
import { createApp } from "./app.tsx";
import { lastingCertificate } from "./certificate.ts";
import { LIMITS } from "./limits.ts";
import { Pages, type PagesOptions } from "./pages.tsx";

export interface ServerOptions extends PagesOptions {
  port: number;
}

export interface RunningServer {
  url: string;
  /**
   * Serves the same pages over HTTPS too, and gives their address. With no `port` it does so only where phones are
   * served. Nothing but a flag's port that cannot be had keeps the receiver from starting.
   */
  addHttps(port: number | null, certificatePath: string): Promise<string | null>;
  stop(): void;
}

// Long enough for a phone at the edge of the hotspot to take the next piece of a download.
const IDLE_TIMEOUT_S = 30;

/** A port that is taken gives way to any other, since the page that leads there knows it. */
const usualHttpsPorts = (httpPort: number): number[] => (httpPort === 0 ? [0] : [httpPort === 80 ? 443 : 8443, 0]);

export function startServer(options: ServerOptions): RunningServer {
  const { host, flagged, station } = options;
  const pages = new Pages(options);
  const app = createApp(pages);
  const listeners: Bun.Server<undefined>[] = [];

  function listen(port: number, pem?: string): string {
    const scheme = pem ? "https" : "http";
    try {
      const server = Bun.serve({
        hostname: host,
        port,
        tls: pem ? { key: pem, cert: pem } : undefined,
        development: false,
        reusePort: false,
        idleTimeout: IDLE_TIMEOUT_S,
        // The app refuses a smaller excess in words. This stops a flood before it is read.
        maxRequestBodySize: 16 * LIMITS.bodyBytes,
        fetch(request, self) {
          const { address = "", port: peerPort = 0 } = self.requestIP(request) ?? {};
          return app.fetch(request, { peer: address, peerPort });
        },
      });
      listeners.push(server);
      pages.ports[scheme] = server.port;
      return `${scheme}://${bracketed(host)}:${server.port}/`;
    } catch (error) {
      throw new UserError("server.cannotListen", { host, port, errno: codeOf(error) ?? "", fault: faultOf(error) });
    }
  }

  async function addHttps(port: number | null, certificatePath: string): Promise<string | null> {
    if (port === null && isLoopback(host)) return null;
    const pem = await lastingCertificate(certificatePath);
    const usual = (): string | null =>
      usualHttpsPorts(options.port).reduce<string | null>((url, each) => url ?? attempt(() => listen(each, pem)), null);
    try {
      return port === null ? usual() : listen(port, pem);
    } catch (error) {
      if (flagged?.includes("httpsPort")) throw error;
      const [fault, url] = [faultOf(error), usual()];
      station.warnings.set("https", url ? coded("edit.servingInstead", { fault, url }) : fault);
      return url;
    }
  }

  function stop(): void {
    pages.screens.stop();
    for (const server of listeners) void server.stop(true);
  }

  try {
    return { url: listen(options.port), addHttps, stop };
  } catch (error) {
    stop();
    throw error;
  }
}

/** A saved host or port that cannot be had gives way to the default, under a warning. One from a flag does not. */
export function startAnyway(options: ServerOptions): RunningServer {
  try {
    return startServer(options);
  } catch (error) {
    const { host } = options.flagged?.includes("host") ? options : DEFAULT_SETTINGS;
    const { port } = options.flagged?.includes("port") ? options : DEFAULT_SETTINGS;
    for (const instead of [{ port }, { host }, { host, port }]) {
      const server = attempt(() => startServer({ ...options, ...instead }));
      if (!server) continue;
      options.station.warnings.set("server", coded("edit.servingInstead", { fault: faultOf(error), url: server.url }));
      return server;
    }
    throw error;
  }
}
