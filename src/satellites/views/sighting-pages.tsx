import type { Status } from "../../station/status.ts";
import { rangeWords } from "../../views/beacon-words.ts";
import { Page, useFrame } from "../../views/frame/page.tsx";
import { factsOf, PositionDetails } from "../../views/message.tsx";
import { Caution, Facts, LinkButton, Notice, Panel, Refreshing } from "../../views/parts.tsx";
import { inSearch, whose } from "../../views/words.ts";
import { describe } from "../../words/events/describe.ts";
import { messageDetails, senderDetails } from "../../words/events/description.ts";
import { joined } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import type { SightingPicture } from "../sightings/follower.ts";
import { ellipseWords, passWarnings, passWords, sideWords } from "./doppler-words.ts";
import { SightingCard, SightingRow } from "./sighting-card.tsx";
import { candidateLines, sightingPath } from "./sighting-words.ts";

export function SightingListPage({ all }: { all: SightingPicture[] }) {
  const { inside = [], outside = [] } = Object.groupBy(all, ({ inArea }) => (inArea ? "inside" : "outside"));
  const group = (title: string, sightings: SightingPicture[]) =>
    sightings.length > 0 && [
      <h2>{title}</h2>,
      sightings.map((each) => <SightingRow sighting={each} status={useFrame().status} />),
    ];
  return (
    <Page title={say("sighting.title")} styles={["rows.css"]}>
      <Refreshing id="sighting-list" path="/sightings">
        <div class="rows">
          {all.length === 0 && <p class="panel">{say("sighting.none")}</p>}
          {group(say("sighting.inside"), inside)}
          {group(say("sighting.outside"), outside)}
        </div>
      </Refreshing>
    </Page>
  );
}

function Doppler({ sighting, status }: { sighting: SightingPicture; status: Status }) {
  const { doppler, passes, reason } = sighting;
  if (!doppler)
    return (
      <Panel title={say("doppler.none")}>
        <p>{reason && say(reason)}</p>
      </Panel>
    );
  const lines = candidateLines(sighting, status);
  return (
    <Panel title={say("doppler.is", { what: sideWords(doppler) })}>
      {doppler.candidates.map((each, rank) => (
        <p>
          <b>{lines[rank]}.</b>{" "}
          {joined(
            say("doppler.ifThere", { ellipse: ellipseWords(each) }),
            status.position && say("sighting.fromHere", { range: rangeWords(status.position, each) }),
          )}
        </p>
      ))}
      {passes.map((pass) => (
        <p>
          {say("doppler.passOf", { pass: passWords(pass) })} <Caution words={passWarnings(pass).join(" ")} />
        </p>
      ))}
    </Panel>
  );
}

export function SightingPage({ sighting, search }: { sighting: SightingPicture; search?: number }) {
  const { id, latest, fix } = sighting;
  const links = [
    ["bell", `${sightingPath(id)}/alert`],
    ["map", `/map?sighting=${id}`],
    ["download", `/history.kml?beacon=${id}`],
    ["history", `/history?beacon=${id}`],
  ] as const;
  const described = describe(latest).facts;
  const [who, message] = [senderDetails(described), messageDetails(described)].map(factsOf);
  return (
    <Page title={`${whose(latest)} ${id}`} tab="status" styles={["beacon-card.css", "beacon.css"]}>
      <Refreshing id="sighting" path={inSearch(sightingPath(id), search)}>
        {search !== undefined && search !== useFrame().status.search && (
          <Notice>{say("undo.earlierSearch", { id: search })}</Notice>
        )}
        <div id="live-card">
          <SightingCard sighting={sighting} status={useFrame().status} />
        </div>
        <p class="buttons">
          {links.map(([icon, href]) => (
            <LinkButton href={inSearch(href, search)} icon={icon} label={`sighting.link.${icon}`} />
          ))}
        </p>
        <Doppler sighting={sighting} status={useFrame().status} />
        {fix && (
          <Panel title={say("sighting.fix")}>
            <PositionDetails fix={fix} more={{ "beacon.source": described.positionSource }} />
          </Panel>
        )}
        <Panel title={say("sighting.who")}>
          <Facts facts={{ ...who, ...message }} />
        </Panel>
      </Refreshing>
    </Page>
  );
}
