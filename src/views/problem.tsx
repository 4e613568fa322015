import { say } from "../words/say.ts";
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton, Notice } from "./parts.tsx";

export function ProblemPage({ frame, message }: { frame: Frame; message: string }) {
  return (
    <Page frame={frame} title={say("problem.didNotWork")}>
      <Notice>{message}</Notice>
      <p class="buttons">
        <LinkButton href="/" icon="waves">
          {say("problem.backStatus")}
        </LinkButton>
      </p>
    </Page>
  );
}
