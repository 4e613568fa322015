import type { BurstPlots } from "../../signals/measure/measurement.ts";
import type { CheckReport } from "../../signals/sarsat/check/report.ts";
import type { Status } from "../../station/status.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import { describe } from "../../words/events/describe.ts";
import { messageDetails, senderDetails } from "../../words/events/description.ts";
import { joined, strength, when } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { rangeWords } from "../beacon-words.ts";
import { EventTable } from "../event-table.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { huntPath } from "../hunt/words.ts";
import { FieldTable, factsOf, MessageNotes, PositionDetails } from "../message.tsx";
import { Badge, Download, Facts, LinkButton, Notice, Panel, PrintButton, Refreshing } from "../parts.tsx";
import { namePath } from "../roll-call/words.ts";
import { BeaconCard } from "../status/beacon-card.tsx";
import { beaconPath, inSearch, whose } from "../words.ts";
import { BeaconCheck, HomerCheck } from "./check.tsx";

export interface BeaconPageProps {
  beacon: BeaconPicture;
  /** Its latest events, newest first. */
  events: LoggedEvent[];
  /** The one that its link named. */
  search?: number;
  report: CheckReport;
  plots: BurstPlots | null;
}

function Identity({ beacon, search }: BeaconPageProps) {
  const { category, origin, latest, firstHeard, lastHeard, count, links, stations } = beacon;
  const described = describe(beacon.clearer ?? latest).facts;
  const [who, message] = [senderDetails(described), messageDetails(described)].map(factsOf);
  const facts = {
    "page.kind": <Badge category={category} origin={origin} />,
    ...who,
    "beacon.sameUnitAs": links.length > 0 && links.map((id) => <a href={inSearch(beaconPath(id), search)}>{id}</a>),
    ...message,
    "page.firstHeard": when(firstHeard),
    "page.lastHeard": when(lastHeard),
    "beacon.heardHere": say("beacon.heardCount", { count, station: useFrame().status.station }),
    "page.otherStations":
      stations.length > 0 &&
      stations.map(({ name, heard, cn0DbHz }) => <p>{joined(name, strength(cn0DbHz), when(heard, true))}</p>),
  };
  return (
    <Panel title={say("beacon.who")}>
      <Facts facts={facts} />
    </Panel>
  );
}

function Whereabouts({ beacon: { fix, located } }: BeaconPageProps) {
  const { status } = useFrame();
  if (!fix) return <p>{say("beacon.noPositionReceived")}</p>;
  const range = status.position && rangeWords(status.position, fix);
  const source = located && describe(located).facts.positionSource;
  const more = { "beacon.source": source, "beacon.received": when(fix.heard), "beacon.fromHere": range };
  return <PositionDetails fix={fix} more={more} />;
}

/** The one homer that the report has room for: the strongest that was measured during the beacon's search. */
function likeliestHomer(
  { search, signals }: Status,
  { latest, channel, count }: BeaconPicture,
): HomerPicture | undefined {
  if (latest.search !== search || channel.kind !== "beacon" || count === 0) return undefined;
  return signals.homers.filter(({ measured }) => measured).sort((a, b) => (b.cn0DbHz ?? 0) - (a.cn0DbHz ?? 0))[0];
}

/** The card of the status screen, kept live for a beacon of this search. */
export function LiveCard({ status, id }: { status: Status; id: string }) {
  const beacon = status.signals.beacons.find((each) => each.id === id);
  return (
    <div id="live-card" class="screen-only">
      {beacon && <BeaconCard beacon={beacon} status={status} />}
    </div>
  );
}

export function BeaconPage(props: BeaconPageProps) {
  const { beacon, events, report, plots, search } = props;
  const { id, latest } = beacon;
  const homer = likeliestHomer(useFrame().status, beacon);
  const explanation = describe(beacon.clearer ?? latest).explain?.();
  const query = new URLSearchParams({ beacon: id, ...(search && { search: String(search) }) });
  const isEnded = search !== undefined && search !== useFrame().status.search;
  return (
    <Page
      title={joined(beacon.name, `${whose(latest)} ${id}`)}
      tab="status"
      live={isEnded ? undefined : { view: "beacon", id }}
      styles={["beacon-card.css", "beacon.css"]}
    >
      {isEnded ? (
        <Notice>{say("undo.earlierSearch", { id: search })}</Notice>
      ) : (
        <LiveCard status={useFrame().status} id={id} />
      )}
      <p class="buttons">
        <LinkButton href={inSearch(`${beaconPath(id)}/alert`, search)} icon="bell" label="beacon.alert" />
        <LinkButton href={huntPath(id)} icon="hunt" label="page.hunt" />
        <LinkButton href={`/map?${query}`} icon="map" label="page.map" />
        <Download href={`/history.kml?${query}`} format="KML" />
        <LinkButton href={namePath(id)} icon="good" label="page.name" />
        <PrintButton />
      </p>
      <Refreshing id="beacon" path={inSearch(beaconPath(id), search)}>
        <div class="who-and-where">
          <Panel title={say("beacon.where")}>
            <Whereabouts {...props} />
          </Panel>
          <Identity {...props} />
        </div>
        {report.bursts > 0 && <BeaconCheck report={report} plots={plots} />}
        {homer && <HomerCheck homer={homer} isBrief />}
        <div class="stack screen-only">
          {explanation && (
            <>
              <MessageNotes {...explanation} />
              <FieldTable {...explanation} title={say("beacon.fields")} />
            </>
          )}
          <Panel title={say("beacon.bursts")}>
            <EventTable events={events} ofOneBeacon />
            <p class="buttons">
              <LinkButton href={`/history?${query}`} icon="history" label="beacon.allOfThem" />
            </p>
          </Panel>
        </div>
      </Refreshing>
    </Page>
  );
}
