/** @jsxImportSource hono/jsx */
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton, Notice } from "./parts.tsx";

export function ProblemPage({ frame, message }: { frame: Frame; message: string }) {
  return (
    <Page frame={frame} title="That did not work">
      <Notice>{message}</Notice>
      <p class="buttons">
        <LinkButton href="/" icon="waves">
          Back to the status
        </LinkButton>
      </p>
    </Page>
  );
}
