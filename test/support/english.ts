import { publicJson } from "../../src/words/say.ts";

/** A value as a program gets it, with each coded fact in English. */
export const english = (value) => JSON.parse(publicJson(value));
