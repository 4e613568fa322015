import { median } from "../../common/numbers.ts";

const REMEMBERED = 15;
// Once they are all there, the medians are taken after so many deliveries.
const EVERY = 5;

/** How old a tuner's newest sample may be, as a rule: the length of a delivery, and how late that comes. */
export class DeliveryLag {
  lagS = Number.NaN;
  private readonly lengthsS: number[] = [];
  private readonly latesS: number[] = [];
  private count = 0;

  constructor(private readonly frameS: number) {}

  note(lengthS: number, lateS: number): void {
    const at = this.count++ % REMEMBERED;
    this.lengthsS[at] = lengthS;
    this.latesS[at] = lateS;
    if (this.count < REMEMBERED || this.count % EVERY === 0)
      this.lagS = Math.max(this.frameS, median(this.lengthsS)) + median(this.latesS);
  }
}
