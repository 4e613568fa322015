import { rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { type Coded, coded } from "../common/coded.ts";
import { faultOf, fileError, UserError } from "../common/errors.ts";
import { filesIn } from "../common/folder.ts";
import { freeName } from "../common/text.ts";
import { sizeOf } from "../log/open.ts";
import { mountedSticks } from "../station/appliance/sticks.ts";
import type { Drafted } from "../station/backup/restore.ts";
import { setAsideLogs, settleRestore } from "../station/backup/swap.ts";
import { type BackupOptions, saveBackup } from "../station/backup/write.ts";
import type { BackupState, Restorable } from "../views/backup.tsx";
import { megabytes } from "../words/format.ts";
import { spawnForPage } from "./page-command.ts";
import type { Pages } from "./pages.tsx";
import { appendPiece, type Piece, safeName } from "./piece.ts";
import { Refusal } from "./request.ts";
import { roomBytes } from "./room.ts";
import { dateInName, latestStick } from "./save-to-stick.ts";

/** Backups, and what the owner of an older card can take off it. */
const RESTORABLE = /^([^.].*\.zip|events.*\.json|log\.db)$/i;
const NO_JOURNAL = /(?<!-wal|-shm)$/;

/** The one backup or restore that a page has under way, which may outlast its request. */
export class Backups implements BackupState {
  working: Coded | null = null;
  outcome: BackupState["outcome"];
  private readonly logPath: string;
  private readonly uploads: string;
  private upload = { number: null as number | null, bytes: 0, isWhole: false };

  constructor(private readonly pages: Pages) {
    this.logPath = pages.station.real.logbook.log.path;
    this.uploads = `${this.logPath}.uploaded`;
    this.outcome = pages.options.restoring?.outcome ?? null;
    if (this.outcome) void this.clearUploads();
  }

  options(maps: boolean): BackupOptions {
    const { logbook } = this.pages.station.real;
    return { log: logbook.log, settingsPath: this.pages.options.settingsPath, maps, nowUtcMs: logbook.now().utcMs };
  }

  stem(): string {
    return `safet-backup-${dateInName(this.pages.station.real.logbook.now().utcMs)}`;
  }

  list(): Restorable[] {
    const card = dirname(this.pages.options.settingsPath);
    const from = (place: Restorable["place"], files: Omit<Restorable, "place">[]): Restorable[] =>
      files.toReversed().map((file) => ({ ...file, place }));
    const found = [
      ...from("sent", this.upload.isWhole ? filesIn(this.uploads, NO_JOURNAL) : []),
      ...mountedSticks().flatMap((stick) => from("stick", filesIn(stick, RESTORABLE))),
      ...from("card", card === dirname(this.logPath) ? [] : filesIn(card, RESTORABLE)),
      ...from("aside", setAsideLogs(this.logPath)),
    ];
    return found.filter(({ path }) => path !== this.logPath);
  }

  saveToStick(maps: boolean): void {
    const stick = latestStick();
    const name = `${freeName(this.stem(), (stem) => sizeOf(join(stick, `${stem}.zip`)) > 0)}.zip`;
    this.start(coded("backup.saving"), async () => {
      const { events } = await saveBackup(join(stick, name), this.options(maps));
      return coded("backup.saved", { name, events });
    });
  }

  /** Returns whether the upload is whole. */
  async take(piece: Piece): Promise<boolean> {
    this.refuseSecond();
    if (piece.upload !== this.upload.number) {
      this.upload = { number: null, bytes: 0, isWhole: false };
      await this.clearUploads();
      const room = roomBytes(dirname(this.logPath), this.pages.options.appliance);
      if (piece.size > room)
        throw new UserError("backup.noRoom", { size: megabytes(piece.size), room: megabytes(room) });
      this.upload.number = piece.upload;
    }
    const path = join(this.uploads, safeName(piece.name));
    this.upload.bytes += piece.bytes.length;
    if (sizeOf(path) !== piece.offset || this.upload.bytes > piece.size) throw new UserError("backup.brokenOff");
    await appendPiece(path, piece).catch((error) => Promise.reject(fileError("write", this.uploads, error)));
    this.upload.isWhole = this.upload.bytes === piece.size;
    return this.upload.isWhole;
  }

  /** The long work is another process's, and reception goes on until only the renames are left. */
  restore({ path, name }: Restorable): void {
    const { restoring, settingsPath } = this.pages.options;
    if (!restoring) throw new Refusal(409, "backup.inDrill");
    this.refuseInAlarm();
    this.start(coded("backup.checking", { name }), async () => {
      const flags = [`--db=${this.logPath}`, `--config=${settingsPath}`, `--name=${name}`];
      const child = spawnForPage(["restore", ...flags, "--", path]);
      const [said] = await Promise.all([child.stdout.text(), child.exited]);
      try {
        const news: { drafted: Drafted } | { fault: Coded } = said
          ? JSON.parse(said)
          : { fault: coded("backup.ended") };
        if ("fault" in news) throw new UserError(news.fault);
        if (news.drafted.ofDrill) throw new UserError("backup.ofDrill", { name });
        this.refuseInAlarm();
        restoring.finish(news.drafted);
        return await new Promise<never>(() => {});
      } catch (error) {
        settleRestore(this.logPath);
        throw error;
      }
    });
  }

  /** A restore clears the screen. */
  private refuseInAlarm(): void {
    if (this.pages.station.real.picture().alarms.length > 0) throw new Refusal(409, "backup.inAlarm");
  }

  private refuseSecond(): void {
    if (this.working) throw new Refusal(409, "backup.restoring");
  }

  private start(working: Coded, work: () => Promise<Coded>): void {
    this.refuseSecond();
    const show = (now: Coded | null, outcome: BackupState["outcome"]): void => {
      [this.working, this.outcome] = [now, outcome];
      this.pages.station.onChange.tell();
    };
    show(working, null);
    work().then(
      (fact) => show(null, { good: true, fact }),
      (error) => show(null, { good: false, fact: faultOf(error) }),
    );
  }

  private async clearUploads(): Promise<void> {
    await rm(this.uploads, { recursive: true, force: true }).catch(() => {});
  }
}
