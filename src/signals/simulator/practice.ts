import { homerTone } from "../homer/simulator.ts";
import { encodeStandardLocation } from "../sarsat/fgb/message/encode.ts";
import { fgbBurst } from "../sarsat/fgb/simulator.ts";
import { carrier, type Emitter } from "./scene.ts";

const BURST = { frequencyHz: 406_031_000, firstS: 3, periodS: 50, overHomerDb: 8 };
// Something louder nearby, which the meter must be seen to ignore.
const INTERFERER = { offsetHz: -40_000, cn0DbHz: 70 };

/** The drill's hunt at one moment: a beacon that sends no position, and its homer, as strong as the hunter hears them. */
export function practiceEmitters(homerHz: number, cn0DbHz: number, atS: number): Emitter[] {
  const startS = BURST.firstS + BURST.periodS * Math.floor((atS + 1 - BURST.firstS) / BURST.periodS);
  const emitters = [
    homerTone({ frequencyHz: homerHz, cn0DbHz }),
    carrier({ frequencyHz: homerHz + INTERFERER.offsetHz, cn0DbHz: INTERFERER.cn0DbHz }),
  ];
  if (atS - startS > 1) return emitters;
  const hex = encodeStandardLocation({ countryCode: 366, serial: 406 });
  return [...emitters, fgbBurst({ hex, frequencyHz: BURST.frequencyHz, cn0DbHz: cn0DbHz + BURST.overHomerDb, startS })];
}
