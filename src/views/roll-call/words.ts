import type { Expected } from "../../signals/expected.ts";
import type { Findings } from "../../tracking/roll-call/answer.ts";
import type { Call } from "../../tracking/roll-call/call.ts";
import { distance } from "../../words/format.ts";
import { channelText } from "../../words/measurement.ts";
import { say } from "../../words/say.ts";

export const namePath = (id: string): string => `/roll-call/entry?${new URLSearchParams({ id })}`;

/** Its name or, failing that, what it is. */
export function labelOf({ name, kind, id }: Expected): string {
  return name ?? (kind === "homer" ? say("page.homerOn", { megahertz: id }) : id || say("roll.anyBeacon"));
}

export function frequencyWords(finding: Findings["frequency"], expectedHz: number | null): string {
  if (!finding) return say("roll.noFrequency");
  const { heardHz, withinHz, isRough, isRight } = finding;
  const channels = { heard: channelText(heardHz), expected: channelText(expectedHz ?? 0) };
  const heard = isRight ? say("roll.heardOn", channels) : say("roll.heardElsewhere", channels);
  const rough = say("roll.rough", { kilohertz: Math.round(withinHz / 1e3) });
  return isRough ? `${heard} ${rough}` : heard;
}

export function positionErrorWords(finding: Findings["position"]): string {
  return finding ? say("roll.positionError", { distance: distance(finding.errorM) }) : say("roll.noPositionReceived");
}

/** How what is heard differs from the list, or does not yet show what the list asks for. */
export function differenceWords({ state, frequencyHz, findings: { frequency, position } }: Call): string {
  if (state === "unknown") return "";
  return [
    frequency !== undefined && !frequency?.isRight && frequencyWords(frequency, frequencyHz),
    position !== undefined && !position?.isRight && positionErrorWords(position),
  ]
    .filter(Boolean)
    .join(" ");
}
