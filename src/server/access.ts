import { randomInt, timingSafeEqual } from "node:crypto";
import { getCookie, setCookie } from "hono/cookie";
import { HTTPException } from "hono/http-exception";
import { LIMITS } from "./limits.ts";
import { formOf, isKiosk, type PageRequest, type Typed } from "./request.ts";

export interface Refusal {
  code: 403 | 429;
  message: string;
}

const COOKIE = "safet-unlocked";
const PIN_DIGITS = 6;

/** Who may change things: the kiosk, and a phone that has given the PIN shown on it. */
export class Access {
  /** New at every start. */
  readonly pin = String(randomInt(10 ** PIN_DIGITS)).padStart(PIN_DIGITS, "0");
  private readonly unlockedAtS = new Map<string, number>();
  private wrongGuesses: { peer: string; atS: number }[] = [];

  constructor(private readonly nowS: () => number) {}

  allows(visit: PageRequest): boolean {
    const sinceS = this.unlockedAtS.get(getCookie(visit, COOKIE) ?? "") ?? -Infinity;
    return isKiosk(visit) || this.nowS() - sinceS < LIMITS.unlockedS;
  }

  /** Null if the visitor may go on. The right PIN unlocks their browser for a while. */
  refusal(visit: PageRequest, typedPin = ""): Refusal | null {
    if (this.allows(visit)) return null;
    const guess = Buffer.from(typedPin.replace(/[\s-]/g, ""));
    if (guess.length === 0)
      return { code: 403, message: "This needs the PIN. The case shows it under More, Connect a phone." };
    const waitS = this.waitS(visit.env.peer);
    if (waitS > 0) {
      return {
        code: 429,
        message: `Too many wrong PINs. Wait ${Math.ceil(waitS / 60)} min, or use the case's own screen.`,
      };
    }
    if (guess.length !== PIN_DIGITS || !timingSafeEqual(guess, Buffer.from(this.pin))) {
      this.wrongGuesses.push({ peer: visit.env.peer, atS: this.nowS() });
      return { code: 403, message: "That is not the PIN. The case shows it under More, Connect a phone." };
    }
    this.unlock(visit);
    return null;
  }

  /** For a request that has no form to show again. */
  demand(visit: PageRequest, typedPin?: string): void {
    const refusal = this.refusal(visit, typedPin);
    if (refusal) throw new HTTPException(refusal.code, { message: refusal.message });
  }

  async allowedForm(visit: PageRequest): Promise<Typed> {
    const form = await formOf(visit);
    this.demand(visit, form.pin);
    return form;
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
