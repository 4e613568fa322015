// The English that the releases stored, frozen here so that the catalogue may change.
import { type Coded, coded, verbatim } from "../../common/coded.ts";

const DOUBTS = {
  missesGaps: "The tuner is shared, and misses short gaps.",
  brief: "Heard for less than the time between two bursts.",
  glimpsed: "The tuner is shared, and hears only pieces of each sweep. Hold it on the homer to measure it.",
  weak: "The signal is too weak.",
  noCarrier: "It has no carrier by which to tell a gap.",
  narrowForWave: "The recording is too narrow around the homer to show its wave.",
  clipped: "The receiver was overloaded: move the beacon away, or lower the gain.",
  gainChanged: "The receiver's gain changed during the burst.",
  mirrored: "The spectrum is mirrored, as by swapped I and Q, so this may lie on the other side of the centre.",
  busy: "The band was too busy to measure this burst.",
  noPlainCarrier: "The burst's plain carrier was not heard.",
  cut: "The samples begin or end with the burst, so that it may be longer.",
  narrowForEdges: "The recording is too narrow around the burst to show its edges.",
  weakForEdges: "The signal is too weak to show its edges.",
  audio: "A receiver's audio does not keep the waveform.",
};

export const SENTENCES = new Map<string, Coded>([
  ...(Object.keys(DOUBTS) as (keyof typeof DOUBTS)[]).map((name): [string, Coded] => [
    DOUBTS[name],
    coded("measure.doubt", { cause: coded(`doubt.${name}`) }),
  ]),
  ["no frame", coded("unreadable.no frame")],
  ["too many doubtful bits", coded("unreadable.too many doubtful bits")],
  ["sync word unclear", coded("unreadable.sync word unclear")],
  ["bits contradict the checksum", coded("unreadable.bits contradict the checksum")],
  ["implausible content", coded("unreadable.implausible content")],
  ["second-generation burst: partly missed", coded("unreadable.secondGeneration", { cut: true })],
  ["second-generation burst: too many errors", coded("unreadable.secondGeneration", { cut: false })],
  ["slow sweep", coded("homer.slowSweep")],
  ["fast sweep", coded("homer.fastSweep")],
  ["narrow range", coded("homer.narrowRange")],
  ["no steady carrier", coded("homer.noCarrier")],
  ["The centre reports that the alert was cancelled.", coded("centerAlert.cancelled")],
  ["The centre doubts part of this alert. Read its own words.", coded("centerAlert.doubted")],
  ["The centre says that a position may be further out than its stated error.", coded("centerAlert.furtherOut")],
  ["The centre reports positions that disagree.", coded("centerAlert.conflict")],
  ["SEARCH ENDED - ALERT WITHDRAWN BY THE STATION", coded("alert.withdrawn")],
]);

/** A sentence with values in it, such as a radio's, stays as it was written. */
export function recoded(stored: string | Coded): Coded {
  return typeof stored === "string" ? (SENTENCES.get(stored) ?? verbatim(stored)) : stored;
}

export const recodedFaults = (text: string): Coded => coded("homer.faults", { faults: text.split(", ").map(recoded) });
