import { existsSync } from "node:fs";
import type { Coded } from "../common/coded.ts";
import { FIELDS, type Field } from "./fields.ts";
import { loadSettings, saveSettings } from "./file.ts";
import { DEFAULT_SETTINGS, differ, type Settings } from "./settings.ts";

/** The file of a running station, which may be edited by hand meanwhile, and what has yet to be written to it. */
export class SavedSettings {
  /** What a flag sets, whatever the file says. */
  readonly flagged: Field[];
  private stored = DEFAULT_SETTINGS;
  private waiting: Partial<Settings> = {};

  constructor(
    private readonly path: string,
    started: Settings,
    flagged: readonly string[] = [],
  ) {
    const saved = this.read();
    this.flagged = FIELDS.filter((field) => flagged.includes(field.name) || differ(field, saved, started));
  }

  /** What a write has failed to save. */
  get unwritten(): Field[] {
    return FIELDS.filter(({ name }) => name in this.waiting);
  }

  /** What the file holds, or held when it could last be read, with what waits for it. */
  read(): Settings {
    const { settings, problems } = loadSettings(this.path);
    if (existsSync(this.path) && problems[0]?.coded !== "settings.onDefaults") {
      // An edit by hand is newer than what waits.
      for (const field of FIELDS) if (differ(field, settings, this.stored)) delete this.waiting[field.name];
      this.stored = settings;
    }
    return { ...this.stored, ...this.waiting };
  }

  /** What a form shows. A flag's setting is as it is in use. */
  shown(inUse: Settings): Settings {
    return { ...this.read(), ...Object.fromEntries(this.flagged.map(({ name }) => [name, inUse[name]])) };
  }

  /** Writes these and all that waits, and gives the file's mistakes. If it throws, they wait for the next. */
  save(changes: Partial<Settings>, template: string): Coded[] {
    this.read();
    Object.assign(this.waiting, changes);
    const { settings } = loadSettings(this.path);
    saveSettings(this.path, { ...settings, ...this.waiting }, settings, template);
    this.waiting = {};
    this.read();
    return loadSettings(this.path).problems;
  }
}
