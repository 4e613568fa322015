import { IN_MEMORY, Log } from "../../src/log/log.ts";
import { Logbook } from "../../src/log/logbook.ts";
import { encodeStandardLocation } from "../../src/signals/sarsat/fgb/message/encode.ts";

export const NASA_HEX = "FFFE2F970E00800127299B1E21F600657969";
export const NASA_ID = "2E1C010002FFBFF";
export const POWER_ON_UTC_MS = Date.UTC(2026, 0, 31, 12);

const heard = (t, frequencyHz) => ({ t, frequencyHz, offsetHz: 0, cn0DbHz: 55 });

export const distressHex = (serial, lat, lon) => encodeStandardLocation({ countryCode: 366, serial, lat, lon });

export const burstAt = (t, hex = NASA_HEX, more = {}) => ({
  type: "burst",
  ...heard(t, 406_025_000),
  generation: hex.length === 63 ? 2 : 1,
  hex,
  rawHex: hex,
  complete: true,
  combined: 1,
  firstBitS: t + 0.16,
  bitRate: 400,
  inverted: false,
  ...more,
});

export const homerAt = (t, state, heardT = t) => ({
  type: "homer",
  ...heard(t, 121_650_000),
  state,
  heardT,
  channelHz: 121_650_000,
});

export const homerAtHz = (channelHz, t, state) => ({ ...homerAt(t, state), channelHz, frequencyHz: channelHz });

export const aisAt = (t, message) => ({ type: "ais", ...heard(t, 161_975_000), ...message });

/** A clock that tests move by hand. With `powerOnUtcMs` null the time is not set. */
export function handClock({ powerOnUtcMs = POWER_ON_UTC_MS, bootKey = "first" } = {}) {
  const clock = {
    bootKey,
    nowS: 0,
    powerOnUtcMs,
    source: "system",
    monotonicS: () => clock.nowS,
    utcMs: (monotonicS) => (clock.powerOnUtcMs === null ? null : clock.powerOnUtcMs + 1000 * monotonicS),
    offer() {},
    onSet() {},
  };
  return clock;
}

/** A station that has heard these reports. */
export function logbookWith(reports, { path = IN_MEMORY, clock = handClock(), ...options } = {}) {
  const logbook = new Logbook({ log: new Log(path), clock, ...options });
  for (const report of reports) logbook.accept(report);
  return logbook;
}

export function receiverStatus({ t = 0, listening = true, homers = [] } = {}) {
  const band = (name, kind, lowHz, highHz, ...signals) => ({
    name,
    kind,
    lowHz,
    highHz,
    listening,
    signals,
    heardShare: 1,
    gainDb: 30,
  });
  const bands = [band("406", "beacon", 405.9e6, 406.2e6, "fgb", "sgb"), band("121", "homer", 121e6, 122e6, "homer")];
  return { t, radios: [], bands, heldBand: null, homers, rejections: {} };
}

/** How long the crew keeps watch. */
export const EXERCISE_WATCH_S = 600;
