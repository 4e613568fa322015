import type { EventFilter } from "../log/event-rows.ts";
import type { Log } from "../log/log.ts";

/** What to export. */
export interface ExportSource {
  log: Log;
  filter: EventFilter;
  /** This station's name. */
  station: string;
  /** Null while the time is not set. */
  nowUtcMs: number | null;
}
