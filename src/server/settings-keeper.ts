import { type Coded, coded } from "../common/coded.ts";
import { orRefusal, UserError } from "../common/errors.ts";
import { isLive } from "../common/place.ts";
import { FIELDS, type Field } from "../settings/fields.ts";
import { SavedSettings } from "../settings/saved-settings.ts";
import { differ, type Settings } from "../settings/settings.ts";
import type { Station } from "../station/station.ts";
import { settingsTemplate } from "../words/settings-template.ts";

/** The settings to change, given how they stand. */
export type Change = (settings: Settings) => Partial<Settings>;

interface Changed {
  /** With those that an earlier write had left. */
  fields: Field[];
  /** Why they are not on the disk, if they are not. */
  fault: Coded | null;
}

/** Every page changes the settings through this, and learns here what is true of them. */
export class SettingsKeeper {
  readonly saved: SavedSettings;

  constructor(
    private readonly station: Station,
    path: string,
    flagged?: readonly string[],
  ) {
    this.saved = new SavedSettings(path, station.settings.current, flagged);
  }

  get shown(): Settings {
    return this.saved.shown(this.station.settings.current);
  }

  /** Saves a change and puts it to work, even if the card is read-only. What a flag set stays out of the file. */
  async change(change: Change, placedBy: "typed" | "touched" = "typed"): Promise<Changed> {
    const { station, saved } = this;
    const [inUse, toSave] = [change(this.shown), change(saved.read())];
    const fields = FIELDS.filter((field) => field.name in inUse || saved.unwritten.includes(field));
    const problems = orRefusal(() => saved.save(toSave, settingsTemplate()));
    const fault = problems instanceof UserError ? problems.fault : null;
    if (Array.isArray(problems)) station.warnings.set("settings", problems);
    const applied = station.applySettings({ ...station.settings.current, ...inUse });
    if (inUse.position) station.whereabouts.place(placedBy);
    await applied;
    return { fields, fault };
  }

  /** By key, why each of these settings that is not simply in use now and from now on is not. */
  caveats(fields: readonly Field[]): Record<string, Coded> {
    const { shown } = this;
    const entries = fields.map((field) => [field.key, this.caveat(field, shown)]);
    return Object.fromEntries(entries.filter(([, caveat]) => caveat));
  }

  private caveat(field: Field, shown: Settings): Coded | null {
    const { settings, whereabouts, real } = this.station;
    const name = coded(`setting.${field.key}`);
    const isFlagged = this.saved.flagged.includes(field);
    const waits = ["host", "port", "https_port"].includes(field.key) || (field.key === "radios" && real.logbook.drill);
    if (waits || differ(field, shown, settings.current)) {
      return coded(isFlagged ? "edit.flagOverrides" : "edit.atNextStart", { name });
    }
    if (field.key === "position" && whereabouts.position && isLive(whereabouts.position))
      return coded("edit.gpsOverrides", { name });
    if (field.key === "position" && shown.position && !whereabouts.position) return coded("doubt.setAside", { name });
    return isFlagged ? coded("edit.flagAtNextStart", { name }) : null;
  }
}
