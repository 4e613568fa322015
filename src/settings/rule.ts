// What a rule is, and the parts from which one is made.
import * as v from "valibot";

/** A value as someone wrote it: one text, or the items of a TOML array. */
export type Written = string | string[];

/** How one kind of value is read and written. No message repeats the value, which may hold a password. */
export interface Rule<Value> {
  kind: "text" | "number" | "switch" | "list" | "secret";
  schema: v.GenericSchema<Written, Value>;
  write(value: NonNullable<Value>): Written;
  /** For what a form refuses and a file may still hold: how it is taken, and why that may be wrong. */
  doubted?(text: string): { taken: string; doubt: string } | null;
}

const MOST_ITEMS = 16;

export const joined = v.pipe(
  v.union([v.string(), v.array(v.string())]),
  v.transform((written) => [written].flat().join(", ")),
  v.regex(/^\P{Cc}*$/u, "holds a control character. Put text with backslashes in 'single quotes'"),
  v.maxLength(1000, "is too long"),
);

export const trimmed = v.pipe(joined, v.trim());

/** A step that gives `message` where `convert` gives undefined. */
function converted<Value>(convert: (text: string) => Value | undefined, message: string) {
  return v.rawTransform<string, Value>(({ dataset, addIssue, NEVER }) => {
    const value = convert(dataset.value);
    if (value !== undefined) return value;
    addIssue({ message });
    return NEVER;
  });
}

/** With a decimal point or comma, and with or without its unit. */
export function decimal(text: string, unit: string): number {
  const bare = text.replace(new RegExp(`\\s*${unit}$`, "i"), "").replace(/^[−–]/, "-");
  // 1,000 is a thousand to some and one to others.
  if (unit !== "MHz" && /\d,\d{3}$/.test(bare)) return Number.NaN;
  return /^[+-]?(\d[\d_]*[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(bare)
    ? Number(bare.replaceAll("_", "").replace(",", "."))
    : Number.NaN;
}

export function within(value: number, low: number, high: number): number | undefined {
  return value >= low && value <= high ? value : undefined;
}

export function numberRule<Value>(read: (text: string) => Value | undefined, message: string): Rule<Value> {
  return { ...textRule(read, message), kind: "number" };
}

export function textRule<Value>(
  read: (text: string) => Value | undefined,
  message: string,
  write: Rule<Value>["write"] = String,
): Rule<Value> {
  return { kind: "text", schema: v.pipe(trimmed, converted(read, message)), write };
}

/** Items are a TOML array, or a text cut at `separator`. */
export function list<Item>(item: Rule<Item>, separator: RegExp): Rule<Item[]> {
  return {
    kind: "list",
    schema: v.pipe(
      v.union([v.string(), v.array(v.string())]),
      v.transform((written): string[] =>
        (Array.isArray(written) ? written : written.split(separator)).filter((each) => each.trim()),
      ),
      v.pipe(
        v.array(item.schema) as v.GenericSchema<string[], Item[]>,
        v.minLength(1, "names nothing"),
        v.maxLength(MOST_ITEMS, `has more than ${MOST_ITEMS} items`),
      ),
    ),
    write: (items) => items.flatMap((each) => item.write(each as NonNullable<Item>)),
  };
}
