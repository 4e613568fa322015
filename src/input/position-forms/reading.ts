import type { Position } from "../../common/position.ts";

export interface Reading {
  position: Position;
  /** What had to be taken for granted, for the person who checks it. */
  note?: string;
  /** Why a person should type it again, though it has one likeliest reading. */
  doubt?: string;
}

/** Its message is the reason alone, in lower case. */
export class PositionMistake extends Error {}
