// The flags of `safet simulate` as transmitters.
import { UsageError } from "../common/errors.ts";
import { Random } from "../common/random.ts";
import { encodeAisPosition, encodeAisText } from "../message/ais/encode.ts";
import { NORMAL_SYNC, SELF_TEST_SYNC } from "../message/fgb/codes.ts";
import { encodeStandardLocation } from "../message/fgb/encode.ts";
import { encodeSgb, sealSgb } from "../message/sgb/encode.ts";
import { aisBurst } from "../simulator/ais-burst.ts";
import { EXERCISE } from "../simulator/exercise.ts";
import { fgbBurst } from "../simulator/fgb-burst.ts";
import { homerTone } from "../simulator/homer-tone.ts";
import type { Emitter } from "../simulator/scene.ts";
import { sgbBurst } from "../simulator/sgb-burst.ts";
import type { Kind, SimulateFlags } from "./simulate-options.ts";

/** One kind of signal, ready to be put on a frequency. */
export interface Source {
  name: string;
  /** Its usual frequencies, the likeliest first. */
  channelsHz: number[];
  /** How much of the spectrum it takes to either side. */
  halfWidthHz: number;
  /** How long to record after it, where a receiver takes time to notice its end. */
  tailS?: number;
  emitters(frequencyHz: number): Emitter[];
}

const FIRST_S = 1;
const PERIOD_S = 50;
// The place in NASA's example message.
const EXAMPLE_PLACE = { lat: 38.998889, lon: -76.841111 };
const USA = 368;
const AIS_TEXT_AFTER_S = 0.2;

const isSecondGeneration = (hex: string): boolean => hex.length > 36;

function content({ country = USA, serial = 1, position = EXAMPLE_PLACE, distress, selfTest }: SimulateFlags) {
  return { countryCode: country, serial, ...position, test: !distress, selfTest };
}

const isBuilt = (flags: SimulateFlags): boolean =>
  [flags.country, flags.serial, flags.position, flags.distress].some((flag) => flag !== undefined);

function fgbMessages(flags: SimulateFlags): string[] {
  const given = flags.hex?.filter((hex) => !isSecondGeneration(hex)) ?? [];
  const messages = given.length > 0 ? given : [isBuilt(flags) ? encodeStandardLocation(content(flags)) : EXERCISE.hex];
  return messages.map((hex) => {
    const whole = hex.length === 22 || hex.length === 30 ? NORMAL_SYNC + hex : hex;
    return flags.selfTest ? SELF_TEST_SYNC + whole.slice(SELF_TEST_SYNC.length) : whole;
  });
}

function sgbMessages(flags: SimulateFlags): string[] {
  const given = flags.hex?.filter(isSecondGeneration) ?? [];
  return given.length > 0 ? given.map((hex) => (hex.length === 51 ? sealSgb(hex) : hex)) : [encodeSgb(content(flags))];
}

/** Each message in turn, `count` times over, with what every burst has of its own. */
function schedule<Message>(messages: Message[], flags: SimulateFlags) {
  const { at = FIRST_S, count = 1, period = PERIOD_S, cn0, drift, seed } = flags;
  const random = new Random(seed);
  return Array.from({ length: count * messages.length }, (_, index) => ({
    message: messages[index % messages.length],
    startS: at + index * period,
    cn0DbHz: cn0,
    driftHzPerS: drift,
    phaseRad: random.uniform(0, 2 * Math.PI),
    seed: random.bits(),
  }));
}

const scale = (value: number | undefined, factor: number): number | undefined => value && value * factor;

function fgb(flags: SimulateFlags): Source {
  const impairments = {
    bitRate: flags.bitRate,
    positiveRad: flags.deviation,
    negativeRad: flags.deviation,
    carrierS: scale(flags.carrierMs, 1e-3),
    riseS: scale(flags.riseUs, 1e-6),
    fadingDb: flags.fading,
    phaseNoiseRad: flags.phaseNoise,
  };
  return {
    name: "first-generation burst",
    channelsHz: [406_025_000, 406_028_000, 406_031_000, 406_037_000, 406_040_000, 406_049_000, 406_076_000],
    halfWidthHz: 2500,
    emitters: (frequencyHz) =>
      schedule(fgbMessages(flags), flags).map((each) =>
        fgbBurst({ ...each, ...impairments, hex: each.message, frequencyHz }),
      ),
  };
}

function sgb(flags: SimulateFlags): Source {
  return {
    name: "second-generation burst",
    channelsHz: [406_050_000],
    halfWidthHz: 38_400,
    emitters: (frequencyHz) =>
      schedule(sgbMessages(flags), flags).map((each) =>
        sgbBurst({ ...each, hex: each.message, frequencyHz, shape: flags.chipShape }),
      ),
  };
}

function homer(flags: SimulateFlags): Source {
  const choices = {
    endS: flags.until,
    direction: flags.sweep,
    sweepsPerS: flags.sweepRate,
    wave: flags.wave,
    curve: flags.curved && "curved",
    fadingDb: flags.fading,
    driftHzPerS: flags.drift,
  };
  const chosen = Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== undefined));
  return {
    name: "homer",
    channelsHz: [121_650_000, 121_500_000, 121_775_000, 243_000_000],
    tailS: 10,
    halfWidthHz: 2500,
    emitters: (frequencyHz) => [homerTone({ ...chosen, frequencyHz, cn0DbHz: flags.cn0, startS: flags.at ?? FIRST_S })],
  };
}

function ais(flags: SimulateFlags): Source {
  const { mmsi, text } = flags;
  return {
    name: "AIS report",
    channelsHz: [161_975_000, 162_025_000],
    halfWidthHz: 8000,
    emitters: (frequencyHz) =>
      schedule([encodeAisPosition({ mmsi, ...content(flags) })], flags).flatMap((each) => [
        aisBurst({ ...each, bytes: each.message, frequencyHz }),
        ...(text
          ? [
              aisBurst({
                ...each,
                bytes: encodeAisText({ mmsi, text }),
                frequencyHz,
                startS: each.startS + AIS_TEXT_AFTER_S,
              }),
            ]
          : []),
      ]),
  };
}

/** NASA's trial, under whatever impairments the flags add. */
function exercise(flags: SimulateFlags): Source[] {
  const { at = EXERCISE.homerStartS, count = EXERCISE.burstCount, period = EXERCISE.periodS } = flags;
  return [
    homer({ ...flags, at, until: flags.until ?? at + EXERCISE.homerLengthS }),
    fgb({ ...flags, at: at + EXERCISE.firstBurstS, count, period }),
  ];
}

const SOURCES: Record<Kind, (flags: SimulateFlags) => Source[]> = {
  fgb: (flags) => [fgb(flags)],
  sgb: (flags) => [sgb(flags)],
  homer: (flags) => [homer(flags)],
  ais: (flags) => [ais(flags)],
  exercise,
  noise: () => [],
};

/** Messages given in hex are sent whether or not their kind is named. */
export function sourcesFor(kinds: Kind[], flags: SimulateFlags): Source[] {
  if (flags.hex && isBuilt(flags) && !kinds.includes("ais")) {
    throw new UsageError("--hex is a whole message. Leave out --country, --serial, --position and --distress.");
  }
  const first = kinds.includes("exercise") ? "exercise" : "fgb";
  const implied = (flags.hex ?? []).map((hex): Kind => (isSecondGeneration(hex) ? "sgb" : first));
  const wanted = [...new Set([...kinds, ...implied])];
  return (wanted.length > 0 ? wanted : (["fgb"] as const)).flatMap((kind) => SOURCES[kind](flags));
}
