import type { UnreadPicture } from "../../tracking/unread.ts";
import { ago, joined, loudness, megahertz, strength, when, withOrigin } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { huntPath } from "../hunt/words.ts";
import { Icon } from "../icon.tsx";
import { Readout } from "./beacon-card.tsx";
import { HuntSign } from "./homer-card.tsx";
import { Row } from "./row.tsx";

const pathOf = ({ target }: UnreadPicture): string => (target ? huntPath(target) : "/hunt");

export function UnreadCard({ unread }: { unread: UnreadPicture }) {
  const { target, state, origin, frequencyHz, cn0DbHz, firstHeard, lastHeard } = unread;
  return (
    <a
      class="card"
      id={`card-unread-${origin}-${target}`}
      href={pathOf(unread)}
      data-category="homer"
      data-unreal={origin !== "real" || undefined}
    >
      <h2>
        <span class="badge" data-category="homer" data-unreal={origin !== "real" || undefined}>
          <Icon name="warning" /> {withOrigin(origin, say("unread.name"))}
        </span>{" "}
        <span class="whose">{megahertz(frequencyHz)}</span> <HuntSign />
      </h2>{" "}
      <div class="who-where">
        <p class="guess sentence">{say("unread.headline", { state })}</p>{" "}
        <p class="note">
          <span>{say("unread.hint")}</span>
        </p>
      </div>{" "}
      <dl class="readings">
        <Readout
          name={say("card.level")}
          value={cn0DbHz === null ? "–" : `${cn0DbHz.toFixed(0)} dB-Hz`}
          note={cn0DbHz === null ? "" : loudness(cn0DbHz)}
        />
        <Readout name={say("card.heard")} value={ago(lastHeard) ?? "–"} note={when(lastHeard, true)} />
        <Readout name={say("unread.first")} value={ago(firstHeard) ?? "–"} note={when(firstHeard, true)} />
      </dl>
    </a>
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
