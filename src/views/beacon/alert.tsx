import { say } from "../../words/say.ts";
import { Page } from "../frame/page.tsx";
import { Download, LinkButton, Notice, PrintButton, Refreshing } from "../parts.tsx";
import { type Doubted, PlaceQuestion } from "../place.tsx";
import { inSearch } from "../words.ts";

interface AlertProps {
  /** The page of its beacon, or of the homers. */
  path: string;
  /** The one that its link named. */
  search?: number;
  text: string;
  /** Why there can be no CAP alert, if there cannot. */
  noCap: string | null;
  doubted?: Doubted;
  /** The search has an outcome or a find. */
  isClosed: boolean;
}

export function AlertPage({ path, search, text, noCap, doubted, isClosed }: AlertProps) {
  return (
    <Page title={say("page.alertForCentre")} tab="status" styles={["beacon.css"]}>
      <Refreshing id="alert" path={inSearch(`${path}/alert`, search)}>
        {isClosed && (
          <Notice>
            {say("closing.instead")} <LinkButton href="/closing" label="closing.title" />
          </Notice>
        )}
        {doubted && <PlaceQuestion {...doubted} />}
        <pre class="panel alert-text">{text}</pre>
      </Refreshing>
      {noCap && <Notice>{noCap}</Notice>}
      <p class="buttons">
        <LinkButton href={inSearch(`${path}/alert.txt`, search)} icon="download" label="beacon.text" />
        {!noCap && <Download href={inSearch(`${path}/alert.xml`, search)} format="CAP" />}
        <PrintButton />
        <LinkButton href={inSearch(path, search)} label="page.back" />
      </p>
    </Page>
  );
}
