import { isByHand, isDoubtful, isOldFix, type Place } from "../common/place.ts";
import { METRES_PER_DEGREE } from "../common/position.ts";
import { isSamePlace } from "../signals/relayed.ts";
import type { Status } from "../station/status.ts";
import { positionWords, sourceWords } from "../words/place.ts";
import { say } from "../words/say.ts";
import { Hidden, Said } from "./forms.tsx";
import { useFrame } from "./frame/page.tsx";
import { Button } from "./parts.tsx";

// About what a GPS is good to.
const PLACE_STEP_DEG = 10 / METRES_PER_DEGREE;

/** In the screens' form, with its source and age. */
export function placeAndSource({ positionFormat }: Pick<Status, "positionFormat">, place: Place): string {
  const [where, source] = [positionWords(place, positionFormat, PLACE_STEP_DEG), sourceWords(place)];
  return source ? `${where} (${source})` : where;
}

/** How the case knows its place. It is redrawn live, and tells the page's scripts too. */
export function CasePlace({ status: { position } }: { status: Status }) {
  const isWeak = !position || isOldFix(position) || isDoubtful(position, "bearing");
  return (
    <span id="case-place" class={isWeak ? "weak" : undefined} data-place={JSON.stringify(position)}>
      {position ? say("source.ofCase", { source: sourceWords(position) }) : say("source.none")}
    </span>
  );
}

/** In a form whose route calls `standingPlace`: the place that it will use. Its page loads standing-place.js. */
export function StandingPlace() {
  const { status, kiosk } = useFrame();
  return (
    <p id="standing-place" data-from="case">
      <Hidden fix="" asks="yes" />
      <span id="phone-place" /> <CasePlace status={status} /> <span class="touch">{say("source.touchedPlace")}</span>
      {!kiosk && <a href="/phone">{say("source.usePhone")}</a>}
    </p>
  );
}

/** For a form that begins a search. */
export function KeepPlace() {
  const { status } = useFrame();
  const { position } = status;
  if (!position || !isByHand(position) || status.drill) return null;
  return (
    <fieldset class="keep-place">
      <legend>{say("doubt.still", { place: placeAndSource(status, position) })}</legend>
      <Hidden place={`${position.lat}, ${position.lon}`} />
      {(["yes", "no"] as const).map((answer) => (
        <label>
          <input type="radio" name="there" value={answer} required /> {say(`doubt.keep.${answer}`)}
        </label>
      ))}
    </fieldset>
  );
}

export interface Doubted {
  place: Place;
  /** That of the event which was stamped with it. */
  search: number;
}

/** Stands over an alert that was heard from a doubtful place. */
export function PlaceQuestion({ place, search }: Doubted) {
  const { status } = useFrame();
  const own = status.position && isByHand(status.position) && isSamePlace(status.position, place) && status.position;
  return (
    <form id="place-question" class="panel" method="post" action={`/position/answer?search=${search}`} data-in-place>
      <Hidden place={`${place.lat}, ${place.lon}`} drill={status.drill} />
      {own && <Hidden still="yes" />}
      <p>
        <mark>{say(own ? "doubt.still" : "doubt.heardThere", { place: placeAndSource(status, own || place) })}</mark>
      </p>
      <div class="buttons">
        <Button name="there" value="yes" label="doubt.yes" />
        <Button class="plain" name="there" value="no" label="doubt.leaveOut" />
      </div>
      <Said />
    </form>
  );
}
