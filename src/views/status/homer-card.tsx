/** @jsxImportSource hono/jsx */
import { megahertz } from "../../common/text.ts";
import type { Status } from "../../station/status.ts";
import type { HomerPicture } from "../../tracking/homer-picture.ts";
import { homerTarget } from "../../tracking/hunt/targets.ts";
import { estimateWords, groundsWords, huntOn, huntPath } from "../hunt/words.ts";
import { Icon } from "../icon.tsx";
import { ago, duration, loudness, when, withOrigin } from "../words.ts";
import { Reading } from "./beacon-card.tsx";

interface HomerProps {
  homer: HomerPicture;
  status: Status;
}

export function HomerBadge({ homer: { origin } }: Pick<HomerProps, "homer">) {
  return (
    <span class="badge" data-category="homer" data-unreal={origin !== "real" || undefined}>
      <Icon name="waves" /> {withOrigin(origin, "Homer")}
    </span>
  );
}

export function Level({ homer: { state, cn0DbHz, trend } }: Pick<HomerProps, "homer">) {
  const level = state === "present" && cn0DbHz !== null ? loudness(cn0DbHz) : state;
  return (
    <span class="live-level">
      {level}
      {trend && `, ${trend} `}
      {trend && trend !== "steady" && <Icon name={trend} />}
    </span>
  );
}

function HuntSign() {
  return (
    <span class="hunt-sign">
      <Icon name="hunt" /> Hunt
    </span>
  );
}

export function HomerCard({ homer, status }: HomerProps) {
  const { state, origin, channelHz, cn0DbHz, frequencyHz, firstHeard, ceased } = homer;
  const target = homerTarget(homer);
  const hunt = huntOn(status, target);
  const moment = ceased ?? firstHeard;
  const since = ceased ? ago(ceased) : typeof moment?.ageS === "number" && duration(moment.ageS);
  const level = state === "present" && cn0DbHz !== null ? `${cn0DbHz.toFixed(0)} dB-Hz` : "–";
  return (
    <a
      class="card"
      id={`card-${target}`}
      href={huntPath(target)}
      data-category="homer"
      data-unreal={origin !== "real" || undefined}
    >
      <h2>
        <HomerBadge homer={homer} />{" "}
        <span class="whose">{homer.name ?? (channelHz !== null && `${channelHz / 1e6} MHz`)}</span> <HuntSign />
      </h2>{" "}
      <div class="who-where">
        <p class="place level">
          <Level homer={homer} />
        </p>{" "}
        {hunt?.estimate && <p class="guess estimate">{estimateWords(status, hunt.estimate)}</p>}{" "}
        <p class="note">
          <span>
            {hunt?.estimate
              ? groundsWords(hunt)
              : homer.outOfLimits
                ? `Out of limits: ${homer.outOfLimits}`
                : "A homer sends no position. Touch to hunt it"}
          </span>
        </p>
      </div>{" "}
      <dl class="readings">
        <Reading name="Level" value={level} note={megahertz(frequencyHz, 4) ?? ""} />
        <Reading name={ceased ? "Heard" : "On for"} value={since || "–"} note={moment ? when(moment, true) : ""} />
        <Reading
          name="Bearings"
          value={String(hunt?.bearings ?? 0)}
          note={hunt?.estimate ? "they cross" : "no estimate"}
        />
      </dl>
    </a>
  );
}
