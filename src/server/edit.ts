// What a posted form changes. It carries a baseline, which is a digest of each value as it stood when it was drawn.
import type { Log } from "../log/log.ts";
import { say } from "../words/say.ts";
import type { Taken } from "./posted-form.ts";
import type { Typed } from "./request.ts";

// A browser posts a line break as CR LF.
const digestOf = (text: string): string => Bun.hash(text.replace(/\r\n?/g, "\n")).toString(36);

const baselineOf = (texts: Typed): URLSearchParams =>
  new URLSearchParams(Object.entries(texts).map(([key, text]): [string, string] => [key, digestOf(text)]));

/** What to draw a form with. One that was refused keeps what was typed, and the baseline that it came with. */
export function withBaseline(texts: Typed, typed: Typed = {}): Typed {
  return { ...texts, baseline: String(baselineOf(texts)), ...typed };
}

export class Edit {
  /** The fields that the user changed. */
  readonly changed: Typed;
  private readonly baseline: URLSearchParams;

  /** `texts` is what the form would show now. It stands for the baseline of a program that posts none. */
  constructor(
    private readonly posted: Typed,
    texts: Typed,
  ) {
    this.baseline = new URLSearchParams(posted.baseline);
    const isChanged = (key: string): boolean =>
      key in posted && digestOf(posted[key]) !== (this.baseline.get(key) ?? digestOf(texts[key]));
    this.changed = Object.fromEntries(
      Object.keys(texts)
        .filter(isChanged)
        .map((key) => [key, posted[key]]),
    );
  }

  /**
   * Refuses to go from `before` to `after` if that replaces a value which this form never showed. `tell` gives the
   * field and the words for each. The form comes back having seen them, so that a second Save goes through.
   */
  clash(before: Typed, after: Typed, tell: (key: string) => [field: string, words: string]): Taken | null {
    const seen = new URLSearchParams(this.baseline);
    const keys = Object.keys(after).filter(
      (key) => after[key] !== before[key] && seen.has(key) && seen.get(key) !== digestOf(before[key]),
    );
    if (keys.length === 0) return null;
    for (const key of keys) seen.set(key, digestOf(before[key]));
    return { errors: Object.fromEntries(keys.map(tell)), code: 409, typed: { ...this.posted, baseline: String(seen) } };
  }
}

export const clashWords = (field: string, text: string): string =>
  say("edit.clash", { field, text, empty: text === "" });

/** For what is in use but not on the disk: the form is drawn afresh, under the reason. */
export const unsaved = (refused: string) => ({ refused, code: 200, typed: {} }) satisfies Taken;

/** Null if all that was written to the log is on the disk. */
export function heldBy(log: Log): ReturnType<typeof unsaved> | null {
  log.retry();
  return log.holding ? unsaved(say("edit.held")) : null;
}
