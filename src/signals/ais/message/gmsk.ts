const BANDWIDTH_TIME = 0.4;
const SIGMA_BITS = Math.sqrt(Math.LN2) / (2 * Math.PI * BANDWIDTH_TIME);

/** A bit turns the phase from this long before its middle to this long after. */
const REACH_BITS = 2;
const STEPS_PER_BIT = 256;

/** The share of its quarter turn that a bit has made: the running sum of a rectangle filtered by a Gaussian. */
const TURNED = (() => {
  const times = Array.from(
    { length: 2 * REACH_BITS * STEPS_PER_BIT + 1 },
    (_, step) => step / STEPS_PER_BIT - REACH_BITS,
  );
  const gaussian = (bits: number): number => Math.exp(-0.5 * (bits / SIGMA_BITS) ** 2);
  let frequency = 0;
  let phase = 0;
  const phases = times.map((bits) => {
    phase += frequency;
    frequency += gaussian(bits + 0.5) - gaussian(bits - 0.5);
    return phase + frequency / 2;
  });
  return Float64Array.from(phases, (each) => each / phases[phases.length - 1]);
})();

/** The share of its quarter turn that a bit has made, this long after its middle. */
export function turnedShare(bitsAfterMiddle: number): number {
  if (Math.abs(bitsAfterMiddle) >= REACH_BITS) return bitsAfterMiddle > 0 ? 1 : 0;
  return TURNED[Math.round((bitsAfterMiddle + REACH_BITS) * STEPS_PER_BIT)];
}

/** The GMSK phase of a run of line levels, as a function of the time in bits since the first began. */
export function gmskPhase(levels: Int8Array): (timeBits: number) => number {
  const turnsBefore = new Int16Array(levels.length + 1);
  for (const [index, level] of levels.entries()) turnsBefore[index + 1] = turnsBefore[index] + level;
  return (timeBits) => {
    const first = Math.min(levels.length, Math.max(0, Math.ceil(timeBits - 0.5 - REACH_BITS)));
    const end = Math.min(levels.length, timeBits - 0.5 + REACH_BITS);
    let quarterTurns = turnsBefore[first];
    for (let index = first; index < end; index++) quarterTurns += levels[index] * turnedShare(timeBits - index - 0.5);
    return (quarterTurns * Math.PI) / 2;
  };
}
