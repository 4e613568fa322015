// A scenario at a site: where its transmitters are, and what they send.
import { type Position, travel } from "../../common/position.ts";
import { encodeAisPosition } from "../ais/message/encode.ts";
import { aisBurst } from "../ais/simulator.ts";
import { homerTone } from "../homer/simulator.ts";
import { decodeMessage } from "../sarsat/decode.ts";
import { encodeStandardLocation } from "../sarsat/fgb/message/encode.ts";
import { fgbBurst } from "../sarsat/fgb/simulator.ts";
import { encodeSgb } from "../sarsat/sgb/message/encode.ts";
import { sgbBurst } from "../sarsat/sgb/simulator.ts";
import type { Scenario, Transmitter } from "./scenarios.ts";
import { carrier, type Emitter } from "./scene.ts";

const COUNTRY_CODE = 366;
const LONGEST_BURST_S = 1.1;

/** Where the site has drifted to. */
export const siteAt = ({ driftMPerS }: Scenario, site: Position, atS: number): Position =>
  driftMPerS ? travel(site, 90, driftMPerS * atS) : site;

function hexOf({ signal, hex, serial, cancels }: Transmitter, place?: Position): string {
  const content = { countryCode: COUNTRY_CODE, serial, ...place };
  return hex ?? (signal === "sgb" ? encodeSgb({ ...content, cancels }) : encodeStandardLocation(content));
}

/** Its hex ID or MMSI. Null for what is steady. */
export function identityOf(transmitter: Transmitter): string | null {
  const { signal, serial } = transmitter;
  if (signal === "homer" || signal === "carrier") return null;
  return signal === "ais" ? String(serial) : decodeMessage(hexOf(transmitter)).hexId;
}

function burstOf(transmitter: Transmitter, startS: number, place?: Position): Emitter {
  const { signal, serial, frequencyHz, cn0DbHz } = transmitter;
  const sent = { frequencyHz, cn0DbHz, startS };
  if (signal === "ais") return aisBurst({ ...sent, bytes: encodeAisPosition({ mmsi: String(serial), ...place }) });
  return (signal === "sgb" ? sgbBurst : fgbBurst)({ ...sent, hex: hexOf(transmitter, place) });
}

/** All that is on the air between two times. With no site, nothing sends a position. */
export function emittersDuring(scenario: Scenario, site: Position | undefined, fromS: number, toS: number): Emitter[] {
  return scenario.transmitters.flatMap((transmitter) => {
    const { signal, frequencyHz, cn0DbHz, fromS: firstS, everyS, untilS, offset, sendsPosition } = transmitter;
    if (signal === "homer" || signal === "carrier")
      return (signal === "homer" ? homerTone : carrier)({ frequencyHz, cn0DbHz, startS: firstS, endS: untilS });
    const bursts: Emitter[] = [];
    const past = Math.max(0, Math.ceil((fromS - LONGEST_BURST_S - firstS) / everyS));
    // A burst's power rises before its start.
    for (let startS = firstS + past * everyS; startS < Math.min(toS + LONGEST_BURST_S, untilS); startS += everyS) {
      const place = site && sendsPosition ? travel(siteAt(scenario, site, startS), ...offset) : undefined;
      bursts.push(burstOf(transmitter, startS, place));
    }
    return bursts;
  });
}
