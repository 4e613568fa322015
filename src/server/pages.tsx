import type { Child } from "hono/jsx";
import { piecewise } from "../common/piecewise.ts";
import type { EventFilter } from "../log/event-rows.ts";
import type { ExportSource } from "../outputs/describe.ts";
import { EXPORTS } from "../outputs/formats.ts";
import { FIELDS } from "../settings/fields.ts";
import type { Drafted } from "../station/backup/restore.ts";
import { regionFile } from "../station/region-files.ts";
import type { Station } from "../station/station.ts";
import type { Status } from "../station/status.ts";
import type { BackupState } from "../views/backup.tsx";
import { FrameContext, LONG_PART } from "../views/frame/page.tsx";
import { say } from "../words/say.ts";
import { Access } from "./access.ts";
import { LIMITS } from "./limits.ts";
import { Quota } from "./quota.ts";
import { attachment, isKiosk, type PageRequest, type Typed } from "./request.ts";
import { type LiveView, Screens } from "./screens.ts";
import { type Change, SettingsKeeper } from "./settings-keeper.ts";
import { giveHunterKey, viewerOf } from "./viewer.ts";

export interface PagesOptions {
  station: Station;
  /** The address or name that the server listens on. */
  host: string;
  settingsPath: string;
  /** The names of the settings that flags set. */
  flagged?: readonly string[];
  appliance: boolean;
  /** Where a restore is possible: how the one went that this start follows, and the call that ends the next. */
  restoring?: { outcome: BackupState["outcome"]; finish(drafted: Drafted): void };
}

/** What the routes share. */
export class Pages {
  readonly station: Station;
  readonly access: Access;
  readonly screens: Screens;
  readonly settings: SettingsKeeper;
  /** By the name that a page gives in its stream's query. */
  readonly liveViews = new Map<string, (visit: PageRequest) => LiveView>();
  /** Those that are being listened on. */
  readonly ports: { http?: number; https?: number } = {};
  readonly downloads = new Quota("downloads", LIMITS.downloads, LIMITS.downloadsPerPhone);

  constructor(readonly options: PagesOptions) {
    this.station = options.station;
    this.access = new Access(this.station, options.appliance);
    this.settings = new SettingsKeeper(this.station, options.settingsPath, options.flagged);
    this.screens = new Screens(this.station);
  }

  show(visit: PageRequest, page: Child, status = this.station.status()): Response | Promise<Response> {
    return visit.html(this.framer(visit, status)(page));
  }

  /** For a page that may be too long to hold. `parts` are drawn as they are sent, in place of its `LONG_PART`. */
  showLong(visit: PageRequest, page: Child, parts: Iterable<Child>): Response {
    const framed = this.framer(visit, this.station.status());
    const [before, after] = framed(page).split(String(LONG_PART));
    function* pieces(): Generator<string> {
      yield before;
      for (const part of parts) yield framed(part);
      yield after;
    }
    return visit.body(piecewise(pieces()), 200, { "Content-Type": "text/html; charset=UTF-8" });
  }

  private framer(visit: PageRequest, shared: Status): (part: Child) => string {
    if (shared.practice) giveHunterKey(visit);
    const status = this.station.seenBy(viewerOf(visit), shared);
    const kiosk = isKiosk(visit);
    const frame = { status, revision: this.screens.revision, kiosk, onCase: kiosk && this.options.appliance };
    return (part) => String(<FrameContext.Provider value={frame}>{part}</FrameContext.Provider>);
  }

  /** For a live view that is the same on every screen. */
  addLiveView(name: string, draw: LiveView["draw"]): void {
    this.liveViews.set(name, () => ({ key: name, draw }));
  }

  /** For a button that changes one setting. Gives words unless it is simply saved and in use. */
  async changeSettings(change: Change, placedBy?: "touched"): Promise<string | null> {
    const { fault } = await this.settings.change(change, placedBy);
    if (fault) return say("request.unsaved", { fault });
    const { shown } = this.settings;
    const changed = FIELDS.filter(({ name }) => name in change(shown));
    const [caveat] = Object.values(this.settings.caveats(changed));
    return caveat ? `${say("record.saved")} ${say(caveat)}` : null;
  }

  exportSource(filter: EventFilter): ExportSource {
    const { logbook } = this.station.shown;
    const { regions } = regionFile(this.station.settings.current.regionsPath);
    return { log: logbook.log, filter, station: this.station.name, nowUtcMs: logbook.now().utcMs, regions };
  }

  /** A drill's file says so in its name. */
  fileName(ending: string): string {
    return `safet-${this.station.shown.logbook.drill ? "DRILL-" : ""}${ending}`;
  }

  /** Sends a long text without holding anything up. */
  send(visit: PageRequest, headers: Typed, pieces: Iterable<string>): Response {
    return this.downloads.answer(visit, headers, (held) => piecewise(pieces, () => held.dispose()));
  }

  /** As a file for browsers to save, whose name ends as one of the exports' does. */
  download(visit: PageRequest, name: string, pieces: Iterable<string>): Response {
    const { mediaType } =
      Object.values(EXPORTS).find(({ extension }) => name.endsWith(`.${extension}`)) ?? EXPORTS.text;
    return this.send(visit, attachment(this.fileName(name), mediaType), pieces);
  }
}
