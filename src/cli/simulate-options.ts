import { Argument, type Command, Option } from "commander";
import { orRefusal, UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { DAY_S } from "../common/time.ts";
import { readPosition } from "../input/position.ts";
import { parseHertz } from "../recording/hertz.ts";
import { CHIP_SHAPES } from "../signals/sarsat/sgb/simulator.ts";
import { SIMULATIONS } from "../signals/simulator/choices.ts";
import type { SimulationFlags } from "../signals/simulator/flags.ts";
import { errorWords } from "../words/say.ts";
import { warn } from "./options.ts";
import { readBulletinFile } from "./read-input.ts";
import { counterZeroOption, type OrbitFlags, satelliteOption, tleOption } from "./satellites/options.ts";
import {
  parseAudioMode,
  parseCenter,
  parseFrequency,
  parseRate,
  parseStart,
  type RecordingFlags,
  refuse,
} from "./scan-options.ts";

export interface SimulateFlags extends RecordingFlags, SimulationFlags, OrbitFlags {
  pass?: number;
  output: string;
  duration?: number;
  frequency?: number;
  offset: number;
  deemphasis?: boolean;
  ppm: number;
  interferer?: number;
  dcSpike?: boolean;
  swapIq?: boolean;
  overdrive: number;
}

export function between(low: number, high: number, whole = false): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text.replace(",", "."));
    if (value >= low && value <= high && (!whole || Number.isInteger(value))) return value;
    return refuse(`Give a ${whole ? "whole " : ""}number from ${low} to ${high}.`);
  };
}

function addKind(text: string, kinds: string[] = []): string[] {
  const name = text.toLowerCase().replace(/^bursts?$/, SIMULATIONS[0]);
  return [...kinds, SIMULATIONS.find((kind) => kind === name) ?? refuse(`Choose from ${SIMULATIONS.join(", ")}.`)];
}

function addHex(text: string, earlier: string[] = []): string[] {
  const digits = text.toUpperCase().replace(/0X|[\s:-]/g, "");
  if (/^[\dA-F]+$/.test(digits) && [22, 28, 30, 36, 51, 63].includes(digits.length)) return [...earlier, digits];
  return refuse("Give a whole message: 22, 28, 30 or 36 hex digits, or 51 or 63 for the second generation.");
}

export function position(text: string): Position {
  const typed = orRefusal(() => readPosition(text));
  if (typed instanceof UserError) return refuse(errorWords(typed));
  if (typed.note) warn(typed.note);
  return typed.position;
}

const offset = (text: string): number => parseHertz(text) ?? refuse("Give hertz, such as 1500 or -12k.");
const mmsi = (text: string): string => (/^\d{9}$/.test(text) ? text : refuse("Give nine digits."));
const aisText = (text: string): string =>
  /^[ -_a-z]{1,161}$/.test(text) ? text : refuse("Give up to 161 letters, digits and common punctuation.");

const addFile = (path: string, earlier: Uint8Array[] = []): Uint8Array[] => [...earlier, readBulletinFile(path)];

export function withSimulateOptions(command: Command): Command {
  return command
    .addArgument(new Argument("[signals...]", `any of ${SIMULATIONS.join(", ")} (default: fgb)`).argParser(addKind))
    .requiredOption("-o, --output <file>", "x_406.025M_250k.cu8 (or cs8, cs16, cf32), x.wav, x.sigmf-meta, or -")
    .option("--format <format>", "cu8, cs8, cs16 or cf32 (default: from the name, else cs16)")
    .option("--rate <hz>", "samples a second (default: from the name, else 48k, or 240k with sgb)", parseRate)
    .option("--center <hz>", "the centre frequency, or none (default: from the name, else by the signal)", parseCenter)
    .option("--duration <s>", "the length (default: until just after the last signal)", between(0.01, DAY_S))
    .option("--start <time>", "the start time to write into WAV or SigMF (default: none)", parseStart)
    .option("--seed <n>", "the same seed gives the same file", between(0, 2 ** 31, true), 1)
    .option("--audio <fm|am>", "write what a handheld radio would play, instead of I/Q", parseAudioMode)
    .option("--deemphasis", "with --audio fm: a loudspeaker output, instead of a discriminator tap")
    .option("--hex <message>", "send this message, errors and all; repeat the flag to send several in turn", addHex)
    .option("--country <code>", "build a message with this country code (default: 368)", between(0, 1023, true))
    .option("--serial <n>", "build a message with this serial number (default: 1)", between(0, 16383, true))
    .option("--position <place>", 'build a message with this position, such as "51.4, -1.8"', position)
    .option("--distress", "build a real alert instead of a test message")
    .option("--self-test", "send a self-test")
    .option("--mmsi <digits>", "the AIS identity", mmsi, "970010001")
    .option("--text <text>", "also send this AIS safety text; for cubesat, a plain bulletin", aisText)
    .option(
      "--bulletin <file>",
      "cubesat: send this CAP or text file; repeat for several (default: an example)",
      addFile,
    )
    .option("--cancel", "cubesat: send the alert's cancellation instead")
    .option("--cn0 <dB-Hz>", "each signal's C/N0", between(0, 130), 60)
    .option("--frequency <hz>", "the signal's frequency (default: its usual channel)", parseFrequency)
    .option("--offset <hz>", "move the signals off frequency", offset, 0)
    .option("--at <s>", "when the first signal starts (default: 1)", between(-1, DAY_S))
    .option("--count <n>", "how many bursts or AIS reports (default: 1)", between(1, 10_000, true))
    .option("--period <s>", "from one to the next (default: 50)", between(0.01, DAY_S))
    .option("--until <s>", "when the homer stops (default: never)", between(0, DAY_S))
    .option("--drift <Hz/s>", "Doppler drift", between(-1000, 1000))
    .option("--fading <dB>", "fgb, homer: the level swings this far either way", between(0, 40))
    .option("--bit-rate <n>", "fgb: bits a second (default: 400)", between(300, 500))
    .option("--deviation <rad>", "fgb, sarp: phase deviation (default: 1.1, 0.39)", between(0, 3))
    .option("--step <dB>", "fgb: how much stronger the message is than the plain carrier", between(-40, 40))
    .option("--leak <dB>", "fgb: add a steady carrier on its frequency, this far below the message", between(0, 130))
    .option("--pluto", "fgb: as the Pluto script sends it: ±1.65 rad, a step of 4.3 dB, --leak 40, --period 5")
    .option("--carrier-ms <ms>", "fgb: plain carrier (default: 160)", between(0, 1000))
    .option("--rise-us <us>", "fgb: rise and fall time (default: 150)", between(1, 700))
    .option("--phase-noise <rad>", "fgb: random phase change in 100 ms", between(0, 10))
    .addOption(new Option("--chip-shape <shape>", "sgb: the chips' pulse").choices(CHIP_SHAPES))
    .addOption(new Option("--sweep <way>", "homer: the sweep's direction (default: down)").choices(["up", "down"]))
    .option("--sweep-rate <n>", "homer: sweeps a second (default: 3)", between(0.5, 10))
    .addOption(new Option("--wave <shape>", "homer: the tone's shape").choices(["rectangular", "sine"]))
    .option("--curved", "homer: an exponential sweep")
    .option("--pass <n>", "sarp: which pass over --position, counted from --start (default: 1)", between(1, 20, true))
    .addOption(tleOption())
    .addOption(satelliteOption())
    .addOption(counterZeroOption())
    .option("--ppm <n>", "the receiver's tuning error", between(-200, 200), 0)
    .option("--interferer <hz>", "add a steady carrier 20 dB stronger, this far from the signal", offset)
    .option("--dc-spike", "add a cheap receiver's spike at the centre")
    .option("--swap-iq", "swap I and Q, which mirrors the spectrum")
    .option("--overdrive <dB>", "drive the converter this much harder, so that it clips", between(0, 60), 0);
}
