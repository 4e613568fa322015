const R820T_GAINS_DB = [
  0, 0.9, 1.4, 2.7, 3.7, 7.7, 8.7, 12.5, 14.4, 15.7, 16.6, 19.7, 20.7, 22.9, 25.4, 28, 29.7, 32.8, 33.8, 36.4, 37.2,
  38.6, 40.2, 42.1, 43.4, 43.9, 44.5, 48, 49.6,
];
const E4000_GAINS_DB = [-1, 1.5, 4, 6.5, 9, 11.5, 14, 16.5, 19, 21.5, 24, 29, 34, 42];
const FC0012_GAINS_DB = [-9.9, -4, 7.1, 17.9, 19.2];
const FC0013_GAINS_DB = [-9.9, -5.4, 5.8, 7.1, 17.9, 19.7];

const CHIPS: Record<number, { name: string; gainsDb: readonly number[] }> = {
  1: { name: "E4000", gainsDb: E4000_GAINS_DB },
  2: { name: "FC0012", gainsDb: FC0012_GAINS_DB },
  3: { name: "FC0013", gainsDb: FC0013_GAINS_DB },
  4: { name: "FC2580", gainsDb: [0] },
  5: { name: "R820T", gainsDb: R820T_GAINS_DB },
  6: { name: "R828D", gainsDb: R820T_GAINS_DB },
};

/** By librtlsdr's number for it. The gains serve where the driver cannot be asked, as over rtl_tcp. */
export function tunerChip(type: number): { name: string; gainsDb: readonly number[] } {
  return CHIPS[type] ?? { name: "unknown", gainsDb: R820T_GAINS_DB };
}
