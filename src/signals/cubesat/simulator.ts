import { UsageError } from "../../common/errors.ts";
import { askedContent, type Simulated, type SimulationFlags, transmissions } from "../simulator/flags.ts";
import { amplitudeFor, type Emitter, emitter } from "../simulator/scene.ts";
import { bulletinsIn } from "./bulletin/find.ts";
import { packetsOf } from "./link/csp.ts";
import { BIT_RATE, CARRIER_HZ, frameBits } from "./link/frame.ts";

const DEVIATION_HZ = 2500;
const PREAMBLE_BITS = 960;
const TAIL_BITS = 16;
const PAUSE_S = 2;

function burstBits(message: Uint8Array): Uint8Array {
  const filler = (count: number): Uint8Array => Uint8Array.from({ length: count }, (_, n) => n % 2);
  return Buffer.concat([filler(PREAMBLE_BITS), ...packetsOf(message).map(frameBits), filler(TAIL_BITS)]);
}

/** `message` is the burst's bits. */
function burst(sent: ReturnType<typeof transmissions<Uint8Array>>[number], frequencyHz: number): Emitter {
  const { message: bits, startS, cn0DbHz, driftHzPerS = 0, phaseRad } = sent;
  const endS = startS + bits.length / BIT_RATE;
  const amplitude = amplitudeFor(cn0DbHz);
  // Each bit's tone starts at a zero crossing. After an odd count of ones it starts downwards.
  const falls = new Uint8Array(bits.length);
  for (let n = 1; n < bits.length; n++) falls[n] = falls[n - 1] ^ bits[n - 1];
  return emitter(frequencyHz, startS, endS, (iq, tuning, from, to) => {
    for (let n = from; n < to; n++) {
      const sinceS = Math.max(0, tuning.startS - startS + n / tuning.rateHz);
      const bit = Math.min(bits.length - 1, Math.floor(sinceS * BIT_RATE));
      const toneHz = bits[bit] ? BIT_RATE / 2 : BIT_RATE;
      const toneRad = 2 * Math.PI * toneHz * (sinceS - bit / BIT_RATE);
      // The integral of the tone, which a one carries from one side of the carrier's phase to the other.
      const swingRad = (DEVIATION_HZ / toneHz) * (1 - Math.cos(toneRad)) - (2 * DEVIATION_HZ) / BIT_RATE;
      const carrierRad = 2 * Math.PI * (frequencyHz - tuning.centerHz + (driftHzPerS * sinceS) / 2) * sinceS;
      const phase = phaseRad + carrierRad + (falls[bit] ? -swingRad : swingRad);
      iq[2 * n] += amplitude * Math.cos(phase);
      iq[2 * n + 1] += amplitude * Math.sin(phase);
    }
  });
}

function alertXml(parts: Record<string, string | null>, info = ""): Uint8Array {
  const elements = Object.entries(parts).map(([name, text]) => `<${name}>${Bun.escapeHTML(text ?? "")}</${name}>`);
  return Buffer.from(`<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">${elements.join("")}${info}</alert>`);
}

function example(flags: SimulationFlags): Uint8Array {
  const { lat, lon, serial } = askedContent(flags);
  const names = { identifier: `example-${serial}`, sender: "safet-simulate", sent: "2026-01-31T12:00:00-00:00" };
  return alertXml(
    { ...names, status: "Exercise", msgType: "Alert", scope: "Public" },
    "<info><category>Met</category><event>Gale</event><urgency>Expected</urgency><severity>Severe</severity>" +
      "<certainty>Likely</certainty><headline>Simulated gale warning</headline>" +
      "<instruction>This is simulated. Do nothing.</instruction>" +
      `<area><areaDesc>Within 25 km</areaDesc><circle>${lat},${lon} 25</circle></area></info>`,
  );
}

function cancellationsOf(message: Uint8Array): Uint8Array[] {
  const alerts = bulletinsIn(message).filter(({ format }) => format === "cap");
  if (alerts.length === 0) throw new UsageError("Only a CAP alert can be cancelled. Leave out --cancel.");
  return alerts.map(({ identifier, sender, sent, status, scope }) => {
    const references = `${sender ?? ""},${identifier},${sent ?? ""}`;
    return alertXml({ identifier: `${identifier}-cancel`, sender, sent, status, msgType: "Cancel", scope, references });
  });
}

export function simulateCubesat(flags: SimulationFlags): Simulated {
  const asked = flags.bulletin ?? [flags.text ? Buffer.from(flags.text) : example(flags)];
  const bursts = (flags.cancel ? asked.flatMap(cancellationsOf) : asked).map(burstBits);
  const leastPeriodS = Math.max(...bursts.map(({ length }) => length)) / BIT_RATE;
  const { period = leastPeriodS + PAUSE_S } = flags;
  if (period < leastPeriodS)
    throw new UsageError(`A broadcast lasts ${leastPeriodS.toFixed(1)} s. Give a longer --period.`);
  return {
    name: "CubeSat broadcast",
    channelsHz: [CARRIER_HZ],
    halfWidthHz: 7300,
    emitters: (frequencyHz) => transmissions(bursts, { ...flags, period }).map((each) => burst(each, frequencyHz)),
  };
}
