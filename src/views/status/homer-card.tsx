import type { Status } from "../../station/status.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import { ago, duration, loudness, megahertz, when } from "../../words/format.ts";
import { betweenWords } from "../../words/homer-end.ts";
import { say, withDecimalMark } from "../../words/say.ts";
import { estimateOn, groundsWords, huntOn, huntPath } from "../hunt/words.ts";
import { Icon } from "../icon.tsx";
import { Badge } from "../parts.tsx";
import { Card, Note, type Readout } from "./card.tsx";

interface HomerProps {
  homer: HomerPicture;
  status: Status;
}

export function Level({ homer: { state, cn0DbHz, trend } }: Pick<HomerProps, "homer">) {
  const level = state === "present" && cn0DbHz !== null ? loudness(cn0DbHz) : say(`state.${state}`);
  return (
    <span class="live-level">
      {level}
      {trend && `, ${say(`trend.${trend}`)} `}
      {trend && trend !== "steady" && <Icon name={trend} />}
    </span>
  );
}

/** Null unless it stopped unheard. */
export function stoppedBetween({ ceased, stoppedAfter }: HomerPicture): string | null {
  if (!ceased || stoppedAfter === undefined) return null;
  const by = when(ceased, true);
  const isSameDay = stoppedAfter && ceased.time?.startsWith(stoppedAfter.slice(0, 10));
  const isBrief = isSameDay && by !== when(ceased);
  return isBrief ? say("homerEnd.between", { after: stoppedAfter.slice(11, 19), by }) : betweenWords(stoppedAfter, by);
}

export function stoppedWords(homer: HomerPicture): string | null {
  const between = stoppedBetween(homer);
  return between && say("homerEnd.stopped", { between });
}

export function HuntSign() {
  return (
    <span class="hunt-sign">
      <Icon name="hunt" /> {say("page.hunt")}
    </span>
  );
}

export function HomerCard({ homer, status }: HomerProps) {
  const { target, state, origin, channelHz, cn0DbHz, frequencyHz, firstHeard, ceased, outOfLimits } = homer;
  const [hunt, estimate] = [huntOn(status, target), estimateOn(status, target)];
  const hint = outOfLimits
    ? say("card.outOfLimits", { what: outOfLimits })
    : (stoppedWords(homer) ?? say("card.homerHint"));
  const moment = ceased ?? firstHeard;
  const since = ceased ? ago(ceased) : typeof moment?.ageS === "number" && duration(moment.ageS);
  const level = state === "present" && cn0DbHz !== null ? `${cn0DbHz.toFixed(0)} dB-Hz` : "–";
  const heading = (
    <>
      <Badge category="homer" origin={homer.origin} />{" "}
      <span class="whose">{homer.name ?? (channelHz !== null && `${withDecimalMark(channelHz / 1e6)} MHz`)}</span>{" "}
      <HuntSign />
    </>
  );
  const readouts: Readout[] = [
    [say("card.level"), level, megahertz(frequencyHz, 4) ?? ""],
    [
      ceased ? say(homer.stoppedAfter === undefined ? "card.heard" : "homerEnd.goneBy") : say("card.onFor"),
      since || "–",
      moment ? when(moment, true) : "",
    ],
    [
      say("card.bearings"),
      String(hunt?.bearings ?? 0),
      hunt?.estimate ? say("card.theyCross") : say("card.noEstimate"),
    ],
  ];
  return (
    <Card id={`card-${target}`} href={huntPath(target)} category="homer" origin={origin} {...{ heading, readouts }}>
      <p class="place level">
        <Level homer={homer} />
      </p>{" "}
      {estimate && <p class="guess estimate">{estimate}</p>} <Note>{hunt?.estimate ? groundsWords(hunt) : hint}</Note>
    </Card>
  );
}
