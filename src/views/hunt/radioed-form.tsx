import type { Status } from "../../station/status.ts";
import { targetsOf } from "../../tracking/hunt/targets.ts";
import { targetWords } from "../../words/events/hunt.ts";
import { say } from "../../words/say.ts";
import { ChoiceField, Hidden, Said, TextField } from "../forms.tsx";
import { Button } from "../parts.tsx";
import { PositionField } from "../position-preview.tsx";
import { methodChoices, northChoices } from "./bearing-form.tsx";

/** `target` is the one that this screen hunts. The team may hear what this case does not. */
export function RadioedForm({ status, target }: { status: Status; target: string }) {
  const hunted = status.signals.hunts.filter(({ origin }) => origin === status.origin).map((hunt) => hunt.target);
  const targets = new Set([target, ...hunted, ...targetsOf(status.signals).map(({ id }) => id)]);
  return (
    <form id="radioed" class="panel" method="post" action="/bearings" data-in-place>
      <h2>{say("radioed.title")}</h2>
      <Hidden drill={status.drill} />
      <div class="fields narrow">
        <TextField name="team" label="radioed.team" required />
        <ChoiceField name="target" label="radioed.target" choices={[...targets].map((id) => [id, targetWords(id)])} />
      </div>
      <PositionField name="from" label="radioed.place" />
      <div class="fields narrow">
        <TextField name="bearing" label="huntPage.bearingInDegrees" required />
        <ChoiceField name="north" label="huntPage.fromWhichNorth" choices={northChoices()} />
        <ChoiceField name="method" label="huntPage.kindOfBearing" choices={methodChoices()} />
      </div>
      <p class="buttons">
        <Button label="huntPage.add" />
      </p>
      <Said />
    </form>
  );
}
