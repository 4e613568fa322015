import { OUTCOMES } from "../log/search-record.ts";
import { type Closing, closingLines } from "../outputs/closing.ts";
import type { Status } from "../station/status.ts";
import { targetWords } from "../words/events/hunt.ts";
import { inGroups } from "../words/format.ts";
import { say } from "../words/say.ts";
import { ChoiceField, OfSearch, Said } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, LinkButton, PrintButton } from "./parts.tsx";
import { StandingPlace } from "./place.tsx";

/** The part that is redrawn, since the quiet grows and another phone may record something. */
export function ClosingMessage({ status, closing }: { status: Status; closing: Closing }) {
  const { outcome, silencedTime, foundPlace } = closing.record;
  return (
    <div id="closing" class="stack" data-found={foundPlace !== null || undefined}>
      <form id="closing-facts" class="buttons" method="post" action="/closing" data-in-place>
        <OfSearch status={status} />
        <Button
          name="silenced"
          value="now"
          label="closing.silencedNow"
          class="plain"
          aria-pressed={String(silencedTime !== null)}
        />
        {OUTCOMES.map((each) => (
          <Button
            class="plain"
            name="outcome"
            value={each}
            aria-pressed={String(each === outcome)}
            label={`search.choice.${each}`}
          />
        ))}
      </form>
      <div id="closing-text" class="panel">
        {closingLines(closing).map((line) => (
          <p>{line} </p>
        ))}
      </div>
    </div>
  );
}

interface ClosingProps {
  closing: Closing;
  /** What may have been found, and the likeliest of them. */
  ids: string[];
  likeliest: string;
}

export function ClosingPage({ closing, ids, likeliest }: ClosingProps) {
  const { status } = useFrame();
  const choices = ids.map((id): [string, string] => [id, inGroups(targetWords(id))]);
  return (
    <Page
      title={say("closing.title")}
      live={{ view: "closing" }}
      styles={["closing.css"]}
      scripts={["standing-place.js"]}
    >
      <form id="found" class="panel screen-only" method="post" action="/closing/found" data-in-place>
        <OfSearch status={status} />
        <div class="fields narrow">
          <ChoiceField
            name="id"
            label="closing.what"
            value={likeliest}
            choices={[...choices, ["", say("closing.notKnown")]]}
          />
          <Button label="closing.foundHere" />
        </div>
        <StandingPlace />
        <Said />
        <Button class="answer" name="still" value="yes" label="closing.foundThere" />
      </form>
      <ClosingMessage status={status} closing={closing} />
      <p class="buttons">
        <LinkButton href="/search" icon="record" label="closing.details" />
        <LinkButton href="/closing.txt" icon="download" label="beacon.text" />
        <LinkButton href={`/search/${status.search}/report`} label="search.report" />
        <PrintButton />
      </p>
    </Page>
  );
}
