import { bracketed } from "../common/address.ts";
import { coded } from "../common/coded.ts";
import { attempt, codeOf, faultOf, UserError } from "../common/errors.ts";
import { DEFAULT_SETTINGS } from "../settings/settings.ts";
import { createApp } from "./app.tsx";
import { LIMITS } from "./limits.ts";
import { Pages, type PagesOptions } from "./pages.tsx";

export interface ServerOptions extends PagesOptions {
  port: number;
}

export interface RunningServer {
  url: string;
  stop(): void;
}

// Long enough for a phone at the edge of the hotspot to take the next piece of a download.
const IDLE_TIMEOUT_S = 30;

export function startServer(options: ServerOptions): RunningServer {
  const { host, port } = options;
  const pages = new Pages(options);
  const app = createApp(pages);
  try {
    const server = Bun.serve({
      hostname: host,
      port,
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
    return {
      url: `http://${bracketed(host)}:${server.port}/`,
      stop() {
        pages.screens.stop();
        void server.stop(true);
      },
    };
  } catch (error) {
    pages.screens.stop();
    throw new UserError("server.cannotListen", { host, port, errno: codeOf(error) ?? "", fault: faultOf(error) });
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
