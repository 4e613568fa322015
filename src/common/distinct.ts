/** Each value once, by what it holds. */
export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Map(values.map((each) => [JSON.stringify(each), each])).values()];
}
