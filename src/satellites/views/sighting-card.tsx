/** @jsxImportSource hono/jsx */
import type { Child } from "hono/jsx";
import { counted } from "../../common/text.ts";
import type { Status } from "../../station/status.ts";
import { placeWords, rangeWords } from "../../views/beacon-words.ts";
import { Icon } from "../../views/icon.tsx";
import { Badge, Caution, GroupedId, LinkButton } from "../../views/parts.tsx";
import { Reading } from "../../views/status/beacon-card.tsx";
import { Row } from "../../views/status/row.tsx";
import { ago, joined, when, whose } from "../../views/words.ts";
import { isStored } from "../sightings/sighting.ts";
import type { SightingPicture } from "../sightings/sighting-picture.ts";
import { sideWords } from "./doppler-words.ts";
import { candidateLines, heardWords, sightingPath, whereWords } from "./sighting-words.ts";

interface SightingProps {
  sighting: SightingPicture;
  status: Status;
}

export function SightingCard({ sighting, status }: SightingProps) {
  const { id, category, origin, latest, fix, doppler, passes, heard, received } = sighting;
  const [likeliest, ...others] = candidateLines(sighting, status);
  // No way is given to one of two places.
  const place = doppler && doppler.side !== "resolved" ? null : (fix ?? doppler?.candidates[0]);
  return (
    <a
      class="card"
      id={`sighting-${id}`}
      href={sightingPath(id)}
      data-category={category}
      data-unreal={origin !== "real" || undefined}
    >
      <h2>
        <Badge category={category} origin={origin} /> <span class="whose">by satellite</span>{" "}
        <span class="kind">{whose(latest)}</span> <Icon name="next" />
      </h2>{" "}
      <div class="who-where">
        <p class={id.length > 15 ? "id long" : "id"}>
          <GroupedId id={id} />
        </p>{" "}
        {fix ? (
          <p class="place">{placeWords(fix, status.positionFormat)}</p>
        ) : (
          !doppler && <p class="place">No position</p>
        )}{" "}
        {!fix && [likeliest, others[0]].map((line) => line && <p class="estimate">{line} </p>)}
        {place && status.position && (
          <p class="range">
            {!fix && "about "}
            {rangeWords(status.position, place, false)}
          </p>
        )}{" "}
        {doppler && (
          <p class="note">
            {doppler.side === "resolved" ? (
              <span>Doppler: {sideWords(doppler)}</span>
            ) : (
              <Caution words={`Doppler: ${sideWords(doppler)}`} />
            )}
          </p>
        )}
      </div>{" "}
      <dl class="readings">
        <Reading
          name="Sent"
          value={(heard && ago(heard)) ?? "earlier"}
          note={heard?.time ? when(heard, true) : "time not known"}
        />
        <Reading name="Arrived" value={ago(received) ?? "earlier"} note={isStored(latest) ? "from memory" : "live"} />
        <Reading name="Passes" value={String(passes.length)} note={passes.at(-1)?.quality ?? "none located"} />
      </dl>
    </a>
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
      word="BY SATELLITE"
    >
      <Badge category={category} origin={origin} />{" "}
      {joined(whose(latest), heardWords(sighting), whereWords(sighting, status))}
    </Row>
  );
}

/** For the status screen, ranked as its other entries are. What is outside the alarm area makes one line in all. */
export function sightingEntries(status: Status): { rank: number; card: Child; row: Child }[] {
  const { sightings, sightingCount } = status.signals;
  const inside = sightings
    .filter(({ inArea }) => inArea)
    .map((sighting) => ({
      rank: sighting.category === "distress" ? (sighting.origin === "real" ? 0.5 : 2.5) : 3.5,
      card: <SightingCard sighting={sighting} status={status} />,
      row: <SightingRow sighting={sighting} status={status} />,
    }));
  if (sightingCount === inside.length) return inside;
  const words = `${counted(sightingCount - inside.length, "beacon")} heard by satellite, not placed in the alarm area`;
  const card = (
    <section class="card empty" id="sightings">
      <h2>No beacon heard here</h2>
      <p>{words}.</p>
      <LinkButton href="/sightings" icon="system">
        List them
      </LinkButton>
    </section>
  );
  const row = (
    <Row
      id="sightings"
      href="/sightings"
      category="system"
      label={counted(sightingCount - inside.length, "beacon")}
      word="BY SATELLITE"
    >
      {words}
    </Row>
  );
  return [...inside, { rank: 5, card, row }];
}
