/** @jsxImportSource hono/jsx */
import { readMixedList } from "../../signals/typed/mixed-input.ts";
import { DecodePage } from "../../views/decode.tsx";
import { LIMITS } from "../limits.ts";
import { type App, formOf, type PageRequest } from "../request.ts";
import type { Site } from "../site.ts";

const MOST_LINES = 4 * LIMITS.pastedMessages;

export function decodeRoutes(app: App, site: Site): void {
  function decoded(visit: PageRequest, text: string) {
    const page = { frame: site.frame(visit), text };
    const lineCount = text.split(/[\r\n]+/).filter((line) => line.trim()).length;
    const entries = lineCount > MOST_LINES ? null : readMixedList(text);
    if (entries && entries.length <= LIMITS.pastedMessages) {
      const problem = lineCount > 0 && entries.length === 0 ? "There is no hex message in that text." : undefined;
      return visit.html(<DecodePage {...page} entries={entries} problem={problem} />);
    }
    const problem = `This page takes ${LIMITS.pastedMessages} messages at a time. Paste fewer, or use safet decode --file.`;
    return visit.html(<DecodePage {...page} entries={[]} problem={problem} />, 413);
  }

  app.get("/decode", (visit) => decoded(visit, visit.req.query("hex") ?? ""));
  app.post("/decode", async (visit) => decoded(visit, (await formOf(visit)).hex ?? ""));
}
