import type { Status } from "../station/status.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import type { Entry } from "./status/entries.tsx";

/** What a plug-in adds to the board and to the history. */
export interface ViewPlugin {
  entries?(status: Status): Entry[];
  /** The page of the beacon that sent an event, if that page is the plug-in's. */
  pathOf?(event: LoggedEvent): string | null;
}

export const VIEW_PLUGINS: ViewPlugin[] = [];
