import { cuePanels, stoppedPanels } from "../../views/console/cue.ts";
import { paint } from "../../views/console/terminal.ts";
import type { Pages } from "../pages.tsx";
import { type App, wholeNumber } from "../request.ts";

// An 8K screen in the kernel's smaller font.
const MOST_CELLS = 960;
const LEAST_CELLS = 10;

/**
 * For packaging/case/console, in three lines: the loudest alarm's level, or `deaf`, and every alarm's key, the screen, and the
 * screen to show when this no longer answers.
 */
export function consoleRoutes(app: App, { station }: Pages): void {
  app.get("/console", (visit) => {
    const cells = (name: string): number => Math.max(LEAST_CELLS, wholeNumber(visit, name, MOST_CELLS) ?? 0);
    const size = { columns: cells("columns"), rows: cells("rows") };
    const status = station.status();
    const { alarms } = status.signals;
    const tune = alarms.at(0)?.cause === "deaf" ? "deaf" : (alarms.at(0)?.level ?? "none");
    const sound = [tune, ...alarms.map(({ key }) => encodeURIComponent(key))].join(" ");
    return visit.text(`${sound}\n${paint(cuePanels(status), size)}\n${paint(stoppedPanels(), size)}\n`);
  });
}
