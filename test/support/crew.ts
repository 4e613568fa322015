import { decodeMessage } from "../../src/signals/sarsat/decode.ts";
import { encodeSgb } from "../../src/signals/sarsat/sgb/message/encode.ts";
import { NASA_HEX, NASA_ID } from "./reports.ts";

/** 0.8 NM from the capsule, which bears 320°. */
export const BOAT = { lat: 38.98867, lon: -76.83012 };

/** Second-generation beacons whose IDs differ in one digit. */
export const CREW = [1, 2, 3, 4].map((serial) => {
  const hex = encodeSgb({ countryCode: 366, tac: 1234, serial, lat: 38.998 + serial / 1000, lon: -76.841 });
  return { name: `Crew ${serial}`, hex, id: decodeMessage(hex).hexId };
});

export const CREW_LIST = [
  "name,id",
  `Capsule,${NASA_ID}`,
  "Homer,121.65",
  ...CREW.map(({ name, id }) => `${name},${id}`),
].join("\n");

/** Eight minutes in which the third of the crew stops after one, and the fourth never starts. */
export function playCrew(safet) {
  safet.homer("on");
  for (let turn = 0; turn < 16; turn++) {
    if (turn % 2 === 1) safet.burst(NASA_HEX);
    for (const { hex } of CREW.slice(0, turn < 3 ? 3 : 2)) {
      safet.burst(hex, { frequencyHz: 406_050_000 });
      safet.pass(1);
    }
    safet.pass(turn < 3 ? 27 : 28);
  }
}
