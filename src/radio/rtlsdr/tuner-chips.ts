import { UserError } from "../../common/errors.ts";
import type { RangeHz } from "../tuning-plan.ts";

const R820T_GAINS_DB = [
  0, 0.9, 1.4, 2.7, 3.7, 7.7, 8.7, 12.5, 14.4, 15.7, 16.6, 19.7, 20.7, 22.9, 25.4, 28, 29.7, 32.8, 33.8, 36.4, 37.2,
  38.6, 40.2, 42.1, 43.4, 43.9, 44.5, 48, 49.6,
];
const E4000_GAINS_DB = [-1, 1.5, 4, 6.5, 9, 11.5, 14, 16.5, 19, 21.5, 24, 29, 34, 42];
const FC0012_GAINS_DB = [-9.9, -4, 7.1, 17.9, 19.2];
const FC0013_GAINS_DB = [-9.9, -5.4, 5.8, 7.1, 17.9, 19.7];

interface TunerChip {
  name: string;
  gainsDb: readonly number[];
  rangesHz: readonly RangeHz[];
}

// biome-ignore format: a table
const CHIPS: Record<number, TunerChip> = {
  1: { name: "E4000", gainsDb: E4000_GAINS_DB, rangesHz: [[52e6, 1100e6], [1250e6, 2200e6]] },
  2: { name: "FC0012", gainsDb: FC0012_GAINS_DB, rangesHz: [[22e6, 948e6]] },
  3: { name: "FC0013", gainsDb: FC0013_GAINS_DB, rangesHz: [[22e6, 1100e6]] },
  4: { name: "FC2580", gainsDb: [0], rangesHz: [[146e6, 308e6], [438e6, 924e6]] },
  5: { name: "R820T", gainsDb: R820T_GAINS_DB, rangesHz: [[24e6, 1766e6]] },
  6: { name: "R828D", gainsDb: R820T_GAINS_DB, rangesHz: [[24e6, 1766e6]] },
};

/** By librtlsdr's number for it. With none found, the driver would sample the antenna directly, far below our bands. */
export function tunerChip(type: number): TunerChip {
  if (type === 0) throw new UserError("dongle.noTuner");
  return CHIPS[type] ?? { ...CHIPS[5], name: "unknown" };
}

/** From any text that names it, such as "Rafael Micro R820T". */
export function tunerChipNamed(text: string): TunerChip | undefined {
  return Object.values(CHIPS).find(({ name }) => text.includes(name));
}
