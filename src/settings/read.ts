import { closestMatch } from "leven";
import { type Coded, coded, isCoded } from "../common/coded.ts";
import { type Entry, entriesOf } from "./entries.ts";
import { FIELDS, type Field } from "./fields.ts";
import { DEFAULT_SETTINGS, type Settings, setField, writtenOf } from "./settings.ts";

export interface Mistake {
  /** Counting from 1. */
  line: number;
  mistake: Coded;
}

/** So that gain_db, gainDb, "Gain dB" and GAIN-DB are one key. */
export const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

const BY_NAME = new Map(FIELDS.map((field) => [plain(field.key), field]));
// What has a host and a port of its own, which are not those of the pages.
const OTHER_SERVER = /^(gps|kraken|radio|mqtt|cot|tak|nmea|caltopo|signalk|webhook)/;

export const isFormat = ({ table, name }: Entry): boolean => table === "" && plain(name) === "format";

/** `url` under `[mqtt]` is `mqtt_url`. Any other heading only groups lines, unless it would change their meaning. */
export function fieldOf({ table, name }: Entry): Field | undefined {
  const alone = BY_NAME.get(plain(name));
  const takenForAddress = OTHER_SERVER.test(plain(table)) && (alone?.key === "host" || alone?.key === "port");
  return name === "" ? undefined : (BY_NAME.get(plain(table + name)) ?? (takenForAddress ? undefined : alone));
}

function likeliestKey(name: string): string | undefined {
  const [typed, known] = [plain(name), [...BY_NAME.keys()]];
  const misspelt = closestMatch(typed, known, { maxDistance: Math.floor(typed.length / 3) });
  const best = misspelt ?? known.find((each) => typed.length > 2 && each.includes(typed));
  return BY_NAME.get(best ?? "")?.key;
}

function unknown({ table, name }: Entry): Coded {
  if (name === "") return coded("settings.noEntry");
  const likely = likeliestKey(OTHER_SERVER.test(plain(table)) ? table : name) ?? likeliestKey(table + name);
  const mistake = table ? coded("settings.unknownUnder", { name, table }) : coded("settings.unknown", { name });
  return likely ? coded("settings.didYouMean", { mistake, likely }) : mistake;
}

function readEntry(field: Field, { value, bare, after }: Entry, settings: Settings, path: string): Coded | null {
  const { kind } = field.rule;
  if (isCoded(value)) return value;
  if (kind === "secret" && bare && after !== "") return coded("value.beforeHash");
  if ((kind === "text" || kind === "path") && bare && after.startsWith("#") && value) return coded("value.holdsHash");
  return setField(field, value, settings, path);
}

/** A setting whose line has a mistake keeps its default. */
export function readSettings(text: string, path: string): { settings: Settings; mistakes: Mistake[] } {
  const settings = structuredClone(DEFAULT_SETTINGS);
  const mistakes: Mistake[] = [];
  const setOnLine = new Map<Field, number>();
  for (const entry of entriesOf(text.split("\n")).filter((each) => !isFormat(each))) {
    const line = entry.firstLine + 1;
    const field = fieldOf(entry);
    if (!field) {
      mistakes.push({ line, mistake: unknown(entry) });
      continue;
    }
    const [earlier, written] = [setOnLine.get(field), writtenOf(field, settings)];
    const mistake = readEntry(field, entry, settings, path);
    if (mistake) mistakes.push({ line, mistake: coded("settings.ignored", { key: field.key, mistake }) });
    else setOnLine.set(field, line);
    if (earlier && !Bun.deepEquals(written, writtenOf(field, settings))) {
      mistakes.push({ line, mistake: coded("settings.setTwice", { key: field.key, earlier }) });
    }
  }
  return { settings, mistakes };
}
