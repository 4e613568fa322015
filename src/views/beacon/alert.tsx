import { say } from "../../words/say.ts";
import { type Frame, Page } from "../frame/page.tsx";
import { LinkButton, Notice, PrintButton, Refreshing } from "../parts.tsx";

interface AlertProps {
  frame: Frame;
  /** The page of its beacon, or of the homers. */
  path: string;
  text: string;
  /** Why there can be no CAP alert, if there cannot. */
  noCap: string | null;
}

export function AlertPage({ frame, path, text, noCap }: AlertProps) {
  return (
    <Page frame={frame} title={say("page.alertForCentre")} tab="status" styles={["beacon.css"]}>
      <Refreshing id="alert" path={`${path}/alert`}>
        <pre class="panel alert-text">{text}</pre>
      </Refreshing>
      {noCap && <Notice>{noCap}</Notice>}
      <p class="buttons">
        <LinkButton href={`${path}/alert.txt`} icon="download">
          {say("beacon.text")}
        </LinkButton>
        {!noCap && (
          <LinkButton href={`${path}/alert.xml`} icon="download">
            CAP
          </LinkButton>
        )}
        <PrintButton />
        <LinkButton href={path}>{say("page.back")}</LinkButton>
      </p>
    </Page>
  );
}
