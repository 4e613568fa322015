import { bandTitle } from "../../signals/signal.ts";
import type { Status } from "../../station/status.ts";
import { say } from "../../words/say.ts";

function heldWords({ heldBand, bands }: Status): string | null {
  const held = bands.find(({ name }) => name === heldBand);
  if (!held) return null;
  const deaf = bands.filter((band) => band !== held && !band.listening).map(bandTitle);
  return `A hunt holds the tuner on ${bandTitle(held)}.${deaf.length > 0 ? ` Not heard: ${deaf.join(", ")}.` : ""}`;
}

/** What every screen must say, a line each, worst first. */
export function faultsOf(status: Status): string[] {
  const lost = status.radios.filter(({ state }) => state === "lost");
  const hasNoRadio = status.receiver === "running" && status.radios.length === 0;
  return [
    status.receiver === "stalled"
      ? "The receiver does not answer, so nothing is heard. Switch off and on again."
      : null,
    ...lost.map(({ detail }) => `Radio lost: ${say(detail)}`),
    hasNoRadio ? "No radio is in use. This is the log only." : null,
    heldWords(status),
    ...[status.storage.warning ?? [], status.warnings].flat().map((fact) => say(fact)),
  ].filter((line) => line !== null);
}
