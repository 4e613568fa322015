import type { ContentfulStatusCode } from "hono/utils/http-status";
import { UserError } from "../common/errors.ts";
import type { FormOutcome } from "../views/forms.tsx";
import { errorWords } from "../words/say.ts";
import type { Pages } from "./pages.ts";
import { formOf, type PageRequest, type Typed } from "./request.ts";

/** The path to go on to, or why the form is shown again. */
export type Taken = string | (FormOutcome & { code: ContentfulStatusCode; typed?: Typed });

interface PostedForm {
  draw(visit: PageRequest, outcome: FormOutcome, typed: Typed): Response | Promise<Response>;
  take(typed: Typed, visit: PageRequest): Taken | Promise<Taken>;
  /** With this, a UserError from `take` is shown on the form, and not on a page of its own. */
  mistakeCode?: ContentfulStatusCode;
}

/** Answers a form that needs the PIN. One that is refused comes back with what was typed. */
export function postedForm(pages: Pages, { draw, take, mistakeCode }: PostedForm) {
  async function taken(typed: Typed, visit: PageRequest): Promise<Taken> {
    const refusal = pages.access.refusal(visit, typed.pin);
    if (refusal) return { refused: refusal.message, code: refusal.code };
    try {
      return await take(typed, visit);
    } catch (error) {
      if (mistakeCode && error instanceof UserError) return { refused: errorWords(error), code: mistakeCode };
      throw error;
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
