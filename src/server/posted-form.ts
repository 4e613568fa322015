import type { ContentfulStatusCode } from "hono/utils/http-status";
import { UserError } from "../common/errors.ts";
import type { Station } from "../station/station.ts";
import type { FormOutcome } from "../views/forms.tsx";
import { errorWords } from "../words/say.ts";
import { formOf, type PageRequest, Refusal, type Typed } from "./request.ts";

/** The path to go on to, or why the form is shown again. */
export type Taken = string | (FormOutcome & { code: ContentfulStatusCode; typed?: Typed });

interface PostedForm {
  draw(visit: PageRequest, outcome: FormOutcome, typed: Typed): Response | Promise<Response>;
  take(typed: Typed, visit: PageRequest): Taken | Promise<Taken>;
  /** The status of a plain UserError from `take`. */
  mistakeCode?: ContentfulStatusCode;
}

/** Whether a form names a search that has ended. */
export const isOfEndedSearch = ({ search }: Typed, station: Station): boolean =>
  search !== undefined && search !== String(station.shown.logbook.log.currentSearch);

/** The fields of a form that may name the search for which it was drawn. */
export async function formOfSearch(visit: PageRequest, station: Station): Promise<Typed> {
  const form = await formOf(visit);
  if (isOfEndedSearch(form, station)) throw new Refusal(409, "go.stalePage");
  return form;
}

/** Answers a form. One that is refused comes back with what was typed. */
export function postedForm({ draw, take, mistakeCode = 422 }: PostedForm) {
  async function taken(typed: Typed, visit: PageRequest): Promise<Taken> {
    try {
      return await take(typed, visit);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { refused: errorWords(error), code: error instanceof Refusal ? error.status : mistakeCode };
    }
  }

  return async (visit: PageRequest): Promise<Response> => {
    const posted = await formOf(visit);
    const result = await taken(posted, visit);
    if (typeof result === "string") return visit.redirect(result, 303);
    const { code, typed = posted, ...outcome } = result;
    visit.status(code);
    return draw(visit, outcome, typed);
  };
}
