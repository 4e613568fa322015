import { bracketed } from "../common/address.ts";
import { codeOf, faultOf, UserError } from "../common/errors.ts";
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
      fetch: (request, self) => app.fetch(request, { peer: self.requestIP(request)?.address ?? "" }),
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
