import { geoUri } from "../common/format-position.ts";
import { isDoubtful, isLive } from "../common/place.ts";
import { rangeAndBearing } from "../common/position.ts";
import { isCancelled } from "../input/hex/center-alert.ts";
import type { Destination } from "../log/destination.ts";
import type { Status } from "../station/status.ts";
import { destinationName, forWords, stepDegOf, uncertaintyWords } from "../words/destination.ts";
import { distance, joined } from "../words/format.ts";
import { positionWords, sourceWords } from "../words/place.ts";
import { say } from "../words/say.ts";
import { fromWords, rangeWords } from "./beacon-words.ts";
import { Icon } from "./icon.tsx";
import { Caution, LinkButton } from "./parts.tsx";
import { QrCode } from "./qr-code.tsx";
import { agoOrWhen } from "./words.ts";

export interface DestinationProps {
  status: Status;
  destination: Destination;
}

const placeOf = ({ status, destination }: DestinationProps): string =>
  positionWords(destination, status.positionFormat, stepDegOf(destination));

function groundsOf(destination: Destination): string {
  const { given, center } = destination;
  const age = given ? agoOrWhen(given) : center?.detected && say("go.detected", { detected: center.detected });
  return joined(uncertaintyWords(destination), age, forWords(destination));
}

/** What speaks against it, and then whether the beacon itself says otherwise. */
function warningsOf({ status, destination }: DestinationProps): string {
  const { source, id, errorM, cautions } = destination;
  const sent =
    source !== "beacon" &&
    source !== "find" &&
    status.signals.beacons.find((each) => id && each.id.startsWith(id))?.fix;
  const apartM = sent ? rangeAndBearing(destination, sent).rangeM : 0;
  const differs = sent && apartM > Math.max(2 * sent.radiusM, errorM ?? 0);
  return [
    ...cautions.map((each) => say(each)),
    ...(differs ? [say("go.ownFix", { distance: distance(apartM) })] : []),
  ].join(" ");
}

function Way({ status: { position }, destination }: DestinationProps) {
  if (!position) return <small>{say("go.noOwnPlace")}</small>;
  const { lat, lon } = position;
  const doubt = isDoubtful(position, "alert") ? say("source.ofCase", { source: sourceWords(position) }) : null;
  return (
    <>
      <span>{rangeWords({ lat, lon }, destination, false)}</span> <Caution words={doubt ?? fromWords(position)} />
    </>
  );
}

/** One line, where there is no room for the card. */
export function DestinationLine({ status, destination }: DestinationProps) {
  const way = status.position ? rangeWords(status.position, destination, false) : placeOf({ status, destination });
  return (
    <>
      <b class="way">
        <Icon name="flag" /> {way} <Caution words={isCancelled(destination) ? say("map.cancelled") : null} />
      </b>{" "}
      <span class="rest">{joined(destinationName(destination), groundsOf(destination))}</span>
    </>
  );
}

/** `isBrief` makes one line of it on the kiosk, where a signal's card has the room. */
export function DestinationCard({ isBrief, ...props }: DestinationProps & { isBrief?: boolean }) {
  const { status, destination } = props;
  const { source, errorM } = destination;
  const isFind = source === "find";
  const isThere = !isFind && status.position && rangeAndBearing(status.position, destination).rangeM < (errorM ?? 0);
  const uri = geoUri(destination);
  return (
    <section id="destination" data-source={source} data-brief={isBrief || undefined}>
      <a class="words" href={isFind ? "/closing" : "/go"}>
        <h2>
          <Icon name="flag" />{" "}
          {isFind
            ? say("closing.foundTitle")
            : say("event.line", { label: say("go.title"), value: destinationName(destination) })}
        </h2>{" "}
        <p class="way">
          <Way {...props} />
        </p>{" "}
        <p class="spot">{placeOf(props)}</p>{" "}
        <p class="warnings">
          <Caution words={warningsOf(props)} />
        </p>{" "}
        <p class="grounds">
          {groundsOf(destination)} {isThere && <b>{say("go.arrived")}</b>}
        </p>
      </a>{" "}
      <QrCode text={uri} label={say("go.qr")} />
      <p class="buttons">
        <LinkButton class="not-on-case" href={uri} label="go.navigate" />
        {/* Safari does nothing with a geo: link. */}
        <LinkButton
          class="not-on-case"
          href={`https://maps.apple.com/?daddr=${uri.slice("geo:".length)}`}
          rel="noreferrer"
          label="go.onIphone"
        />
        {!status.drill && !(status.position && isLive(status.position)) && (
          <LinkButton class="not-on-case lend" href="/phone" label="source.usePhone" />
        )}
        {isFind ? <LinkButton href="/closing" label="closing.title" /> : <LinkButton href="/go" label="go.change" />}
      </p>
    </section>
  );
}
