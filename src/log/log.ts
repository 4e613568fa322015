import { dirname } from "node:path";
import { type Coded, chain } from "../common/coded.ts";
import { freeBytesAt } from "../common/folder.ts";
import { Subscribers } from "../common/subscribers.ts";
import type { LoggedEvent, NewEvent } from "../tracking/events.ts";
import type { EventFilter, SortOrder } from "./event-rows.ts";
import { FailSafeStore } from "./fail-safe-store.ts";
import type { MemoKey, Memos } from "./memos.ts";
import { BLANK_RECORD, type Search, type SearchRecord } from "./search-record.ts";
import { type Store, StrictStore } from "./store.ts";
import { type Extent, FIRST_UNWRITTEN_BOOT, inPages, type Notes, PAGE_EVENTS, type Tables } from "./tables.ts";

export interface StorageHealth {
  /** One line for the screen when something is wrong. */
  warning: Coded | null;
  /** Events that are only in memory, waiting for the disk. */
  heldEvents: number;
  freeBytes: number | null;
}

/**
 * `keep`: for a receiver, which must carry on whatever the disk does. `write`: for a scan, where any fault is an error.
 * `read`: for an export, which needs an existing log and changes nothing.
 */
export type LogMode = "keep" | "write" | "read";

export const IN_MEMORY = ":memory:";

/** The history, in SQLite. Every write is on the disk when its call returns, unless `health` says that it is held. */
export class Log {
  /** Said beside the store's own warning. */
  notice: Coded | null = null;
  /** The folders on other disks that have all that is held. */
  spilledTo: string[] = [];
  /** The log could not be read at the start, and now can. */
  readonly onFirstRead = new Subscribers();
  private readonly store: Store;
  private readonly boots = new Map<string, number>();
  private searchId = 0;
  private lastId = 0;

  /** Throws a UserError for a newer version's log or another program's database, in any mode. */
  constructor(
    readonly path: string,
    readonly mode: LogMode = "write",
  ) {
    if (path === IN_MEMORY) this.store = new StrictStore(path, "memory");
    else if (mode === "keep") {
      const onFirstRead = (searchShift: number): void => {
        this.searchId += searchShift;
        this.onFirstRead.tell();
      };
      this.store = new FailSafeStore(path, (held) => this.restoreTo(held), onFirstRead);
    } else this.store = new StrictStore(path, mode);
    this.searchId = this.searches()[0]?.id ?? 1;
    if (mode !== "read" && this.searches().length === 0) this.saveSearch(this.searchId, BLANK_RECORD);
  }

  close(): void {
    this.store.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Whether anything waits in memory for the disk. */
  get holding(): boolean {
    return this.store.held !== null;
  }

  health(): StorageHealth {
    const warnings = this.store.warnings(this.spilledTo).concat(this.notice ?? []);
    return {
      warning: warnings.length > 0 ? chain("chain.sentences", warnings) : null,
      heldEvents: this.store.held?.count({}) ?? 0,
      freeBytes: this.path === IN_MEMORY ? null : freeBytesAt(dirname(this.path)),
    };
  }

  /** Tries again to write what is held. */
  retry(): void {
    this.store.retry();
  }

  /** Reads the whole log, which takes a while. Damage is met as the mode has it. */
  verify(): void {
    this.store.read((tables) => tables.verify());
  }

  /** Commits events in one transaction. Those whose `uid` is already here are left out of the result. */
  append(events: readonly NewEvent[], search = this.searchId): LoggedEvent[] {
    const fresh = events.filter(({ uid }) => !this.store.read((tables) => tables.has(uid)).includes(true));
    if (fresh.length === 0) return [];
    const afterId = Math.max(this.lastId, ...this.store.read((tables) => tables.lastId()));
    const logged = this.store.write((tables) => tables.append(fresh, search, afterId));
    this.lastId = logged.at(-1)?.id ?? afterId;
    return logged;
  }

  /** Numbers an event as `append` would, and does not keep it. */
  pass(event: NewEvent): LoggedEvent {
    return { id: ++this.lastId, ...event, search: this.searchId };
  }

  events(filter: EventFilter, limit: number, order: SortOrder = "oldest first"): LoggedEvent[] {
    const found = this.store.read((tables) => tables.events(filter, limit, order));
    const events = found
      .flat()
      .sort((a, b) => a.id - b.id)
      .map((event) => this.store.held?.dated(event) ?? event);
    return (order === "oldest first" ? events : events.reverse()).slice(0, limit);
  }

  latest(filter: EventFilter): LoggedEvent | undefined {
    return this.events(filter, 1, "newest first")[0];
  }

  each(filter: EventFilter): Generator<LoggedEvent> {
    return inPages(this, filter);
  }

  /** Those of these that it holds, a page at a time. */
  *named(uids: readonly string[]): Generator<LoggedEvent> {
    for (let from = 0; from < uids.length; from += PAGE_EVENTS)
      yield* this.events({ uids: uids.slice(from, from + PAGE_EVENTS) }, PAGE_EVENTS);
  }

  count(filter: EventFilter): number {
    return this.store.read((tables) => tables.count(filter)).reduce((sum, count) => sum + count, 0);
  }

  /** The hex IDs and MMSIs among the matching events, in order of first appearance. */
  beacons(filter: EventFilter): string[] {
    return [...new Set(this.store.read((tables) => tables.beacons(filter)).flat())];
  }

  extent(search: number, throughId = Number.MAX_SAFE_INTEGER): Extent {
    const extents = this.store.read((tables) => tables.extent(search, throughId));
    return {
      count: extents.reduce((sum, { count }) => sum + count, 0),
      firstId: Math.min(throughId, ...extents.map(({ firstId }) => firstId)),
      lastId: Math.max(0, ...extents.map(({ lastId }) => lastId)),
    };
  }

  /** The number of the boot with this key, counting from 1. */
  bootNumber(key: string): number {
    const number =
      this.store.read((tables) => tables.findBoot(key)).find(Boolean) ??
      this.store.write((tables) => {
        if (tables === this.store.held) tables.putBoot(FIRST_UNWRITTEN_BOOT + Bun.hash.crc32(key), key);
        return tables.addBoot(key);
      });
    this.boots.set(key, number);
    return number;
  }

  /** Gives UTC to all that this station heard during a boot. */
  dateBoot(boot: number, powerOnUtcMs: number): void {
    this.store.write((tables) => tables.dateBoot(boot, powerOnUtcMs));
  }

  get currentSearch(): number {
    return this.searchId;
  }

  /** Newest first. */
  searches(): Search[] {
    const searches = this.store.read((tables) => tables.searches()).flat();
    return [...new Map(searches.map((search) => [search.id, search])).values()].sort((a, b) => b.id - a.id);
  }

  startSearch(): number {
    const id = (this.searches()[0]?.id ?? this.searchId) + 1;
    this.saveSearch(id, BLANK_RECORD);
    this.searchId = id;
    return id;
  }

  /** Makes the current search part of the one before it. False if the disk would not have that. */
  joinSearchToLast(): boolean {
    const [current, before] = this.searches();
    if (!before || this.holding) return false;
    // What is held in memory cannot stand for a deletion.
    this.store.write((tables) => tables !== this.store.held && tables.joinSearch(current.id, before.id));
    this.searchId = this.searches()[0].id;
    return this.searchId === before.id;
  }

  saveSearch(id: number, record: SearchRecord): void {
    this.store.write((tables) => tables.putSearch(id, record));
  }

  recall<Key extends MemoKey>(key: Key): Memos[Key] | undefined {
    return this.store.read((tables) => tables.recall(key)).findLast((value) => value !== undefined);
  }

  remember<Key extends MemoKey>(key: Key, value: Memos[Key]): void {
    this.store.write((tables) => tables.remember(key, value));
  }

  bootKeys(): Map<number, string> {
    return new Map(this.store.read((tables) => tables.boots()).flat());
  }

  notes(): Notes {
    const keys = this.store.read((tables) => tables.memoKeys()).flat();
    const memos = Object.fromEntries(keys.map((key) => [key, this.recall(key)]));
    return { boots: [...this.bootKeys()], searches: this.searches(), memos };
  }

  /** The next page of the events that wait for the disk. */
  heldAfter(afterId: number): LoggedEvent[] {
    return this.store.held?.events({ afterId }, PAGE_EVENTS) ?? [];
  }

  private restoreTo(salvaged: Tables): void {
    for (const [key, number] of this.boots) salvaged.putBoot(number, key);
    if (this.searchId > 0 && !salvaged.searches().some(({ id }) => id === this.searchId)) {
      salvaged.putSearch(this.searchId, BLANK_RECORD);
    }
  }
}
