import type { Code } from "../common/coded.ts";
import { beaconOf, type Pasted } from "../input/pasted.ts";
import type { Destination } from "../log/destination.ts";
import type { Status } from "../station/status.ts";
import { distance } from "../words/format.ts";
import { say } from "../words/say.ts";
import { DestinationCard, DestinationLine } from "./destination.tsx";
import { Hidden, OfSearch, TextBox } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, Download, Notice, Panel } from "./parts.tsx";
import { ReadAs } from "./position-preview.tsx";

/** Asks for a place, or else for hex. Either way, the decoder's page shows what was read. */
export function PasteForm({ text, wantsPlace }: { text?: string; wantsPlace: boolean }) {
  const [label, help]: Code[] = wantsPlace ? ["go.paste", "go.pasteHelp"] : ["paste.hexDigits", "paste.help"];
  return (
    <form class="panel" method="post" action="/decode#decoded">
      {wantsPlace && <Hidden wanted="place" />}
      <TextBox name="hex" label={label} value={text} help={help} rows={3} />
      <p class="buttons">
        <Button label={wantsPlace ? "go.read" : "paste.decode"} />
      </p>
    </form>
  );
}

/** Each place of a pasted text is shown as it was read, and is gone to only at a touch. */
export function PlaceOffers({ status, text, pasted }: { status: Status; text: string; pasted: Pasted }) {
  const hexId = beaconOf(pasted);
  return (
    <>
      {pasted.refusals.map((refusal) => (
        <Notice>{say(refusal)}</Notice>
      ))}
      {pasted.places.map((place, index) => (
        <Panel title={say("go.offer")}>
          <p>
            <code>{place.quote.slice(0, 150)}</code> {place.errorM && `±${distance(place.errorM)}`}
          </p>
          <ReadAs {...place} here={status.position} />
          <form class="buttons" method="post" action="/go/pasted">
            <OfSearch status={status} />
            <Hidden text={text} />
            <button type="submit" name="index" value={String(index)}>
              {hexId ? say("go.thereExpecting", { hexId }) : say("go.there")}
            </button>
          </form>
        </Panel>
      ))}
    </>
  );
}

interface GoProps {
  status: Status;
  offered: Destination[];
}

/** The part that is redrawn. */
export function Destinations({ status, offered }: GoProps) {
  const { destination } = status;
  const others = offered.filter(({ key }) => key !== destination?.key);
  return (
    <form id="destinations" class="stack" method="post" action="/go">
      <OfSearch status={status} />
      {destination && (
        <>
          <DestinationCard status={status} destination={destination} />
          <p class="buttons">
            <Download href="/go.gpx" format="GPX" />
            <Download href="/go.kml" format="KML" />
            <Button class="plain" name="key" value="" label="go.clear" />
          </p>
        </>
      )}
      {others.length > 0 && <h2>{say(destination ? "go.others" : "go.title")}</h2>}
      {others.map((each) => (
        <button
          type="submit"
          class="plain offered"
          id={`to-${each.key.replaceAll(" ", "-")}`}
          name="key"
          value={each.key}
        >
          <DestinationLine status={status} destination={each} />
        </button>
      ))}
    </form>
  );
}

export function GoPage({ offered }: { offered: Destination[] }) {
  return (
    <Page title={say("go.title")} live={{ view: "go" }} styles={["destination.css", "beacon.css"]}>
      <Destinations status={useFrame().status} offered={offered} />
      <PasteForm wantsPlace />
    </Page>
  );
}
