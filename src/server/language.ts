import type { MiddlewareHandler } from "hono";
import { parseAccept } from "hono/utils/accept";
import type { LiveSettings } from "../settings/live-settings.ts";
import { LANGUAGES, languageOfCase } from "../words/languages.ts";
import { ENGLISH, inLanguage, type Language } from "../words/say.ts";
import { isKiosk, type PageRequest, type ServerEnv } from "./request.ts";

// The map's page draws the words of /api/map.
const FOR_PROGRAMS = /^\/api\/(?!map$)/;

/** The browser's tags, most wanted first. */
export const acceptedLanguages = ({ req }: PageRequest): string[] =>
  parseAccept(req.header("accept-language") ?? "").flatMap(({ type, q }) => (q > 0 ? type : []));

function languageOfBrowser(visit: PageRequest): Language | undefined {
  const known = (wanted: string) =>
    Object.values(LANGUAGES).find(({ tag }) => tag === wanted.toLowerCase().split("-")[0]);
  return acceptedLanguages(visit).map(known).find(Boolean);
}

/** The setting comes first on the case's own screen, and the browser's choice on any other. */
export function inReadersLanguage(settings: LiveSettings): MiddlewareHandler<ServerEnv> {
  return (visit, next) => {
    const [ofCase, ofBrowser] = [languageOfCase(settings.current), languageOfBrowser(visit)];
    const wanted = isKiosk(visit) ? (ofCase ?? ofBrowser) : (ofBrowser ?? ofCase);
    return wanted ? inLanguage(FOR_PROGRAMS.test(visit.req.path) ? ENGLISH : wanted, next) : next();
  };
}
