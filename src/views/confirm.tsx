/** @jsxImportSource hono/jsx */
import { Outcome, PinField } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton } from "./parts.tsx";

/** Something that changes what every screen shows, and so is never done by one stray touch. */
export interface Action {
  path: string;
  question: string;
  consequence: string;
  button: string;
  /** A second button, while the search has a list of its own. */
  again?: string;
}

export function ConfirmPage({ frame, action, refused }: { frame: Frame; action: Action; refused?: string }) {
  return (
    <Page frame={frame} title={action.question}>
      <Outcome refused={refused} />
      <form class="panel" method="post" action={action.path}>
        <p>{action.consequence}</p>
        <div class="buttons">
          <PinField frame={frame} />
          <button type="submit">{action.button}</button>
          {action.again && frame.status.signals.rollCall.some(({ standing }) => !standing) && (
            <button type="submit" class="plain" name="again" value="yes">
              {action.again}
            </button>
          )}
          <LinkButton href="/">Cancel</LinkButton>
        </div>
      </form>
    </Page>
  );
}
