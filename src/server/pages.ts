import { UserError } from "../common/errors.ts";
import type { EventFilter } from "../log/event-rows.ts";
import type { ExportSource } from "../outputs/describe.ts";
import { loadSettings, saveSettings } from "../settings/file.ts";
import type { Settings } from "../settings/settings.ts";
import { regionFile } from "../station/region-files.ts";
import type { Station } from "../station/station.ts";
import type { Frame } from "../views/frame/page.tsx";
import { say } from "../words/say.ts";
import { settingsTemplate } from "../words/settings-template.ts";
import { Access } from "./access.ts";
import { LIMITS } from "./limits.ts";
import { piecewise } from "./piecewise.ts";
import { Quota } from "./quota.ts";
import { isKiosk, type PageRequest } from "./request.ts";
import { type LiveView, Screens } from "./screens.ts";

export interface PagesOptions {
  station: Station;
  /** The address or name that the server listens on. */
  host: string;
  settingsPath: string;
  appliance: boolean;
}

/** What the routes share. */
export class Pages {
  readonly station: Station;
  readonly access: Access;
  readonly screens: Screens;
  /** By the name that a page gives in its stream's query. */
  readonly liveViews = new Map<string, (visit: PageRequest) => LiveView>();
  private readonly downloads = new Quota("downloads", LIMITS.downloads, LIMITS.downloadsPerPhone);

  constructor(readonly options: PagesOptions) {
    this.station = options.station;
    this.access = new Access(() => this.station.clock.monotonicS());
    this.screens = new Screens(this.station);
  }

  frame(visit: PageRequest): Frame {
    const kiosk = isKiosk(visit);
    const onCase = kiosk && this.options.appliance;
    const { revision } = this.screens;
    return { status: this.station.status(), revision, kiosk, onCase };
  }

  /** Saves settings and puts them to work. A read-only card must not stop that, so its fault is returned in words. */
  async changeSettings(settings: Settings): Promise<string | null> {
    const { station, settingsPath } = this.options;
    let unsaved: string | null = null;
    try {
      saveSettings(settingsPath, settings, station.settings.current, settingsTemplate());
      station.warnings.set("settings", loadSettings(settingsPath).problems);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      unsaved = say("request.unsaved", { fault: error.fault });
    }
    await station.applySettings(settings);
    return unsaved;
  }

  exportSource(filter: EventFilter): ExportSource {
    const {
      name,
      shown: { logbook },
    } = this.station;
    const { regions } = regionFile(this.station.settings.current.regionsPath);
    return { log: logbook.log, filter, station: name, nowUtcMs: logbook.now().utcMs, regions };
  }

  /** A drill's file says so in its name. */
  fileName(ending: string): string {
    return `safet-${this.station.shown.logbook.drill ? "DRILL-" : ""}${ending}`;
  }

  /** Sends a long text without holding anything up. With a file name, browsers save it. */
  download(visit: PageRequest, mediaType: string, pieces: Iterable<string>, fileName?: string): Response {
    visit.header("Content-Type", mediaType);
    if (fileName) visit.header("Content-Disposition", `attachment; filename="${fileName.replace(/[^\w.-]/g, "_")}"`);
    if (visit.req.method === "HEAD") return visit.body(null);
    const release = this.downloads.take(visit);
    visit.req.raw.signal.addEventListener("abort", release);
    return visit.body(piecewise(pieces, release));
  }
}
