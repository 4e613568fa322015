// Every route needs the kiosk or the PIN, unless one of the marks below stands just before its handler.
import type { MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import { FIELDS } from "../settings/fields.ts";
import { PinPage, type PinPageProps } from "../views/pin.tsx";
import { errorWords, say } from "../words/say.ts";
import type { PinWanted } from "./access.ts";
import type { Pages } from "./pages.tsx";
import { type App, formOf, type PageRequest, type ServerEnv } from "./request.ts";

/** Marks a route that needs no PIN from whoever is near; see Access. */
export const openNearby: MiddlewareHandler<ServerEnv> = (_, next) => next();
/** Marks a route that shows nothing of the station and changes nothing. */
export const openToAll: MiddlewareHandler<ServerEnv> = (_, next) => next();

/** The mark of each handler that may get this request. */
function marksOf(visit: PageRequest): unknown[] {
  const handlers = matchedRoutes(visit)
    .slice(visit.req.routeIndex + 1)
    .map(({ handler }) => handler);
  return handlers.flatMap((handler, at) => (handler === openNearby || handler === openToAll ? [] : [handlers[at - 1]]));
}

/** A key in a page's address would go on in the Referer of all that the page fetches. */
const noKeyOnPages: MiddlewareHandler<ServerEnv> = async (visit, next) => {
  await next();
  if (visit.req.query("access_key") === undefined || !visit.res.headers.get("content-type")?.startsWith("text/html"))
    return;
  visit.res = visit.redirect(ownPath(visit), 303);
};

/** Where a request was sent, less any key. */
function ownPath(visit: PageRequest): string {
  const url = new URL(visit.req.url);
  url.searchParams.delete("access_key");
  return url.pathname.replace(/^\/+/, "/") + url.search;
}

/** An endless answer must not outlast the PIN or key that it was opened with. */
function endUnless(isStillAdmitted: () => boolean, visit: PageRequest): void {
  const { body, headers } = visit.res;
  if (!body || !(headers.get("content-type") === "text/event-stream" || headers.has("x-sample-rate"))) return;
  const guard = new TransformStream({
    transform: (bytes, out) => (isStillAdmitted() ? out.enqueue(bytes) : out.terminate()),
  });
  visit.res = new Response(body.pipeThrough(guard), visit.res);
}

export function addGate(app: App, { access }: Pages): void {
  app.use(noKeyOnPages, async (visit, next) => {
    const marks = marksOf(visit);
    if (marks.length > 0 && marks.every((mark) => mark === openToAll)) return next();
    if (!marks.every((mark) => mark === openToAll || mark === openNearby)) return access.demand(visit).then(next);
    const isStillAdmitted = await access.admit(visit);
    await next();
    if (isStillAdmitted) endUnless(isStillAdmitted, visit);
  });

  // To get here is to have given the PIN.
  app.post("/unlock", async (visit) => {
    const { next } = await formOf(visit);
    if (next === undefined) return visit.body(null, 204);
    return visit.redirect(/^\/(?![/\\])[!-~]*$/.test(next) ? next : "/", 303);
  });
}

/** Asks a browser for the PIN, and then goes on with the same request. */
export async function pinPage(visit: PageRequest, refusal: PinWanted): Promise<Response> {
  const here = ownPath(visit);
  const page: PinPageProps = { message: errorWords(refusal), action: here, carried: [], again: [] };
  if (visit.req.method !== "POST") Object.assign(page, { action: "/unlock", carried: [["next", here]] });
  else {
    for (const [name, value] of Object.entries(await visit.req.parseBody().catch(() => ({})))) {
      const field = FIELDS.find(({ key }) => key === name);
      if (value instanceof File) {
        if (value.size > 0) page.again.push({ name, label: value.name, type: "file" });
      } else if (field && value && (field.rule.kind === "secret" || /:\/\/.*@/s.test(String(value)))) {
        page.again.push({ name, label: say(`setting.${field.key}`), type: "password" });
      } else if (name !== "pin") page.carried.push([name, String(value)]);
    }
  }
  return visit.html(<PinPage {...page} />, refusal.status);
}
