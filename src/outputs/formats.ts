import { ENGLISH, inLanguage } from "../words/say.ts";
import { writeCap } from "./alerts/cap.ts";
import { writeAlertText } from "./alerts/text.ts";
import type { ExportSource } from "./describe.ts";
import { writeCsv } from "./exports/csv.ts";
import { writeGeoJson } from "./exports/geojson.ts";
import { writeGpx } from "./exports/gpx.ts";
import { writeKml } from "./exports/kml.ts";

export interface ExportFormat {
  mediaType: string;
  extension: string;
  /** Small pieces, some of them empty, so that a server can pause between any two. */
  write(source: ExportSource): Iterable<string>;
}

/** For JSON and CSV, whose words programs read. */
function inEnglish(write: (source: ExportSource) => Generator<string>): ExportFormat["write"] {
  return function* (source) {
    const pieces = write(source);
    const next = (): IteratorResult<string> => inLanguage(ENGLISH, () => pieces.next());
    yield* Iterator.from({ next, return: () => pieces.return(undefined) });
  };
}

export const EXPORTS = {
  kml: { mediaType: "application/vnd.google-earth.kml+xml", extension: "kml", write: writeKml },
  gpx: { mediaType: "application/gpx+xml", extension: "gpx", write: writeGpx },
  geojson: { mediaType: "application/geo+json", extension: "geojson", write: inEnglish(writeGeoJson) },
  csv: { mediaType: "text/csv; charset=utf-8", extension: "csv", write: inEnglish(writeCsv) },
  cap: { mediaType: "application/cap+xml", extension: "xml", write: writeCap },
  text: { mediaType: "text/plain; charset=utf-8", extension: "txt", write: writeAlertText },
} satisfies Record<string, ExportFormat>;

export type ExportName = keyof typeof EXPORTS;
