import { bracketed } from "../common/address.ts";
import { codeOf, messageOf, UserError } from "../common/errors.ts";
import { createApp } from "./app.tsx";
import { LIMITS } from "./limits.ts";
import { Site, type SiteOptions } from "./pages.ts";

export interface ServerOptions extends SiteOptions {
  port: number;
}

export interface RunningServer {
  url: string;
  stop(): void;
}

// Long enough for a phone at the edge of the hotspot to take the next piece of a download.
const IDLE_TIMEOUT_S = 30;

function listenError({ host, port }: ServerOptions, error: unknown): UserError {
  const causes: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use on ${host}. Stop the program that has it, or choose another with --port.`,
    EACCES: `Port ${port} needs root. Choose one above 1023 with --port.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine. Give --host 127.0.0.1, or 0.0.0.0 for all of them.`,
  };
  return new UserError(
    causes[codeOf(error) ?? ""] ??
      `Cannot listen on ${host} port ${port}: ${messageOf(error)}. Check --host and --port.`,
  );
}

export function startServer(options: ServerOptions): RunningServer {
  const site = new Site(options);
  const app = createApp(site);
  try {
    const server = Bun.serve({
      hostname: options.host,
      port: options.port,
      development: false,
      reusePort: false,
      idleTimeout: IDLE_TIMEOUT_S,
      // The app refuses a smaller excess in words. This stops a flood before it is read.
      maxRequestBodySize: 16 * LIMITS.bodyBytes,
      fetch: (request, self) => app.fetch(request, { peer: self.requestIP(request)?.address ?? "" }),
    });
    return {
      url: `http://${bracketed(options.host)}:${server.port}/`,
      stop() {
        site.screens.stop();
        void server.stop(true);
      },
    };
  } catch (error) {
    site.screens.stop();
    throw listenError(options, error);
  }
}
