/** Each value once, by what it holds. */
export const distinct = <Value>(values: readonly Value[]): Value[] => [
  ...new Map(values.map((each) => [JSON.stringify(each), each])).values(),
];
