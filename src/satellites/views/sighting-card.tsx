import type { Status } from "../../station/status.ts";
import { placeWords, rangeWords } from "../../views/beacon-words.ts";
import { Icon } from "../../views/icon.tsx";
import { Badge, Caution, GroupedId, LinkButton } from "../../views/parts.tsx";
import { Card, CardId, type Readout } from "../../views/status/card.tsx";
import type { Entry } from "../../views/status/entries.tsx";
import { Row } from "../../views/status/row.tsx";
import { whose } from "../../views/words.ts";
import { ago, joined, when } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import type { SightingPicture } from "../sightings/follower.ts";
import { isStored } from "../sightings/sighting.ts";
import { sideWords } from "./doppler-words.ts";
import { candidateLines, heardWords, sightingPath, whereWords } from "./sighting-words.ts";

interface SightingProps {
  sighting: SightingPicture;
  status: Status;
}

export function SightingCard({ sighting, status }: SightingProps) {
  const { id, category, origin, latest, fix, doppler, passes, heard, received } = sighting;
  const [likeliest, ...others] = candidateLines(sighting, status);
  const side = doppler && say("doppler.is", { what: sideWords(doppler) });
  const quality = passes.at(-1)?.quality;
  // No way is given to one of two places.
  const place = doppler && doppler.side !== "resolved" ? null : (fix ?? doppler?.candidates[0]);
  const heading = (
    <>
      <Badge category={category} origin={origin} /> <span class="whose">{say("sighting.by")}</span>{" "}
      <span class="kind">{whose(latest)}</span> <Icon name="next" />
    </>
  );
  const readouts: Readout[] = [
    [
      say("sighting.sent"),
      (heard && ago(heard)) ?? say("sighting.earlier"),
      heard?.time ? when(heard, true) : say("sighting.noTime"),
    ],
    [
      say("sighting.arrived"),
      ago(received) ?? say("sighting.earlier"),
      say(isStored(latest) ? "sighting.stored" : "sighting.live"),
    ],
    [say("sighting.passes"), String(passes.length), say(quality ? `doppler.quality.${quality}` : "sighting.noPass")],
  ];
  return (
    <Card id={`sighting-${id}`} href={sightingPath(id)} {...{ category, origin, heading, readouts }}>
      <CardId id={id} />{" "}
      {fix ? (
        <p class="place">{placeWords(fix, status.positionFormat)}</p>
      ) : (
        !doppler && <p class="place">{say("sighting.unplaced")}</p>
      )}{" "}
      {!fix && [likeliest, others[0]].map((line) => line && <p class="estimate">{line} </p>)}
      {place && status.position && (
        <p class="range">
          {say("sighting.range", { isSent: fix !== null, range: rangeWords(status.position, place, false) })}
        </p>
      )}{" "}
      {doppler && <p class="note">{doppler.side === "resolved" ? <span>{side}</span> : <Caution words={side} />}</p>}
    </Card>
  );
}

export function SightingRow({ sighting, status }: SightingProps) {
  const { id, category, origin, latest } = sighting;
  return (
    <Row
      id={`sighting-${id}`}
      href={sightingPath(id)}
      category={category}
      origin={origin}
      label={<GroupedId id={id} />}
      word={say("sighting.word")}
    >
      <Badge category={category} origin={origin} />{" "}
      {joined(whose(latest), heardWords(sighting), whereWords(sighting, status))}
    </Row>
  );
}

/** For the status screen, ranked as its other entries are. What is outside the alarm area makes one line in all. */
export function sightingEntries(status: Status): Entry[] {
  const { sightings, sightingCount } = status.signals;
  const inside = sightings
    .filter(({ inArea }) => inArea)
    .map((sighting) => ({
      rank: sighting.category === "distress" ? (sighting.origin === "real" ? 0.5 : 2.5) : 3.5,
      count: 1,
      card: <SightingCard sighting={sighting} status={status} />,
      row: <SightingRow sighting={sighting} status={status} />,
    }));
  const count = sightingCount - inside.length;
  if (count === 0) return inside;
  const words = say("sighting.elsewhere", { count });
  const card = (
    <section class="card empty" id="sightings">
      <h2>{say("sighting.noneHere")}</h2>
      <p>{words}.</p>
      <LinkButton href="/sightings" icon="system" label="sighting.list" />
    </section>
  );
  const row = (
    <Row
      id="sightings"
      href="/sightings"
      category="system"
      label={say("sighting.count", { count })}
      word={say("sighting.word")}
    >
      {words}
    </Row>
  );
  return [...inside, { rank: 5, count, card, row }];
}
