import type { Coded } from "../common/coded.ts";
import type { BeaconMessage } from "../signals/sarsat/coding/message.ts";
import { summarize } from "../signals/sarsat/summary.ts";
import { say } from "./say.ts";

type Said = Record<"beaconClass" | "identity" | "emergency" | "homing" | "positionSource", string | null>;

/** A 406 MHz message's summary in words. What the message does not carry is null. */
export function messageWords(message: BeaconMessage): Said & { protocol: string } {
  const { protocol, beaconClass, identity, emergency, homing, positionSource } = summarize(message);
  const said = (fact: Coded | null): string | null => fact && say(fact);
  return {
    protocol: say(protocol),
    beaconClass: beaconClass && say(`term.${beaconClass}`),
    identity: said(identity),
    emergency: said(emergency),
    homing: said(homing),
    positionSource: said(positionSource),
  };
}
