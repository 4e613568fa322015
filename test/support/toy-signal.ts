// A whole signal in one file, as docs/design/architecture.md describes it: a plain pulse at 150 MHz, whose length in tenths of a
// second is its sender's number. The test copies it to src/signals/toy/signal.ts.
import * as v from "valibot";
import { encodedFix } from "../../src/common/position.ts";
import type { Emit, SignalDecoder, Slice } from "../../src/signals/decoding.ts";
import type { EventType, Heard } from "../../src/signals/event-type.ts";
import { HEARD_KEYS } from "../../src/signals/relayed.ts";
import type { Signal } from "../../src/signals/signal.ts";
import { carrier } from "../../src/signals/simulator/scene.ts";

interface Ping extends Heard {
  type: "ping";
  category: "distress";
  number: number;
}

const CENTER_HZ = 150e6;

function listen({ rateHz }: Slice, emit: Emit<Ping>): SignalDecoder {
  let [floor, level, sinceS] = [0, 0, Number.NaN];
  return {
    push({ samples, startS }) {
      for (let at = 0; at < samples.length; at += 2) {
        const nowS = startS + at / 2 / rateHz;
        level += 0.01 * (samples[at] ** 2 + samples[at + 1] ** 2 - level);
        if (nowS < 0.5) floor = level;
        if (level > 5 * floor) sinceS ||= nowS;
        if (level > 3 * floor || !sinceS) continue;
        const number = Math.round(10 * (nowS - sinceS));
        emit({ type: "ping", category: "distress", t: sinceS, offsetHz: 0, cn0DbHz: null, number });
        sinceS = Number.NaN;
      }
    },
    finish() {},
  };
}

const PING: EventType<Ping> = {
  type: "ping",
  read: (ping) => ping,
  relayedKeys: { ...HEARD_KEYS, category: v.literal("distress"), number: v.number() },
  claim: ({ number, category, frequencyHz }) => ({
    identity: `TOY${number}`,
    identityKey: "toyId",
    category,
    fix: encodedFix({ lat: 50, lon: number }, 0.001, 0.0005, null),
    channel: { signal: "toy", kind: "toy", frequencyHz },
    periodS: 10,
  }),
};

const channels = [{ signal: "toy", centerHz: CENTER_HZ, spanHz: 10_000 }];

export const toy = {
  name: "toy",
  bands: () => [{ name: "150", kind: "toy", traffic: "messages", rank: 4, channels }],
  decoding: { guardHz: 1000, tileHz: 10_000, minRateHz: 8000, fromIq: listen },
  events: [PING],
  simulate: ({ serial = 1, cn0 }) => ({
    name: "ping",
    channelsHz: [CENTER_HZ],
    halfWidthHz: 100,
    emitters: (frequencyHz) => [carrier({ frequencyHz, cn0DbHz: cn0, startS: 1, endS: 1 + serial / 10 })],
  }),
} satisfies Signal;
