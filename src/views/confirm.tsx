import { say } from "../words/say.ts";
import { Outcome } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton } from "./parts.tsx";

/** Something that changes what every screen shows, and so is never done by one stray touch. */
export const ACTIONS = {
  newSearch: "/search/new",
  endRollCall: "/roll-call/end",
  drill: "/drill",
  drillHunt: "/drill/hunt",
};

export type Action = keyof typeof ACTIONS;

export function ConfirmPage({ frame, action, refused }: { frame: Frame; action: Action; refused?: string }) {
  return (
    <Page frame={frame} title={say(`confirm.${action}.question`)}>
      <Outcome refused={refused} />
      <form class="panel" method="post" action={ACTIONS[action]}>
        <p>{say(`confirm.${action}.consequence`)}</p>
        <div class="buttons">
          <button type="submit">{say(`confirm.${action}.button`)}</button>
          {action === "newSearch" && frame.status.signals.rollCall.some(({ standing }) => !standing) && (
            <button type="submit" class="plain" name="again" value="yes">
              {say("confirm.sameRollCall")}
            </button>
          )}
          <LinkButton href="/">{say("page.cancel")}</LinkButton>
        </div>
      </form>
    </Page>
  );
}
