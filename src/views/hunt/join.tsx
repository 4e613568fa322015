import { withJoined } from "../../tracking/hunt/joins.ts";
import type { Target } from "../../tracking/hunt/targets.ts";
import { targetsWords } from "../../words/events/hunt.ts";
import { say } from "../../words/say.ts";
import { Hidden } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { LinkButton, Refreshing } from "../parts.tsx";
import { choicesFor } from "./choices.tsx";
import { huntPath, joinPath, targetName } from "./words.ts";

export function JoinPage({ target }: { target: Target }) {
  const { status } = useFrame();
  const joined = withJoined(status.signals.joins, status.origin, target.id);
  const others = targetsWords(joined.filter((id) => id !== target.id));
  const apart = choicesFor(status, target).filter(({ id }) => !joined.includes(id));
  return (
    <Page title={say("join.page", { target: targetName(target) })} tab="hunt">
      <Refreshing id="joining" path={joinPath(target.id)}>
        <form class="panel" method="post" action="/hunt/join">
          <Hidden target={target.id} drill={status.drill} />
          <p>{say("join.about")}</p>
          {others ? <b>{say("join.isJoined", { others })}</b> : apart.length === 0 && say("join.nothingElse")}
          <p class="buttons">
            {apart.map((each) => (
              <button type="submit" name="other" value={each.id}>
                {say("join.join", { other: targetName(each) })}
              </button>
            ))}
            {others && (
              <button type="submit" class="plain" formaction="/hunt/part">
                {say("join.part", { others })}
              </button>
            )}
            <LinkButton href={huntPath(target.id)} label="join.back" />
          </p>
        </form>
      </Refreshing>
    </Page>
  );
}
