import { turnDeg } from "../../src/common/position.ts";

export const REAL_SWEEPS = "finding/sweeps-uavrt.csv";
/** Its authors' estimate, from these same sweeps. The tag was not surveyed. */
export const REAL_TAG = { lat: 34.9055326, lon: -111.4341574 };

const RAD = Math.PI / 180;
const fromDb = (db) => 10 ** (db / 20);
const lobe = (offDeg, widthDeg) => fromDb(-12 * (turnDeg(0, offDeg) / widthDeg) ** 2);

/** Each draws an antenna, and gives its amplitude at an angle off its boom. */
export const ANTENNAS = {
  yagi(random) {
    const [widthDeg, back] = [random.uniform(50, 100), fromDb(-random.uniform(8, 20))];
    return (offDeg) => lobe(offDeg, widthDeg) + back * lobe(offDeg - 180, 70) + 0.03;
  },
  "two elements"(random) {
    const back = fromDb(-random.uniform(8, 15));
    return (offDeg) =>
      Math.abs((1 + back) / 2 + ((1 - back) / 2) * Math.cos(offDeg * RAD)) * (0.7 + 0.3 * Math.cos(offDeg * RAD) ** 2);
  },
  "body fade"(random) {
    const [depthDb, widthDeg] = [random.uniform(10, 20), random.uniform(60, 120)];
    return (offDeg) => fromDb(-depthDb * lobe(offDeg - 180, widthDeg) ** 2);
  },
  whip: () => () => 1,
  dipole: () => (offDeg) => Math.cos(offDeg * RAD),
};

/** The level at a heading, with noise and one echo from anywhere, in any phase. */
export function simulatedAir(random, { antenna = "yagi", noiseDb = 1.5, echoDb = -12 } = {}) {
  const gain = ANTENNAS[antenna](random);
  const [truthDeg, echoDeg, phaseDeg] = [0, 1, 2].map(() => random.uniform(0, 360));
  // The antenna goes round its holder, and so through the standing waves, by up to half a metre at 121.5 MHz.
  const armDeg = random.uniform(0, 73);
  function levelAt(headingDeg) {
    const [direct, echo] = [gain(headingDeg - truthDeg), fromDb(echoDb) * gain(headingDeg - echoDeg)];
    const pathDeg = armDeg * (Math.cos((headingDeg - echoDeg) * RAD) - Math.cos((headingDeg - truthDeg) * RAD));
    const power = direct ** 2 + echo ** 2 + 2 * direct * echo * Math.cos((phaseDeg + pathDeg) * RAD);
    return Math.round(100 * (60 + 10 * Math.log10(power + 1e-3) + noiseDb * random.gaussian())) / 100;
  }
  return { truthDeg, levelAt };
}

export function simulatedSweep(random, { readings = 72, turnedDeg = 360, ...air } = {}) {
  const { truthDeg, levelAt } = simulatedAir(random, air);
  const startDeg = random.uniform(0, 360);
  const points = Array.from({ length: readings }, (_, step) => {
    const headingDeg = (startDeg + (turnedDeg * (step + random.uniform(0, 0.6))) / readings) % 360;
    return { headingDeg, levelDb: levelAt(headingDeg) };
  });
  return { truthDeg, points };
}

/** As a phone records it. The meter is `lateS` late, and a shared tuner gives it only the readings that `isHeard`. */
export function simulatedTurn(random, { seconds = 15, lateS = 0, jitterDeg = 1, isHeard = () => true, ...air } = {}) {
  const { truthDeg, levelAt } = simulatedAir(random, air);
  const [startDeg, way] = [random.uniform(0, 360), random.pick([1, -1])];
  const headingAt = (atS) => (720 + startDeg + (way * 380 * atS) / seconds + 6 * Math.sin(2 * atS)) % 360;
  const moments = (stepS) => Array.from({ length: seconds / stepS }, (_, step) => step * stepS);
  const headings = moments(0.07).map((atS) => [atS, (360 + headingAt(atS) + jitterDeg * random.gaussian()) % 360]);
  const levels = moments(0.1)
    .filter(isHeard)
    .map((atS) => [atS + lateS, levelAt(headingAt(atS)), false]);
  return { truthDeg, turn: { headings, levels } };
}

/** Of fits with their truths. */
export function scoreOf(trials) {
  const given = trials.filter(({ fit }) => fit && "bearingDeg" in fit);
  const errorsDeg = given.map(({ fit, truthDeg }) => Math.abs(turnDeg(truthDeg, fit.bearingDeg)));
  const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  return {
    givenShare: given.length / trials.length,
    medianDeg: middle(errorsDeg),
    worstDeg: Math.max(...errorsDeg),
    sigmaDeg: middle(given.map(({ fit }) => fit.sigmaDeg)),
    withinShare: given.filter(({ fit }, index) => errorsDeg[index] <= 2 * fit.sigmaDeg).length / given.length,
  };
}
