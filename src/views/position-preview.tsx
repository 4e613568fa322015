/** @jsxImportSource hono/jsx */

import { UserError } from "../common/errors.ts";
import { decimalDegrees, degreesMinutes } from "../common/format-position.ts";
import type { Position } from "../common/position.ts";
import { readPosition } from "../input/position.ts";
import { errorWords } from "../words/say.ts";
import { rangeWords } from "./beacon-words.ts";
import { MAP_STYLES } from "./map.tsx";
import { Caution } from "./parts.tsx";

export const PREVIEW_ASSETS = { styles: [...MAP_STYLES, "position-preview.css"], scripts: ["position-preview.js"] };

const HEMISPHERES: Record<string, string> = { N: "north", S: "south", E: "east", W: "west" };

interface PreviewProps {
  text: string;
  /** Where the case is now, if it knows. */
  here: Position | null;
}

/** What a typed position is taken to mean, or why it cannot be read. */
export function Understood({ text, here }: PreviewProps) {
  if (!text.trim()) return null;
  try {
    const { position, note = null } = readPosition(text);
    const angles = degreesMinutes(position).map((angle) => angle.replace(/[NSEW]/, (side) => ` ${HEMISPHERES[side]}`));
    const isHere = here === null || decimalDegrees(here) === decimalDegrees(position);
    return (
      <p data-lat={position.lat} data-lon={position.lon}>
        Read as <b>{angles.join(", ")}</b> ({decimalDegrees(position)})
        {isHere ? "" : `, ${rangeWords(here, position, false)} from this case`}. <Caution words={note} />
      </p>
    );
  } catch (error) {
    if (error instanceof UserError) return <p class="wrong">{errorWords(error)}</p>;
    throw error;
  }
}

/** Stands after the field of that name. assets/position-preview.js keeps it up, and draws the map. */
export function PositionPreview({ name, ...shown }: PreviewProps & { name: string }) {
  return (
    <div class="position-preview" data-field={name}>
      <div role="status">
        <Understood {...shown} />
      </div>
      <section class="small-map" aria-label="Map of the typed position" hidden />
    </div>
  );
}
