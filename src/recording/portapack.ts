// A PortaPack writes x.C16 or x.C8, and beside it x.TXT with lines of `key=value`.
import { type Coded, coded, verbatim } from "../common/coded.ts";
import { type Container, positive } from "./facts.ts";
import { parseHertz } from "./hertz.ts";

export function readPortapack(text: string, name: string): Container {
  const lines = text.split("\n").map((line) =>
    line
      .normalize("NFKC")
      .replace(/\p{Cf}|#.*/gu, "")
      .trim(),
  );
  const notes: Coded[] = [];
  const hertz = (key: string): number | undefined => {
    const index = lines.findLastIndex((line) => line.split(/[=:]/)[0].trim().toLowerCase() === key);
    if (index < 0) return undefined;
    const typed = lines[index].replace(/^[^=:]*[=:]/, "").replace(/["']/g, "");
    const value = parseHertz(typed);
    if (value === null) notes.push(coded("recording.badSidecarLine", { key, line: index + 1, name }));
    return positive(value ?? 0);
  };
  return {
    origin: verbatim(name),
    facts: { rateHz: hertz("sample_rate"), centerHz: hertz("center_frequency") },
    segments: [{ offset: 0, bytes: Infinity }],
    notes,
  };
}
