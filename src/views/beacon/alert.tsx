import { say } from "../../words/say.ts";
import { Page } from "../frame/page.tsx";
import { LinkButton, Notice, PrintButton, Refreshing } from "../parts.tsx";
import { inSearch } from "../words.ts";

interface AlertProps {
  /** The page of its beacon, or of the homers. */
  path: string;
  /** The one that its link named. */
  search?: number;
  text: string;
  /** Why there can be no CAP alert, if there cannot. */
  noCap: string | null;
}

export function AlertPage({ path, search, text, noCap }: AlertProps) {
  return (
    <Page title={say("page.alertForCentre")} tab="status" styles={["beacon.css"]}>
      <Refreshing id="alert" path={inSearch(`${path}/alert`, search)}>
        <pre class="panel alert-text">{text}</pre>
      </Refreshing>
      {noCap && <Notice>{noCap}</Notice>}
      <p class="buttons">
        <LinkButton href={inSearch(`${path}/alert.txt`, search)} icon="download" label="beacon.text" />
        {!noCap && (
          <LinkButton href={inSearch(`${path}/alert.xml`, search)} icon="download">
            CAP
          </LinkButton>
        )}
        <PrintButton />
        <LinkButton href={inSearch(path, search)} label="page.back" />
      </p>
    </Page>
  );
}
