import { createHmac, randomBytes, randomInt, timingSafeEqual } from "node:crypto";
import { getCookie, setCookie } from "hono/cookie";
import type { Code } from "../common/coded.ts";
import { cameByHotspot } from "../station/appliance/hotspot-link.ts";
import type { Station } from "../station/station.ts";
import { Guesses } from "./guesses.ts";
import { LIMITS } from "./limits.ts";
import { formOf, isKiosk, isProxied, type PageRequest, Refusal } from "./request.ts";

const COOKIE = "safet-unlocked";
// A browser lets no plain page replace a secure cookie, so the two need names of their own.
const SECURE_COOKIE = "safet-unlocked-securely";
const PIN_DIGITS = 6;

/** A refusal that the PIN would overcome. */
export class PinWanted<C extends Code = Code> extends Refusal<C> {}

const isSame = (one: string, other: string): boolean =>
  timingSafeEqual(Bun.SHA256.hash(one) as Uint8Array, Bun.SHA256.hash(other) as Uint8Array);

/** A network link cannot send a header. */
const keyIn = ({ req }: PageRequest): string =>
  /^Bearer +(\S+)$/i.exec(req.header("authorization") ?? "")?.[1] ?? req.query("access_key") ?? "";

async function pinIn(visit: PageRequest): Promise<string> {
  const typed = visit.req.header("x-pin") || (visit.req.method === "POST" && (await formOf(visit)).pin) || "";
  return typed.replace(/[\s-]/g, "");
}

/** Who is near, and who has given the PIN or the key. */
export class Access {
  /** The one that the kiosk shows. It is new at every start. */
  readonly pin = String(randomInt(10 ** PIN_DIGITS)).padStart(PIN_DIGITS, "0");
  private readonly signingKey = randomBytes(32);
  // Apart, so that nobody on another network can shut out the crew's phones.
  private readonly guesses: Record<"near" | "far" | "key", Guesses>;

  constructor(
    private readonly station: Station,
    private readonly appliance: boolean,
  ) {
    const nowS = (): number => station.clock.monotonicS();
    this.guesses = {
      near: new Guesses(nowS, LIMITS.pinGuesses, LIMITS.pinLockoutS),
      far: new Guesses(nowS, LIMITS.pinGuesses, LIMITS.farPinLockoutS),
      key: new Guesses(nowS, LIMITS.keyGuesses, LIMITS.pinLockoutS),
    };
  }

  /**
   * The appliance serves whatever network it is plugged into, so only its hotspot is near. Another computer serves
   * the networks that its owner chose, and they are near until the owner sets a key.
   */
  isNear(visit: PageRequest): boolean {
    if (isKiosk(visit)) return true;
    if (!this.appliance) return this.station.settings.current.accessKey === null;
    return !isProxied(visit) && cameByHotspot(visit.env.peer, visit.env.peerPort);
  }

  /** Whether a visitor may look without giving anything more. */
  mayLook(visit: PageRequest): boolean {
    return this.unlockedForS(visit) < LIMITS.lookingS || this.isNear(visit);
  }

  /**
   * For a route that is open nearby. A visitor from afar needs the PIN or, only to read, the key. For such a one it
   * returns a check of whether that still holds.
   */
  async admit(visit: PageRequest): Promise<(() => boolean) | null> {
    if (this.isNear(visit)) return null;
    const isUnlocked = (): boolean => this.unlockedForS(visit) < LIMITS.lookingS;
    if (isUnlocked()) return isUnlocked;
    const key = ["GET", "HEAD"].includes(visit.req.method) && keyIn(visit);
    if (!key) {
      const pin = await this.takePin(visit);
      return () => this.pins().includes(pin);
    }
    const isRight = (): boolean => isSame(key, this.station.settings.current.accessKey ?? "");
    const waitS = this.guesses.key.waitS(visit.env.peer);
    if (waitS > 0) throw new Refusal(429, "key.tooManyWrong", { minutes: Math.ceil(waitS / 60) });
    if (isRight()) return isRight;
    this.guesses.key.addWrong(visit.env.peer, key);
    throw new Refusal(403, "key.wrong");
  }

  /** For everything else: the kiosk, or the PIN within the last hour. */
  async demand(visit: PageRequest): Promise<void> {
    if (!isKiosk(visit) && this.unlockedForS(visit) >= LIMITS.unlockedS) await this.takePin(visit);
  }

  private pins(): string[] {
    return [this.pin, this.station.settings.current.fixedPin ?? []].flat();
  }

  /** Refuses a request without the right PIN, which unlocks its browser. */
  private async takePin(visit: PageRequest): Promise<string> {
    const [guess, { peer }] = [await pinIn(visit), visit.env];
    if (!guess) throw new PinWanted(403, "request.needsPin");
    const guesses = this.guesses[this.isNear(visit) ? "near" : "far"];
    const waitS = guesses.waitS(peer);
    if (waitS > 0) throw new PinWanted(429, "request.tooManyPins", { minutes: Math.ceil(waitS / 60) });
    if (!this.pins().some((pin) => isSame(pin, guess))) {
      guesses.addWrong(peer, guess);
      throw new PinWanted(403, "request.wrongPin");
    }
    const token = this.token(guess, Math.floor(this.station.clock.monotonicS()));
    // Nearby one cookie serves both schemes. On another's network, what was given over HTTPS must not then travel plain.
    const secure = visit.req.url.startsWith("https:") && !this.isNear(visit);
    setCookie(visit, secure ? SECURE_COOKIE : COOKIE, token, {
      secure,
      httpOnly: true,
      sameSite: "Strict",
      maxAge: LIMITS.lookingS,
    });
    return guess;
  }

  /** It is void after a restart, or once its PIN has been changed. */
  private token(pin: string, atS: number): string {
    return `${atS}.${createHmac("sha256", this.signingKey).update(`${atS} ${pin}`).digest("hex")}`;
  }

  private unlockedForS(visit: PageRequest): number {
    return Math.min(...[COOKIE, SECURE_COOKIE].map((name) => this.ageOfS(getCookie(visit, name) ?? "")));
  }

  private ageOfS(token: string): number {
    const atS = Number.parseInt(token, 10);
    const isOurs = atS >= 0 && this.pins().some((pin) => isSame(token, this.token(pin, atS)));
    return isOurs ? this.station.clock.monotonicS() - atS : Infinity;
  }
}
