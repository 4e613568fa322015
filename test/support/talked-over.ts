// Homers that come and go through a long watch, beside an AM station that talks all the while.
import { Random } from "../../src/common/random.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { anyHomer, CHANNEL_HZ, hearHomers, hearOnOneTuner, radioTalk, unbroken } from "./homers.ts";
import { wornHomer } from "./worn-homers.ts";

const [FIRST_S, ON_S, EVERY_S] = [8, 8, 19];

/** `awayHz` gives each watch's distance. Returns how late each homer's start and end were told, and if just once. */
export function talkedOver(seed, { awayHz, count = 2, oneTuner = false }) {
  const random = new Random(seed);
  const [cn0DbHz, aboveDb] = [random.uniform(40, 55), random.uniform(10, 30)];
  const frequencyHz = CHANNEL_HZ + random.uniform(-2000, 2000);
  const apartHz = awayHz(random) * random.pick([-1, 1]);
  const talk = radioTalk({ frequencyHz: frequencyHz + apartHz, cn0DbHz: cn0DbHz + aboveDb }, random);
  const starts = Array.from({ length: count }, (_, index) => FIRST_S + index * EVERY_S + random.uniform());
  const homers = starts.map((startS, index) => {
    const place = { frequencyHz, cn0DbHz, startS, endS: startS + ON_S };
    return index % 2 ? wornHomer(random, place) : homerTone({ ...anyHomer(random), ...place });
  });
  const lengthS = FIRST_S + count * EVERY_S;
  const options = { seed, rateHz: 36_000 };
  const events = oneTuner
    ? hearOnOneTuner([talk, ...homers], { ...options, lengthS, carrierS: [0, lengthS] })
    : hearHomers([talk, ...homers], unbroken(0, lengthS), options);
  return starts.map((startS, index) => {
    const own = events.filter(({ t }) => (index === 0 || t > startS) && t < (starts[index + 1] ?? Infinity));
    const toldS = (state) => own.find((each) => each.state === state)?.t ?? Infinity;
    const [onS, offS] = [toldS("on") - startS, toldS("off") - startS - ON_S];
    const inTime = own.length === 2 && onS > 0 && onS <= 5 && offS > 0 && offS <= 10;
    return { onS, offS, inTime, cn0DbHz, aboveDb, apartHz, errorHz: own[0]?.frequencyHz - frequencyHz };
  });
}

export const APART = {
  "5 or 7.5 kHz": (random) => random.pick([5000, 7500]),
  "within 2 kHz": (random) => random.uniform(0, 2000),
  "within 100 Hz": (random) => random.uniform(0, 100),
};
