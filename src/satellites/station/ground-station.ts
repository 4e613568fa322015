import { type Coded, coded } from "../../common/coded.ts";
import { orRefusal, UserError } from "../../common/errors.ts";
import type { Logbook } from "../../log/logbook.ts";
import type { Settings } from "../../settings/settings.ts";
import { isDistressTracking } from "../../signals/sarsat/shared/facts.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { LEAST_POINTS, locateByDoppler } from "../doppler/locate.ts";
import { onlyOrbitAt, readElements, readElementsFile } from "../orbit/elements.ts";
import { ageWarning, type Orbit } from "../orbit/orbit.ts";
import { areOnePass, REFERENCE_BEACONS, zerosApartMs } from "../sightings/counter.ts";
import {
  clockSigmaS,
  type Dating,
  type DownlinkEvent,
  dateCounter,
  passesOf,
  type Undated,
} from "../sightings/dating.ts";
import type { CounterDated, DopplerSolved, SatelliteBody } from "../sightings/events.ts";

type Untimed<Body> = Omit<Body, "t">;

/** What has come down from the air, or from recordings that were played. The two have their own counters. */
class Stream {
  readonly messages: DownlinkEvent[] = [];
  readonly solved = new Map<string, DopplerSolved[]>();
  logged: CounterDated | null = null;
  dating: Dating | Undated | null = null;
  /** Something has come that may change its dating. */
  hasNews = false;
  /** The beacons to look at again, and when each was last heard. */
  readonly due = new Map<string, number>();

  constructor(readonly replayed: boolean) {}
}

// Two or three of a satellite's memories.
const MOST_MESSAGES = 6000;
// A new dating moves every position, and one that is nearer than this to the last is not worth it.
const SAME_ZERO_MS = 300;

const epochOf = ({ epochMs }: Orbit): string => new Date(epochMs).toISOString();

/** The elements that a pass was solved with. Release 0.2 logged only their epoch. */
function orbitOf({ elements, elementsEpoch }: DopplerSolved, present: Orbit | null): Orbit | null {
  if (elements) return readElements(elements)[0];
  return present && epochOf(present) === elementsEpoch ? present : null;
}

/** Dates the satellite's counter, locates the beacons in its stream by their Doppler shift, and logs what it finds. */
export class GroundStation {
  private readonly streams = [new Stream(false), new Stream(true)];
  private orbits: Orbit[] = [];
  private unusable: Coded | null = null;
  private stale: Coded | null = null;
  /** Where the receiver's 0 lies in this boot. */
  private originS: number;
  private lastT = 0;

  constructor(
    private readonly logbook: Logbook,
    private readonly settings: Settings,
    /** A guess at when messages came down could put them a whole turn of the counter out. */
    private readonly isTimeKnown = true,
  ) {
    this.originS = logbook.clock.monotonicS();
    const { elementsPath } = settings;
    if (elementsPath === null) this.unusable = coded("doppler.noElements");
    else this.orbits = this.attempt(() => readElementsFile(elementsPath)) ?? [];
    this.orbitAt(Date.now());
    const { log } = logbook;
    const latest = (type: string): LoggedEvent[] =>
      log.events({ search: log.currentSearch, types: [type] }, MOST_MESSAGES, "newest first").reverse();
    for (const event of ["downlink", "doppler", "counter"].flatMap(latest)) this.take(event, -Infinity);
  }

  /** Why there can be no positions, or only poor ones. */
  get warnings(): Coded[] {
    const none = (reason: Coded): Coded => coded("doppler.nonePossible", { reason });
    const ofCounters = this.streams.map(
      ({ dating }) => dating && ("reason" in dating ? none(dating.reason) : dating.warning),
    );
    return [this.unusable && none(this.unusable), ...ofCounters, this.stale].filter((each) => each !== null);
  }

  take(event: LoggedEvent, nowS: number): void {
    const stream = this.streams[Number(event.replayed === true)];
    if (event.drill) return;
    if (event.type === "downlink") {
      if (stream.messages.push(this.isTimeKnown ? event : { ...event, time: null }) > MOST_MESSAGES)
        stream.messages.shift();
      stream.due.set(event.hexId, nowS);
      if (event.live || event.hexId in this.sites) stream.hasNews = true;
    }
    if (event.station !== undefined) return;
    if (event.type === "counter") stream.logged = event;
    if (event.type === "doppler") {
      const others = stream.solved.get(event.hexId)?.filter(({ tick }) => !areOnePass(tick, event.tick)) ?? [];
      stream.solved.set(event.hexId, [...others, event]);
    }
    if (event.type === "downlink" && nowS > -Infinity)
      [this.originS, this.lastT] = [event.monotonicS - event.t, event.t];
  }

  /** Locates each beacon that has not been heard since `quietS`. It yields after each, so that a caller can pause. */
  *settle(quietS = Infinity): Generator<void> {
    for (const stream of this.streams) {
      if (![...stream.due.values()].some((heardS) => heardS <= quietS)) continue;
      if (stream.hasNews || !stream.dating) stream.dating = this.date(stream);
      stream.hasNews = false;
      const { dating, due } = stream;
      for (const [hexId, heardS] of due) {
        if (heardS > quietS) continue;
        due.delete(hexId);
        if (!("reason" in dating)) this.locate(stream, hexId, dating);
        else if (dating.isRefuted) this.withdraw(stream, hexId, dating.reason);
        yield;
      }
    }
  }

  private get sites() {
    const { referenceHexId: id, referencePosition: site } = this.settings;
    return { ...REFERENCE_BEACONS, ...(id && site && { [id]: site }) };
  }

  private attempt<Result>(work: () => Result): Result | null {
    const result = orRefusal(work);
    if (!(result instanceof UserError)) return result;
    this.unusable = result.fault;
    return null;
  }

  private orbitAt(utcMs: number): Orbit | null {
    return this.orbits.length === 0
      ? null
      : this.attempt(() => onlyOrbitAt(this.orbits, utcMs, this.settings.satellite));
  }

  private date(stream: Stream): Dating | Undated {
    const sources = {
      typedZeroMs: this.settings.counterZeroMs,
      sites: this.sites,
      orbitAt: (utcMs: number) => this.orbitAt(utcMs),
    };
    const dating = this.attempt(() => dateCounter(stream.messages, sources)) ?? { reason: coded("counter.undated") };
    if (!("reason" in dating)) {
      const { logged } = stream;
      const { zeroMs, referenceId } = dating;
      const isSame =
        logged &&
        !logged.referenceId === !referenceId &&
        zerosApartMs(zeroMs, Date.parse(logged.zero)) <= (referenceId ? SAME_ZERO_MS : 0);
      if (isSame) return dating;
      this.log(stream, { type: "counter", zero: new Date(zeroMs).toISOString(), referenceId });
    }
    for (const { hexId } of stream.messages) if (!stream.due.has(hexId)) stream.due.set(hexId, -Infinity);
    return dating;
  }

  private locate(stream: Stream, hexId: string, dating: Dating): void {
    const messages = stream.messages.filter(
      (each) => each.hexId === hexId && each.category !== "system" && !isDistressTracking(each),
    );
    const live = stream.messages.findLast((each) => each.live);
    const passesFrom = (zeroMs: number) =>
      passesOf(messages, zeroMs, live).filter(({ length }) => length >= LEAST_POINTS);
    for (const dated of passesFrom(dating.zeroMs)) {
      const [{ tick }] = dated;
      const old = stream.solved.get(hexId)?.find((each) => areOnePass(each.tick, tick));
      const present = this.orbitAt(dated[0].utcMs);
      const orbit = old && (old.pass || old.elements) ? orbitOf(old, present) : present;
      if (!orbit) continue;
      // Another satellite has another counter.
      const isOwnCounter = orbit.catalogue === present?.catalogue;
      const zero = (isOwnCounter ? stream.logged : old)?.zero ?? null;
      const points = isOwnCounter
        ? dated
        : zero && passesFrom(Date.parse(zero)).find(([first]) => areOnePass(first.tick, tick));
      if (!points) continue;
      const [{ utcMs }] = points;
      this.stale = ageWarning(orbit, utcMs);
      const basis = { bursts: points.length, zero, elementsEpoch: epochOf(orbit) };
      if (old && old.bursts >= basis.bursts && old.zero === basis.zero && old.elementsEpoch === basis.elementsEpoch)
        continue;
      const found = this.attempt(() => locateByDoppler(orbit, points, { clockSigmaS: clockSigmaS(dating, utcMs) }));
      const outcome = found && ("reason" in found ? { pass: null, ...found } : { pass: found, reason: null });
      const elements = outcome?.pass ? orbit.text : old?.elements;
      if (outcome) this.log(stream, { type: "doppler", hexId, tick, ...basis, elements, ...outcome });
    }
  }

  /** A counter that is found wrong says nothing of another satellite's passes. */
  private withdraw(stream: Stream, hexId: string, reason: Coded): void {
    for (const old of stream.solved.get(hexId) ?? []) {
      const { tick, bursts, elements, pass } = old;
      const present = pass && this.orbitAt(Date.parse(pass.tca));
      if (!present || orbitOf(old, present)?.catalogue !== present.catalogue) continue;
      const none = { zero: null, elementsEpoch: null, pass: null };
      this.log(stream, { type: "doppler", hexId, tick, bursts, elements, ...none, reason });
    }
  }

  private log({ replayed }: Stream, body: Untimed<CounterDated> | Untimed<DopplerSolved>): void {
    // A recording's clock stands still.
    const t = Math.max(this.lastT, this.logbook.clock.monotonicS() - this.originS);
    this.logbook.accept({ ...body, t, ...(replayed && { replayed }) } as SatelliteBody, this.originS);
  }
}
