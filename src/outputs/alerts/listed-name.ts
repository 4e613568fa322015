import type { ListedNames } from "../names.ts";
import type { Alert } from "./alert.ts";

/** Gives the name that a search's roll call has for it, just below its identity. One that has been named stays so. */
export function withListedName(alert: Alert, names: ListedNames, search = alert.search): Alert {
  if (alert.listedAs !== undefined) return alert;
  const { identity, identityKey, lines } = alert;
  const listedAs = names.of(search, identity);
  const at = identityKey === "homerMhz" ? 1 : 2;
  return { ...alert, listedAs, lines: listedAs ? lines.toSpliced(at, 0, `Listed as: ${listedAs}`) : lines };
}
