import type { UnreadPicture } from "../../tracking/unread.ts";
import { ago, joined, loudness, megahertz, strength, when } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { huntPath } from "../hunt/words.ts";
import { Badge } from "../parts.tsx";
import { Card, Note, type Readout } from "./card.tsx";
import { HuntSign } from "./homer-card.tsx";
import { Row } from "./row.tsx";

const pathOf = ({ target }: UnreadPicture): string => (target ? huntPath(target) : "/hunt");

export function UnreadCard({ unread }: { unread: UnreadPicture }) {
  const { target, state, origin, frequencyHz, cn0DbHz, firstHeard, lastHeard } = unread;
  const heading = (
    <>
      <Badge category="homer" origin={origin} headline={say("unread.name")} icon="warning" />{" "}
      <span class="whose">{megahertz(frequencyHz)}</span> <HuntSign />
    </>
  );
  const readouts: Readout[] = [
    [
      say("card.level"),
      cn0DbHz === null ? "–" : `${cn0DbHz.toFixed(0)} dB-Hz`,
      cn0DbHz === null ? "" : loudness(cn0DbHz),
    ],
    [say("card.heard"), ago(lastHeard) ?? "–", when(lastHeard, true)],
    [say("unread.first"), ago(firstHeard) ?? "–", when(firstHeard, true)],
  ];
  return (
    <Card
      id={`card-unread-${origin}-${target}`}
      href={pathOf(unread)}
      category="homer"
      origin={origin}
      {...{ heading, readouts }}
    >
      <p class="guess sentence">{say("unread.headline", { state })}</p> <Note>{say("unread.hint")}</Note>
    </Card>
  );
}

export function UnreadRow({ unread }: { unread: UnreadPicture }) {
  const { target, state, origin, frequencyHz, cn0DbHz, lastHeard } = unread;
  return (
    <Row
      id={`unread-${origin}-${target}`}
      href={pathOf(unread)}
      category="homer"
      origin={origin}
      state={state}
      label={say("unread.name")}
      word={say(`aloud.${state}`)}
      way={<HuntSign />}
      age={ago(lastHeard)}
    >
      {joined(say("unread.headline", { state }), megahertz(frequencyHz), strength(cn0DbHz))}
    </Row>
  );
}
