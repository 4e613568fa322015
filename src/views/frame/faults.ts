import { bandTitle } from "../../signals/signal.ts";
import type { Status } from "../../station/status.ts";
import { ageWords } from "../../words/format.ts";
import { say } from "../../words/say.ts";

function heldWords({ heldBand, bands }: Status): string | null {
  const held = bands.find(({ name }) => name === heldBand);
  if (!held) return null;
  const deaf = bands.filter((band) => band !== held && !band.listening).map(bandTitle);
  return say("banner.held", { band: bandTitle(held), count: deaf.length, deaf });
}

/** What every screen must say, a line each, worst first. */
export function faultsOf(status: Status): string[] {
  const lost = status.radios.filter(({ state }) => state === "lost");
  const hasNoRadio = status.receiver === "running" && status.radios.length === 0;
  return [
    status.receiver === "stalled" ? say("banner.stalled") : null,
    ...lost.map(({ detail }) => say("banner.radioLost", { detail })),
    hasNoRadio ? say("banner.noRadio") : null,
    heldWords(status),
    status.position?.source === "last fix" ? say("lastFix.lost", { age: ageWords(status.position.ageS) }) : null,
    ...[status.storage.warning ?? [], status.warnings].flat().map((fact) => say(fact)),
  ].filter((line) => line !== null);
}
