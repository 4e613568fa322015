import type { ListedNames } from "../names.ts";
import type { Dispatch } from "./dispatch.ts";

/** Gives the name that a search's roll call has for it, just below its identity. One that has been named stays so. */
export function withListedName(dispatch: Dispatch, names: ListedNames, search = dispatch.search): Dispatch {
  if (dispatch.listedAs !== undefined) return dispatch;
  const { identity, identityKey, lines } = dispatch;
  const listedAs = names.of(search, identity);
  const at = identityKey === "homerMhz" ? 1 : 2;
  return { ...dispatch, listedAs, lines: listedAs ? lines.toSpliced(at, 0, `Listed as: ${listedAs}`) : lines };
}
