import { coded } from "../../../common/coded.ts";
import { median } from "../../../common/numbers.ts";
import { doubtOf, judge, type Measurements, type Quantity } from "../../measure/measurement.ts";
import { deviation, mean } from "../../measure/statistics.ts";
import type { CheckedBurst } from "../burst.ts";
import { isDistressTracking, LONGEST_INTERVAL_S, USUAL_INTERVAL_S } from "../shared/facts.ts";

const [SHORTEST_S, LONGEST_S] = USUAL_INTERVAL_S;
const TIMING_S = 0.005;
// C/S T.007 times 18 bursts. A good beacon needs 50 intervals to come within 0.5 s of both ends 99 times in 100.
const INTERVALS_FOR_MEAN = 17;
const INTERVALS_FOR_EXTREMES = 50;

const hasOrdinaryRhythm = (burst: CheckedBurst): boolean => burst.generation === 1 && !isDistressTracking(burst);

/** The times between bursts, oldest first, without those that hide a missed burst. */
export function intervalsOf(bursts: readonly CheckedBurst[]): number[] {
  const repeating = bursts.filter(({ selfTest }) => !selfTest);
  const all = repeating
    .slice(1)
    .map((burst, i) => (burst.boot === repeating[i].boot ? burst.monotonicS - repeating[i].monotonicS : 0))
    .filter((intervalS) => intervalS > 0 && intervalS < LONGEST_INTERVAL_S);
  if (all.length === 0 || !hasOrdinaryRhythm(repeating[0])) return all;
  const usualS = median(all.filter((intervalS) => intervalS < 1.9 * SHORTEST_S));
  return all.filter((intervalS) => intervalS < 1.75 * Math.max(usualS || 0, SHORTEST_S));
}

export function repetitionRows(intervalsS: readonly number[], latest: CheckedBurst): Measurements {
  const count = intervalsS.length;
  if (count === 0) return {};
  const ordinary = hasOrdinaryRhythm(latest);
  const row = (name: Quantity, value: number, [min, max]: number[], needed: number, isInterval = true) => {
    // However few they are, an interval outside the whole range breaks the rule.
    const certain = count >= needed || (isInterval && (value < SHORTEST_S || value > LONGEST_S));
    const few = certain ? undefined : coded("measure.tooFew", { count, needed });
    const doubt = ordinary ? few : doubtOf("changingRhythm");
    return judge(name, { unit: "s", ...(ordinary && { min, max }) }, { value, uncertainty: TIMING_S, doubt });
  };
  const sortedS = intervalsS.toSorted((a, b) => a - b);
  return {
    ...row("repetitionS", mean(intervalsS), [48.5, 51.5], INTERVALS_FOR_MEAN),
    ...(count > 1 && {
      ...row("repetitionLeastS", sortedS[0], [SHORTEST_S, 48], INTERVALS_FOR_EXTREMES),
      ...row("repetitionGreatestS", sortedS[count - 1], [52, LONGEST_S], INTERVALS_FOR_EXTREMES),
      ...row("repetitionDeviationS", deviation(intervalsS), [0.5, 2], INTERVALS_FOR_MEAN, false),
    }),
  };
}
