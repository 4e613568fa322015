/** @jsxImportSource hono/jsx */
import { type Frame, Page } from "../frame/page.tsx";
import { LinkButton, Notice, PrintButton, Refreshing } from "../parts.tsx";
import { beaconPath } from "../words.ts";

interface AlertProps {
  frame: Frame;
  id: string;
  text: string;
  /** Why there can be no CAP alert, if there cannot. */
  noCap: string | null;
}

export function AlertPage({ frame, id, text, noCap }: AlertProps) {
  const path = beaconPath(id);
  return (
    <Page frame={frame} title="Alert for the rescue centre" tab="Status" styles={["beacon.css"]}>
      <Refreshing id="alert" path={`${path}/alert`}>
        <pre class="panel alert-text">{text}</pre>
      </Refreshing>
      {noCap && <Notice>{noCap}</Notice>}
      <p class="buttons">
        <LinkButton href={`${path}/alert.txt`} icon="download">
          Text
        </LinkButton>
        {!noCap && (
          <LinkButton href={`${path}/alert.xml`} icon="download">
            CAP
          </LinkButton>
        )}
        <PrintButton />
        <LinkButton href={path}>Back to the beacon</LinkButton>
      </p>
    </Page>
  );
}
