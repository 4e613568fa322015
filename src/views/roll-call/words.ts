import { distance } from "../../common/format-position.ts";
import type { Expected } from "../../signals/expected.ts";
import { channelText } from "../../signals/sarsat/check/channels.ts";
import type { Findings } from "../../tracking/roll-call/answer.ts";
import type { Call } from "../../tracking/roll-call/call.ts";

export const SENT_FOR = "This is the beacon you were sent for";

export const namePath = (id: string): string => `/roll-call/entry?${new URLSearchParams({ id })}`;

/** Its name or, failing that, what it is. */
export function labelOf({ name, kind, id }: Expected): string {
  return name ?? (kind === "homer" ? `Homer ${id}` : id || "Any beacon");
}

export function frequencyWords(finding: Findings["frequency"], expectedHz: number | null): string {
  if (!finding) return "This input does not show the frequency.";
  const { heardHz, withinHz, isRough, isRight } = finding;
  const heard = `Heard on ${channelText(heardHz)}${isRight ? "" : `, expected ${channelText(expectedHz ?? 0)}`}.`;
  const rough = `Frequency is judged only to ±${Math.round(withinHz / 1e3)} kHz, since the radio's ppm is not set.`;
  return isRough ? `${heard} ${rough}` : heard;
}

export function positionErrorWords(finding: Findings["position"]): string {
  return finding ? `${distance(finding.errorM)} from the expected position.` : "No position has been received.";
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
