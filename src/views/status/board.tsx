import type { Child } from "hono/jsx";
import type { Status } from "../../station/status.ts";
import { say } from "../../words/say.ts";
import { DestinationCard } from "../destination.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Chart, MAP_STYLES, type MapDetail } from "../map.tsx";
import { LinkButton } from "../parts.tsx";
import { Roll } from "../roll-call/roll.tsx";
import { entriesOf, HOMER_RANK, isDistress } from "./entries.tsx";
import { HealthStrip } from "./health-strip.tsx";
import { BurstTile, HomerTile } from "./signal-tiles.tsx";

/** What stands in the place of a beacon's card, until there is one. */
export interface Offers {
  /** For a card that has just been written. */
  restore: boolean;
  /** For a case that nobody has set up or used. */
  setUp: boolean;
}

interface BoardProps {
  status: Status;
  offers: Offers;
  /** For the kiosk of a case that has a hotspot. */
  joinCodes: Child;
}

function NoBeacon({ status, joinCodes, offers }: BoardProps) {
  const deaf = status.signals.heardForS.beacon === null;
  const setUp = offers.setUp && <LinkButton href="/welcome" label="welcome.title" />;
  const restore = offers.restore && <LinkButton href="/backup#restoring" label="backup.offer" />;
  return (
    <section class="card empty" id="no-beacon">
      <h2>{say("status.noBeaconSearch")}</h2>
      {joinCodes ? (
        // There is room for one offer, and the first page makes the other.
        [joinCodes, setUp || restore]
      ) : (
        <>
          <p>{deaf ? say("status.deaf") : say("status.usualPeriod")}</p>
          <div class="buttons">
            {setUp} {!(setUp && restore) && <LinkButton href="/connect" icon="phone" label="page.connectAPhone" />}{" "}
            {restore}
          </div>
        </>
      )}
    </section>
  );
}

// With more than this, a card would push the others off the kiosk.
const MOST_BESIDE_CARD = 2;

/** With no list: is the homer on, is 406 on, and then who, where and how long ago. */
function Signals(props: BoardProps) {
  const { status } = props;
  const { homers, beaconCount } = status.signals;
  const entries = entriesOf(status);
  // A homer that has stopped yields the card to anything else.
  const first = entries.find(({ of }) => !(of && "ceased" in of && of.ceased)) ?? entries.at(0);
  const others = entries.filter((entry) => entry !== first);
  const isOnlyDistress = entries.filter(isDistress).length === 1;
  const rivals = others.filter(({ rank }) => rank < HOMER_RANK).length;
  const isCrowd = !isOnlyDistress && (rivals > 0 || others.length > MOST_BESIDE_CARD);
  const count = entries.reduce((sum, { count = 0 }) => sum + count, beaconCount + homers.length);
  const all = (
    <LinkButton href="/beacons">
      {homers.length > 0 ? say("status.allSignals", { count }) : say("status.allBeacons", { count })}
    </LinkButton>
  );
  return (
    <>
      <HomerTile status={status} />
      <BurstTile status={status} />
      {isCrowd ? (
        <div id="crowd" class="rows">
          {entries.map(({ row }) => row)}
          {beaconCount > status.signals.beacons.length && all}
        </div>
      ) : (
        <>
          {first ? first.card : !status.destination && <NoBeacon {...props} />}
          {others.length > 0 && (
            <div id="others">
              <div class="rows">{others.map(({ row }) => row)}</div>
              {all}
            </div>
          )}
        </>
      )}
    </>
  );
}

export function Board(props: BoardProps) {
  const { status } = props;
  const { destination, signals } = status;
  const rows = signals.rollCall.length;
  const entries = destination ? entriesOf(status) : [];
  // Under a roll call, only a beacon has a card.
  const isBusy = rows > 0 ? signals.beacons.length > 0 || rows + entries.length > MOST_BESIDE_CARD : entries.length > 0;
  return (
    <div id="board">
      {rows > 0 ? <Roll status={status} /> : <Signals {...props} />}
      {destination && <DestinationCard status={status} destination={destination} isBrief={isBusy} />}
      <HealthStrip status={status} />
    </div>
  );
}

interface StatusProps extends Omit<BoardProps, "status"> {
  detail: MapDetail;
}

export function StatusPage({ detail, joinCodes, offers }: StatusProps) {
  // However many pixels the case's own screen has, it is too small for both.
  const mapBeside = !useFrame().onCase;
  return (
    <Page
      title={say("page.status")}
      tab="status"
      fills
      live={{ view: "board" }}
      styles={[
        ...(mapBeside ? MAP_STYLES : ["beacon-card.css"]),
        "rows.css",
        "board.css",
        "destination.css",
        "kiosk.css",
      ]}
      scripts={mapBeside ? ["side-map.js"] : []}
    >
      <Board status={useFrame().status} joinCodes={joinCodes} offers={offers} />
      {mapBeside && <Chart detail={detail} />}
    </Page>
  );
}
