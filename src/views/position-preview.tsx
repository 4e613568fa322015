import { orRefusal, UserError } from "../common/errors.ts";
import { decimalDegrees, degreesMinutes } from "../common/format-position.ts";
import type { Position } from "../common/position.ts";
import { readPosition } from "../input/position.ts";
import type { TypedPosition } from "../input/position-forms/typed-position.ts";
import { errorWords, say, sayAround, withDecimalMark } from "../words/say.ts";
import { rangeWords } from "./beacon-words.ts";
import { type FieldProps, TextField } from "./forms.tsx";
import { useFrame } from "./frame/page.tsx";
import { MAP_STYLES } from "./map.tsx";
import { Caution } from "./parts.tsx";

export const PREVIEW_ASSETS = { styles: [...MAP_STYLES, "position-preview.css"], scripts: ["position-preview.js"] };

interface PreviewProps {
  text: string;
  /** Where the case is now, if it knows. */
  here: Position | null;
}

export function ReadAs({ position, note, here }: TypedPosition & Pick<PreviewProps, "here">) {
  const angles = degreesMinutes(position).map((angle) =>
    say("preview.angle", { size: withDecimalMark(angle.slice(0, -1)), side: angle.slice(-1) }),
  );
  const read = { angles: <b>{angles.join(", ")}</b>, degrees: decimalDegrees(position) };
  const isHere = here === null || decimalDegrees(here) === decimalDegrees(position);
  return (
    <p data-lat={position.lat} data-lon={position.lon}>
      {isHere
        ? sayAround("preview.readAs", read)
        : sayAround("preview.readAsFar", {
            ...read,
            way: rangeWords({ lat: here.lat, lon: here.lon }, position, false),
          })}{" "}
      <Caution words={note ? say(note) : null} />
    </p>
  );
}

/** What a typed position is taken to mean, or why it cannot be read. */
export function Understood({ text, here }: PreviewProps) {
  if (!text.trim()) return null;
  const typed = orRefusal(() => readPosition(text));
  return typed instanceof UserError ? <p class="wrong">{errorWords(typed)}</p> : <ReadAs {...typed} here={here} />;
}

/** With what it is taken to mean. assets/position-preview.js keeps that up, and draws the map. */
export function PositionField(props: FieldProps) {
  return (
    <div class="typed-position">
      <TextField {...props} />
      <div class="position-preview" data-field={props.name}>
        <div role="status">
          <Understood text={props.error ? "" : (props.value ?? "")} here={useFrame().status.position} />
        </div>
        <section class="small-map" aria-label={say("preview.mapTypedPosition")} hidden />
      </div>
    </div>
  );
}
