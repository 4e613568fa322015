import { bracketed } from "../common/address.ts";
import { codeOf, UserError } from "../common/errors.ts";
import { errorWords } from "../words/say.ts";
import { createApp } from "./app.tsx";
import { LIMITS } from "./limits.ts";
import { Pages, type PagesOptions } from "./pages.ts";

export interface ServerOptions extends PagesOptions {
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
      `Cannot listen on ${host} port ${port}: ${errorWords(error)}. Check --host and --port.`,
  );
}

export function startServer(options: ServerOptions): RunningServer {
  const pages = new Pages(options);
  const app = createApp(pages);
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
        pages.screens.stop();
        void server.stop(true);
      },
    };
  } catch (error) {
    pages.screens.stop();
    throw listenError(options, error);
  }
}
