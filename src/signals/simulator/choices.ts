import { UsageError } from "../../common/errors.ts";
import { simulateHomer } from "../homer/simulator.ts";
import { SIGNALS, signalNamed } from "../list.ts";
import { simulateFgb } from "../sarsat/fgb/simulator.ts";
import { EXERCISE } from "./exercise.ts";
import { asksForContent, isSecondGeneration, type Simulated, type SimulationFlags } from "./flags.ts";

/** NASA's trial, under whatever impairments the flags add. */
function exercise(flags: SimulationFlags): Simulated[] {
  const { at = EXERCISE.homerStartS, count = EXERCISE.burstCount, period = EXERCISE.periodS } = flags;
  return [
    simulateHomer({ ...flags, at, until: flags.until ?? at + EXERCISE.homerLengthS }),
    simulateFgb({ ...flags, at: at + EXERCISE.firstBurstS, count, period }),
  ];
}

/** What `safet simulate` can write. The first is its default. */
export const SIMULATIONS = [...SIGNALS.flatMap(({ name, simulate }) => (simulate ? name : [])), "exercise", "noise"];

/** Messages given in hex are sent whether or not their signal is named. */
export function simulationsFor(names: string[], flags: SimulationFlags): Simulated[] {
  if (flags.hex && asksForContent(flags) && !names.includes("ais") && !flags.flight) {
    throw new UsageError("--hex is a whole message. Leave out --country, --serial, --position and --distress.");
  }
  const first = names.includes("exercise") ? "exercise" : flags.flight ? "sarp" : "fgb";
  const implied = (flags.hex ?? []).map((hex) => (isSecondGeneration(hex) ? "sgb" : first));
  const wanted = [...new Set([...names, ...implied])];
  return (wanted.length > 0 ? wanted : [SIMULATIONS[0]])
    .filter((name) => name !== "noise")
    .flatMap((name) => (name === "exercise" ? exercise(flags) : (signalNamed(name).simulate?.(flags) ?? [])));
}
