import { isIP } from "node:net";
import { hostname } from "node:os";
import type { MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { secureHeaders } from "hono/secure-headers";
import { say } from "../words/say.ts";
import { LIMITS } from "./limits.ts";
import { hostOf, type PageRequest, Refusal, wantsPage } from "./request.ts";

const SELF = ["'self'"];
const NONE = ["'none'"];

export const strictHeaders = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: NONE,
    scriptSrc: SELF,
    styleSrc: SELF,
    // Leaflet cancels a tile by pointing it at an empty data: image.
    imgSrc: [...SELF, "data:"],
    connectSrc: SELF,
    formAction: SELF,
    baseUri: NONE,
    frameAncestors: NONE,
  },
  // With no referrer at all, browsers would also blank the Origin of our own forms.
  referrerPolicy: "same-origin",
  xFrameOptions: "DENY",
  // Plain HTTP is the front door, and there these only raise errors. HSTS would also bar the way past the warning.
  strictTransportSecurity: false,
  crossOriginOpenerPolicy: false,
  originAgentCluster: false,
});

/** A name that is not ours means that another site has pointed its name at this address (DNS rebinding). */
export function ownHostOnly(allowedNames: () => string[]): MiddlewareHandler {
  const machineNames = ["localhost", hostname(), `${hostname()}.local`];
  return async (visit, next) => {
    const name = hostOf(visit)?.hostname.replace(/^\[|[\].]$/g, "") ?? "";
    if (isIP(name) || [...machineNames, ...allowedNames()].some((own) => own.toLowerCase() === name)) return next();
    return visit.text(`${say("request.wrongHost")}\n`, 403);
  };
}

function isCrossSite(visit: PageRequest): boolean {
  const reads = visit.req.method === "GET" || visit.req.method === "HEAD";
  // A link from elsewhere may open a page: it changes nothing, and its site cannot read the answer.
  if (reads && visit.req.header("sec-fetch-dest") === "document") return false;
  if (["cross-site", "same-site"].includes(visit.req.header("sec-fetch-site") ?? "")) return true;
  // Over plain HTTP browsers send no Sec-Fetch headers.
  const source = visit.req.header("origin") ?? (reads ? undefined : visit.req.header("referer"));
  return source !== undefined && URL.parse(source)?.host !== hostOf(visit)?.host;
}

export const sameSiteOnly: MiddlewareHandler = async (visit, next) =>
  isCrossSite(visit) ? visit.text(`${say("request.otherSite")}\n`, 403) : next();

/** A form that is sent before its script has loaded must not leave the kiosk on a line of text, with no way back. */
export const backToThePage: MiddlewareHandler = async (visit, next) => {
  await next();
  const isLine = visit.res.ok && visit.res.headers.get("content-type")?.startsWith("text/plain");
  const page = URL.parse(visit.req.header("referer") ?? "");
  if (isLine && page && page.host === hostOf(visit)?.host && wantsPage(visit)) {
    visit.res = visit.redirect(page.href, 303);
  }
};

/** A script cannot read where a redirect leads without following it, so assets/forms.js gets its Location on a 204. */
export const redirectsForScripts: MiddlewareHandler = async (visit, next) => {
  await next();
  if (visit.res.status === 303 && visit.req.header("x-in-place")) visit.res = new Response(null, { status: 204 });
};

export const smallBodiesOnly = bodyLimit({
  maxSize: LIMITS.bodyBytes,
  onError() {
    throw new Refusal(413, "request.tooLarge", { kib: LIMITS.bodyBytes / 1024 });
  },
});
