import type { Position as Coordinates } from "geojson";
import type { Child } from "hono/jsx";
import type { Status } from "../station/status.ts";
import type { MapMark, MapOutline } from "../views/map-marks.ts";
import type { ViewPlugin } from "../views/plugin.ts";
import type { Pages } from "./pages.tsx";
import type { App, PageRequest } from "./request.ts";

/** A plug-in's own routes, which come before all others, and its part of the map. */
export interface PagePlugin extends ViewPlugin {
  routes(app: App, pages: Pages): void;
  /** The key of the map's query that chooses one of its subjects, and the readout's row for that. */
  mapSubject?: { key: string; row(pages: Pages, status: Status, asked: Record<string, string>): Child };
  /** Its `regions` are drawn as a hunt's is. */
  drawMap(
    pages: Pages,
    status: Status,
    asked: Record<string, string>,
    visit: PageRequest,
  ): { marks?: MapMark[]; regions?: Coordinates[][][]; outlines?: MapOutline[] };
}

export const PAGE_PLUGINS: PagePlugin[] = [];
