import { closestMatch } from "leven";
import { type Entry, entriesOf } from "./entries.ts";
import { DEFAULT_VALUES, type Field, type Values } from "./field.ts";
import { FIELDS } from "./fields.ts";

export interface Mistake {
  /** Counting from 1. */
  line: number;
  text: string;
}

// So that gain_db, gainDb, "Gain dB" and GAIN-DB are one key.
const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

const BY_NAME = new Map(
  FIELDS.flatMap((field) => [field.key, ...(field.aliases ?? [])].map((name) => [plain(name), field] as const)),
);

/** `url` under `[mqtt]` is `mqtt_url`. Any other heading only groups lines, unless it would change their meaning. */
export function fieldOf({ table, name }: Pick<Entry, "table" | "name">): Field | undefined {
  const alone = BY_NAME.get(plain(name));
  const takenForAddress = BY_NAME.has(plain(table)) && (alone?.key === "host" || alone?.key === "port");
  return name === "" ? undefined : (BY_NAME.get(plain(table + name)) ?? (takenForAddress ? undefined : alone));
}

function likeliestKey(name: string): string | undefined {
  const [typed, known] = [plain(name), [...BY_NAME.keys()]];
  const misspelt = closestMatch(typed, known, { maxDistance: Math.floor(typed.length / 3) });
  const best = misspelt ?? known.find((each) => typed.length > 3 && each.includes(typed));
  return BY_NAME.get(best ?? "")?.key;
}

function unknown({ table, name, value }: Entry): string {
  if (name === "" && typeof value === "object" && "mistake" in value) return `this ${value.mistake}.`;
  const likely = likeliestKey(BY_NAME.has(plain(table)) ? table : name) ?? likeliestKey(table + name);
  const place = table ? ` under [${table}]` : "";
  return `there is no setting "${name}"${place}.${likely ? ` Did you mean ${likely}?` : ""}`;
}

function readEntry(field: Field, { value, bare, after }: Entry, values: Values): string | null {
  if (typeof value === "object" && "mistake" in value) return value.mistake;
  if (field.kind === "secret" && bare && after !== "") return "is followed by #. Put it in quotes";
  if (field.kind === "text" && bare && after.startsWith("#") && value !== "") return "holds a #. Put it in quotes";
  return field.read(value, values);
}

/** A setting whose line has a mistake keeps its default. */
export function readValues(text: string): { values: Values; mistakes: Mistake[] } {
  const values = structuredClone(DEFAULT_VALUES);
  const mistakes: Mistake[] = [];
  const setOnLine = new Map<Field, number>();
  for (const entry of entriesOf(text.split("\n"))) {
    const line = entry.firstLine + 1;
    const field = fieldOf(entry);
    if (!field) {
      mistakes.push({ line, text: unknown(entry) });
      continue;
    }
    const earlier = { line: setOnLine.get(field), written: field.written(values) };
    const doubted = typeof entry.value === "string" ? field.doubted?.(entry.value) : null;
    if (doubted) mistakes.push({ line, text: `${field.key} is taken as ${doubted.taken}, but ${doubted.doubt}.` });
    const mistake = readEntry(field, { ...entry, value: doubted?.taken ?? entry.value }, values);
    if (mistake) mistakes.push({ line, text: `${field.key} ${mistake}. The line is ignored.` });
    else setOnLine.set(field, line);
    if (earlier.line && !Bun.deepEquals(earlier.written, field.written(values))) {
      mistakes.push({ line, text: `${field.key} is also set on line ${earlier.line}. This later line is used.` });
    }
  }
  return { values, mistakes };
}
