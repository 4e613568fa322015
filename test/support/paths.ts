// What lies between a transmitter and the antenna, as a complex gain that is a function of time.

/** The same transmitter through a path whose complex gain, a function of time, is read every 0.1 ms. */
export function through(emitter, gainAt) {
  return {
    ...emitter,
    addTo(iq, tuning) {
      const own = new Float32Array(iq.length);
      emitter.addTo(own, tuning);
      let [readS, re, im] = [-Infinity, 0, 0];
      for (let at = 0; at < iq.length; at += 2) {
        const timeS = tuning.startS + at / 2 / tuning.rateHz;
        if (timeS - readS > 1e-4) [readS, re, im] = [timeS, ...gainAt(timeS)];
        iq[at] += own[at] * re - own[at + 1] * im;
        iq[at + 1] += own[at] * im + own[at + 1] * re;
      }
    },
  };
}

/** Clarke's model: 32 echoes of equal strength from random directions, with a mean power of 1. */
export function rayleigh(random, dopplerHz) {
  const echoes = Array.from({ length: 32 }, () => [
    dopplerHz * Math.cos(random.uniform(0, 2 * Math.PI)),
    random.uniform(),
  ]);
  return (timeS) =>
    [Math.cos, Math.sin].map(
      (part) => echoes.reduce((sum, [hz, turns]) => sum + part(2 * Math.PI * (hz * timeS + turns)), 0) / Math.sqrt(32),
    );
}

/** Waves of 0.2 to 1 Hz, each of which covers the antenna for 20 to 40 % of its period. Any of that may be given. */
export function waves(random, changes = {}) {
  const { hz, coveredShare, turns, edgeS, coveredGain, turnRad } = {
    hz: random.uniform(0.2, 1),
    coveredShare: random.uniform(0.2, 0.4),
    turns: random.uniform(),
    edgeS: random.pick([1e-6, 0.005, 0.03]),
    coveredGain: random.pick([0, 0.01]),
    // The antenna need not come up where it went under.
    turnRad: random.pick([0, random.uniform(0, 2 * Math.PI)]),
    ...changes,
  };
  return (timeS) => {
    const wave = hz * timeS + turns;
    const fromMiddle = Math.abs(wave - Math.round(wave));
    const clear = Math.min(1, Math.max(0, 0.5 + (fromMiddle - coveredShare / 2) / hz / edgeS));
    return [Math.cos, Math.sin].map((part) => Math.max(coveredGain, clear) * part(turnRad * Math.floor(wave)));
  };
}
