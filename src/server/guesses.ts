import { LIMITS } from "./limits.ts";

/** Wrong guesses at a secret, limited for each address, and for all together since an address can be changed. */
export class Guesses {
  private wrong: { peer: string; guess: string; atS: number }[] = [];

  constructor(
    private readonly nowS: () => number,
    private readonly most: number,
    private readonly withinS: number,
  ) {}

  /** Until this address may try again; 0 if it may now. */
  waitS(peer: string): number {
    const nowS = this.nowS();
    this.wrong = this.wrong.filter(({ atS }) => atS > nowS - this.withinS);
    const own = this.wrong.filter((each) => each.peer === peer).at(-LIMITS.pinGuessesPerPhone);
    // A program that keeps sending the last start's PIN learns nothing by that, and must not shut others out.
    const alike = Map.groupBy(this.wrong, (each) => `${each.peer} ${each.guess}`);
    const counted = [...alike.values()].flatMap((same) => same.slice(0, LIMITS.pinGuessesPerPhone));
    const anyones = counted.sort((one, other) => one.atS - other.atS).at(-this.most);
    const ownEndsS = own ? own.atS + LIMITS.pinLockoutS : 0;
    return Math.max(nowS, ownEndsS, anyones ? anyones.atS + this.withinS : 0) - nowS;
  }

  addWrong(peer: string, guess: string): void {
    this.wrong.push({ peer, guess: Bun.SHA256.hash(guess, "hex"), atS: this.nowS() });
  }
}
