const LEAST_ODDS = 1e-12;

function normalize(values: Float64Array): void {
  let sum = 1e-300;
  for (let n = 0; n < values.length; n++) sum += values[n];
  for (let n = 0; n < values.length; n++) values[n] = values[n] / sum + LEAST_ODDS;
}

/**
 * The natural logarithm of each bit's odds of being a one, by the forward-backward algorithm. For each bit, `likelihoods`
 * has one for each of `2 × states` runs of bits, the newest lowest, in which that bit is `age` from the newest.
 */
export function bitOdds(likelihoods: Float64Array, states: number, age: number): Float32Array {
  const branches = 2 * states;
  const count = likelihoods.length / branches;
  for (let at = 0; at < likelihoods.length; at += branches) normalize(likelihoods.subarray(at, at + branches));
  const forward = new Float64Array((count + 1) * states).fill(1, 0, states);
  for (let bit = 0; bit < count; bit++) {
    const next = forward.subarray((bit + 1) * states, (bit + 2) * states);
    for (let branch = 0; branch < branches; branch++) {
      next[branch % states] += forward[bit * states + (branch >> 1)] * likelihoods[bit * branches + branch];
    }
    normalize(next);
  }
  const result = new Float32Array(count);
  let later = new Float64Array(states).fill(1);
  let earlier = new Float64Array(states);
  for (let bit = count - 1; bit >= 0; bit--) {
    let one = 0;
    let zero = 0;
    earlier.fill(0);
    for (let branch = 0; branch < branches; branch++) {
      const onward = likelihoods[bit * branches + branch] * later[branch % states];
      earlier[branch >> 1] += onward;
      if ((branch >> age) & 1) one += forward[bit * states + (branch >> 1)] * onward;
      else zero += forward[bit * states + (branch >> 1)] * onward;
    }
    result[bit] = Math.log(one / zero);
    normalize(earlier);
    [later, earlier] = [earlier, later];
  }
  return result;
}
