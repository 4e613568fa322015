import type { Coded } from "../../common/coded.ts";
import type { Position } from "../../common/position.ts";

export interface TypedPosition {
  position: Position;
  /** What had to be taken for granted, for the person who checks it. */
  note?: Coded;
}
