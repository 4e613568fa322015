import { say } from "../words/say.ts";
import { Page } from "./frame/page.tsx";
import { LinkButton, Notice } from "./parts.tsx";

export function ProblemPage({ message }: { message: string }) {
  return (
    <Page title={say("problem.didNotWork")}>
      <Notice>{message}</Notice>
      <p class="buttons">
        <LinkButton href="/" icon="waves" label="problem.backStatus" />
      </p>
    </Page>
  );
}
