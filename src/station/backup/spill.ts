// Events that wait in memory for the log's disk are also written to other disks, and come back from there.
import { createReadStream, existsSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { filesIn, freeBytesAt } from "../../common/folder.ts";
import { pause } from "../../common/piecewise.ts";
import type { Log } from "../../log/log.ts";
import { homeOf } from "../../log/own-name.ts";
import { BLANK_RECORD } from "../../log/search-record.ts";
import { syncFolder } from "../../settings/replace-file.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { beaconIdOf } from "../../tracking/observation.ts";
import { mountedSticks } from "../appliance/sticks.ts";
import type { Station } from "../station.ts";

/** One line of a file, after its CRC-32. A boot goes by its key, since the log may never have taken its number. */
interface Batch {
  events: (LoggedEvent & { bootKey: string })[];
  /** Of the boot that wrote it. */
  dated: { bootKey: string; powerOnUtcMs: number } | null;
}

const LOOK_EVERY_MS = 2000;
// The settings must still fit on the boot partition.
const SPARED_BYTES = 1_000_000;
/** Before every other. See `latestSearchFor`. */
const LATE_SEARCH = 0;

async function append(path: string, batch: Batch): Promise<void> {
  const json = JSON.stringify(batch);
  if ((freeBytesAt(dirname(path)) ?? 0) < json.length + SPARED_BYTES) throw new RangeError(path);
  const isNew = !existsSync(path);
  await using file = await open(path, "a", 0o600);
  // The line before may be torn.
  await file.appendFile(`\n${Bun.hash.crc32(json)} ${json}`);
  await file.sync();
  if (isNew) syncFolder(dirname(path));
}

async function* batchesIn(path: string): AsyncGenerator<Batch> {
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const json = line.slice(line.indexOf(" ") + 1);
    if (line.startsWith(`${Bun.hash.crc32(json)} `)) yield JSON.parse(json);
  }
}

export class Spill {
  private readonly log: Log;
  /** A stick that moves to another case takes nothing into that one's log. */
  private readonly prefix: string;
  private readonly name: string;
  /** How far each of this run's files has got. */
  private readonly written = new Map<string, { throughId: number; powerOnUtcMs: number | null }>();
  private readonly broughtBack = new Set<string>();
  private working: Promise<void> = Promise.resolve();

  constructor(
    private readonly station: Station,
    private readonly folders: () => string[],
  ) {
    this.log = station.real.logbook.log;
    this.prefix = `safet-held-${homeOf(this.log.path)}-`;
    this.name = `${this.prefix}${Date.now()}-${crypto.randomUUID().slice(0, 8)}.txt`;
  }

  look(): Promise<void> {
    this.working = this.working.then(async () => {
      await this.bringBack();
      await (this.log.holding ? this.spill() : this.clear());
    });
    return this.working;
  }

  private async spill(): Promise<void> {
    const taken: string[] = [];
    for (const folder of this.folders()) {
      await this.spillTo(join(folder, this.name)).then(
        () => this.written.has(join(folder, this.name)) && taken.push(folder),
        () => {},
      );
    }
    this.log.spilledTo = taken;
  }

  private async spillTo(path: string): Promise<void> {
    const { log, station } = this;
    // Another stick may have taken the last one's place.
    if (!existsSync(path)) this.written.delete(path);
    for (;;) {
      const before = this.written.get(path);
      const held = log.heldAfter(before?.throughId ?? 0);
      const { bootKey } = station.clock;
      const powerOnUtcMs = station.clock.utcMs(0);
      const isNewlyDated = before && Math.abs(Number(powerOnUtcMs) - Number(before.powerOnUtcMs)) > 1000;
      if (held.length === 0 && !isNewlyDated) return;
      const keys = log.bootKeys();
      const events = held.map((event) => ({ ...event, bootKey: keys.get(event.boot) ?? `boot ${event.boot}` }));
      // Only a time that was missing, or has been put right, is given to the whole boot.
      await append(path, { events, dated: isNewlyDated && powerOnUtcMs !== null ? { bootKey, powerOnUtcMs } : null });
      this.written.set(path, { throughId: held.at(-1)?.id ?? before?.throughId ?? 0, powerOnUtcMs });
      await pause();
    }
  }

  private async bringBack(): Promise<void> {
    const files = this.folders().flatMap((folder) => filesIn(folder, new RegExp(`^${this.prefix}.*\\.txt$`)));
    for (const { name, path } of files.toSorted((a, b) => a.name.localeCompare(b.name))) {
      if (name === this.name || this.broughtBack.has(path)) continue;
      const searches = new Map<string | null, number>();
      try {
        for await (const batch of batchesIn(path)) {
          this.take(batch, searches);
          await pause();
        }
        this.broughtBack.add(path);
      } catch {
        // The stick was pulled out. The file stays for another try.
      }
      if (searches.size > 0) this.station.real.logbook.reread();
    }
  }

  private take({ events, dated }: Batch, latest: Map<string | null, number>): void {
    const { log } = this;
    const numbered = events.map(({ bootKey, ...event }) => ({ ...event, boot: log.bootNumber(bootKey) }));
    const bySearch = Map.groupBy(numbered, (event) => {
      const key = beaconIdOf(event) ?? event.type;
      return Math.min(
        event.search,
        latest.getOrInsertComputed(key, () => this.latestSearchFor(event)),
      );
    });
    for (const [search, each] of bySearch) {
      const isNew = log.append(each, search).length > 0 && !log.searches().some(({ id }) => id === search);
      if (isNew) log.saveSearch(search, BLANK_RECORD);
    }
    if (dated) log.dateBoot(log.bootNumber(dated.bootKey), dated.powerOnUtcMs);
  }

  /**
   * Between boots, the later id is the later event. So if a beacon or a homer has been heard in a later boot, its old
   * events go into a search of their own, where they cannot pass for its latest position or end its alarm.
   */
  private latestSearchFor(event: LoggedEvent): number {
    const { log } = this;
    const beacon = beaconIdOf(event);
    if (!beacon && event.type !== "homer") return log.currentSearch;
    const filter = beacon ? { beacon } : { searches: [log.currentSearch], types: [event.type] };
    const last = log.latest({ ...filter, own: true });
    const isLater = last && (last.id >= event.id || last.boot === this.station.real.logbook.now().boot);
    return isLater && last.boot !== event.boot ? LATE_SEARCH : log.currentSearch;
  }

  /** All that the files hold is in the log now. */
  private async clear(): Promise<void> {
    const own = this.written.size > 0 ? this.folders().map((folder) => join(folder, this.name)) : [];
    this.written.clear();
    for (const path of [...own, ...this.broughtBack]) await rm(path, { force: true }).catch(() => {});
    this.log.spilledTo = [];
  }
}

/** Uses the settings' folder, which on a case is another partition, and every USB stick. Returns the call that stops. */
export function watchHeldEvents(station: Station, settingsPath: string): () => Promise<void> {
  const { log, onEvent } = station.real.logbook;
  const spill = new Spill(station, () => [dirname(settingsPath), ...mountedSticks()]);
  const look = (): void => void spill.look();
  const timer = setInterval(look, LOOK_EVERY_MS);
  onEvent.add(() => log.holding && look());
  look();
  return () => {
    clearInterval(timer);
    log.retry();
    return spill.look();
  };
}
