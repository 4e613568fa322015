import { coded } from "../../../common/coded.ts";
import type { Position } from "../../../common/position.ts";
import { type Expected, namesBeacon } from "../../expected.ts";
import {
  doubtOf,
  excess,
  type Figure,
  judge,
  judgeEach,
  type Limits,
  type Measurements,
  type Quantity,
} from "../../measure/measurement.ts";
import { pool, regress, student } from "../../measure/statistics.ts";
import type { CheckedBurst } from "../burst.ts";
import { isDistressTracking, LONGEST_INTERVAL_S } from "../shared/facts.ts";
import { protocolOf } from "../shared/protocols.ts";
import { messageFix } from "../summary.ts";
import { type Crystal, channelOf } from "./channels.ts";
import { codingRows } from "./coding-rows.ts";
import { positionError } from "./position-error.ts";
import { intervalsOf, repetitionRows } from "./repetition-rows.ts";

export interface CheckReport {
  hexId: string;
  bursts: number;
  measurements: Measurements;
  /** The times between bursts, oldest first. */
  intervalsS: number[];
  /** An earlier test failed, and is left out. */
  failedBefore?: true;
}

// What the decoder's own frequency is good to, for a burst that was not measured.
const DECODER_HZ = 5;
const SHORT_OR_LONG_MS = 480;

/** C/S T.001, section 2. */
function waveformLimits(latest: CheckedBurst, long: boolean): Record<string, Limits> {
  const tracking = isDistressTracking(latest);
  const exactRate = tracking || protocolOf(latest).hasReturnLink;
  const edge = { unit: "µs", min: 50, max: tracking ? 150 : 250 };
  return {
    bitRate: { unit: "bit/s", min: exactRate ? 399.6 : 396, max: exactRate ? 400.4 : 404 },
    carrierMs: { unit: "ms", min: 158.4, max: 161.6 },
    burstMs: { unit: "ms", min: long ? 514.8 : 435.6, max: long ? 525.2 : 444.4 },
    phasePositiveRad: { unit: "rad", min: 1, max: 1.2 },
    phaseNegativeRad: { unit: "rad", min: -1.2, max: -1 },
    riseUs: edge,
    fallUs: edge,
    symmetry: { max: 0.05 },
  };
}

/** A long-format self-test may stop where a short message does. */
function isLong({ fields, selfTest, measured }: CheckedBurst): boolean {
  return fields.format === "long" && !(selfTest && (measured?.burstMs?.value ?? Infinity) < SHORT_OR_LONG_MS);
}

const figuresOf = (bursts: readonly CheckedBurst[], name: string): Figure[] =>
  bursts.flatMap(({ measured }) => measured?.[name] ?? []);

/** The mean over the bursts, unless that would hide one that is plainly out of limits. */
function acrossBursts(name: Quantity, limits: Limits, figures: readonly Figure[]): Measurements {
  const pooled = judge(name, limits, pool(figures));
  const failing = figures.filter(({ value, uncertainty, doubt }) => !doubt && excess(value, limits) > 2 * uncertainty);
  if (pooled[name].verdict === "fail" || failing.length === 0) return pooled;
  const worst = failing.reduce((a, b) => (excess(b.value, limits) > excess(a.value, limits) ? b : a));
  return judge(name, limits, worst, { note: coded("measure.worst", { failing: failing.length, all: figures.length }) });
}

function waveform(bursts: readonly CheckedBurst[], latest: CheckedBurst): Measurements {
  const long = isLong(bursts.findLast(({ measured }) => measured?.burstMs) ?? latest);
  return judgeEach(waveformLimits(latest, long), (name, limits) => {
    const figures = figuresOf(name === "burstMs" ? bursts.filter((burst) => isLong(burst) === long) : bursts, name);
    return figures.length > 0 ? acrossBursts(name, limits, figures) : {};
  });
}

function frequencyOf({ measured, frequencyHz }: CheckedBurst): Figure[] {
  if (measured?.frequencyHz) return [measured.frequencyHz];
  return frequencyHz === null ? [] : [{ value: frequencyHz, uncertainty: DECODER_HZ }];
}

function frequency(bursts: readonly CheckedBurst[], expectedHz: number | null, crystal: Crystal): Measurements {
  const figures = bursts.flatMap(frequencyOf);
  if (figures.length === 0) {
    const offsets = figuresOf(bursts, "offsetHz");
    return offsets.length > 0
      ? judge("offsetHz", { unit: "Hz" }, { ...pool(offsets), doubt: doubtOf("noCenter") })
      : {};
  }
  const pooled = pool(figures);
  const channel = channelOf(pooled.value, crystal);
  const centerHz = expectedHz ?? channel?.centerHz;
  // T.001: within 5 kHz for five years, and on channel C no more than 2 kHz above.
  const limits = centerHz ? { min: centerHz - 5000, max: centerHz + (centerHz === 406_028_000 ? 2000 : 5000) } : {};
  const note = channel
    ? coded("measure.channel", { letter: channel.letter, megahertz: channel.centerHz / 1e6 })
    : coded(crystal?.length === 1 ? "measure.noChannel" : "measure.channelNeedsPpm");
  return judge(
    "frequencyHz",
    { unit: "Hz", ...limits },
    { ...pooled, doubt: pooled.doubt ?? doubtOf("crystal") },
    { note },
  );
}

function drift(bursts: readonly CheckedBurst[], latest: CheckedBurst): Measurements {
  const points = bursts
    .filter(({ boot }) => boot === latest.boot)
    .flatMap((burst) =>
      [...frequencyOf(burst), ...figuresOf([burst], "offsetHz")]
        .slice(0, 1)
        .map((figure) => ({ ...figure, minutes: (burst.monotonicS - latest.monotonicS) / 60 })),
    );
  if (points.length < 2) return {};
  const fit = regress(
    points.map(({ minutes }) => [1, minutes]),
    points.map(({ value }) => value - points[0].value),
  );
  const scatterHz = points.length > 2 ? student(points.length - 2) * fit.noise : 0;
  const uncertainty = Math.max(scatterHz, ...points.slice(-50).map((point) => point.uncertainty)) * fit.spread([0, 1]);
  // T.001: a part in a billion each minute.
  const limits = latest.generation === 1 && !isDistressTracking(latest) ? { min: -0.406, max: 0.406 } : {};
  const figure = { value: fit.coefficients[1], uncertainty, doubt: doubtOf("crystalDrift") };
  return judge("driftHzPerMinute", { unit: "Hz/min", ...limits }, figure);
}

function position(bursts: readonly CheckedBurst[], truth: Position | null): Measurements {
  // The latest of the finest positions.
  const located = bursts.filter(({ lat }) => lat !== null);
  const [sent] = located.toReversed().sort((a, b) => (a.resolutionDeg ?? 0) - (b.resolutionDeg ?? 0));
  const fix = sent && messageFix(sent, sent.resolutionDeg, null);
  return truth && fix ? { positionErrorM: positionError(fix, truth) } : {};
}

function isOwnBurst(event: { type: string }): event is CheckedBurst {
  return event.type === "burst" && !("station" in event && event.station !== undefined);
}

const ownBursts = (events: readonly { type: string }[]): CheckedBurst[] =>
  events.filter(isOwnBurst).sort((a, b) => a.boot - b.boot || a.monotonicS - b.monotonicS);

/** Judges one beacon by the bursts that this station heard, given in any order among any other events. */
export function checkReport(
  events: readonly { type: string }[],
  list: readonly Expected[],
  crystal: Crystal,
): CheckReport {
  const bursts = ownBursts(events);
  const latest = bursts.at(-1);
  if (!latest) return { hexId: "", bursts: 0, measurements: {}, intervalsS: [] };
  const intervalsS = intervalsOf(bursts);
  const expected = list.find((each) => namesBeacon(each, latest.hexId));
  const measurements = {
    ...frequency(bursts, expected?.frequencyHz ?? null, crystal),
    ...waveform(bursts, latest),
    ...codingRows(bursts, latest),
    ...repetitionRows(intervalsS, latest),
    ...drift(bursts, latest),
    ...position(bursts, expected?.position ?? null),
  };
  return { hexId: latest.hexId, bursts: bursts.length, measurements, intervalsS };
}

/** A self-test is one test. Other bursts are one until the beacon is switched off. */
function areOneTest(earlier: CheckedBurst, later: CheckedBurst): boolean {
  const isUnbroken = earlier.boot === later.boot && later.monotonicS - earlier.monotonicS < LONGEST_INTERVAL_S;
  return isUnbroken && !earlier.selfTest && !later.selfTest;
}

/** As `checkReport`, but a test that failed counts only until the next begins, since the beacon may have been mended. */
export function reportSinceFailure(
  events: readonly { type: string }[],
  list: readonly Expected[],
  crystal: Crystal,
): CheckReport {
  const bursts = ownBursts(events);
  const starts = bursts.flatMap((burst, at) => (at > 0 && areOneTest(bursts[at - 1], burst) ? [] : at));
  const fails = (test: CheckedBurst[]): boolean =>
    Object.values(checkReport(test, list, crystal).measurements).some(({ verdict }) => verdict === "fail");
  const from = starts.findLast((start, nth) => nth > 0 && fails(bursts.slice(starts[nth - 1], start)));
  return { ...checkReport(bursts.slice(from), list, crystal), ...(from && { failedBefore: true }) };
}
