import type { Log } from "../log/log.ts";
import type { Settings } from "../settings/settings.ts";

/** The name in the settings or, failing that, one made for this log: every Pi has the same host name. */
export function stationName(settings: Pick<Settings, "station">, log: Log): string {
  const known = settings.station ?? log.recall<string>("station");
  if (known) return known;
  if (log.mode === "read") return "safet";
  const made = `safet-${crypto.randomUUID().slice(0, 6)}`;
  log.remember("station", made);
  return made;
}
