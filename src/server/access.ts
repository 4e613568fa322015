import { randomInt, timingSafeEqual } from "node:crypto";
import { getCookie, setCookie } from "hono/cookie";
import type { Code } from "../common/coded.ts";
import { LIMITS } from "./limits.ts";
import { formOf, isKiosk, type PageRequest, Refusal } from "./request.ts";

const COOKIE = "safet-unlocked";
const PIN_DIGITS = 6;

/** A refusal that the PIN would overcome. */
export class PinWanted<C extends Code = Code> extends Refusal<C> {}

/** Who may change things: the kiosk, and a phone that has given the PIN shown on it. */
export class Access {
  /** New at every start. */
  readonly pin = String(randomInt(10 ** PIN_DIGITS)).padStart(PIN_DIGITS, "0");
  private readonly unlockedAtS = new Map<string, number>();
  private wrongGuesses: { peer: string; atS: number }[] = [];

  constructor(private readonly nowS: () => number) {}

  private allows(visit: PageRequest): boolean {
    const sinceS = this.unlockedAtS.get(getCookie(visit, COOKIE) ?? "") ?? -Infinity;
    return isKiosk(visit) || this.nowS() - sinceS < LIMITS.unlockedS;
  }

  /** Refuses a visitor who may not go on. The right PIN unlocks their browser for a while. */
  async demand(visit: PageRequest): Promise<void> {
    if (this.allows(visit)) return;
    const typedPin = visit.req.header("x-pin") || (visit.req.method === "POST" && (await formOf(visit)).pin) || "";
    const guess = Buffer.from(typedPin.replace(/[\s-]/g, ""));
    const waitS = this.waitS(visit.env.peer);
    if (waitS <= 0 && guess.length === PIN_DIGITS && timingSafeEqual(guess, Buffer.from(this.pin))) {
      this.unlock(visit);
      return;
    }
    if (guess.length === 0) throw new PinWanted(403, "request.needsPin");
    if (waitS > 0) throw new PinWanted(429, "request.tooManyPins", { minutes: Math.ceil(waitS / 60) });
    this.wrongGuesses.push({ peer: visit.env.peer, atS: this.nowS() });
    throw new PinWanted(403, "request.wrongPin");
  }

  private waitS(peer: string): number {
    const sinceS = this.nowS() - LIMITS.pinLockoutS;
    this.wrongGuesses = this.wrongGuesses.filter(({ atS }) => atS > sinceS);
    const own = this.wrongGuesses.filter((guess) => guess.peer === peer);
    const deciding = own.at(-LIMITS.pinGuessesPerPhone) ?? this.wrongGuesses.at(-LIMITS.pinGuesses);
    return deciding ? deciding.atS - sinceS : 0;
  }

  private unlock(visit: PageRequest): void {
    for (const [token, atS] of this.unlockedAtS)
      if (this.nowS() - atS > LIMITS.unlockedS) this.unlockedAtS.delete(token);
    const token = crypto.randomUUID();
    this.unlockedAtS.set(token, this.nowS());
    setCookie(visit, COOKIE, token, { httpOnly: true, sameSite: "Strict", maxAge: LIMITS.unlockedS });
  }
}
