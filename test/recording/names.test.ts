import { expect, test } from "bun:test";
import { nameFacts } from "../../src/recording/names.ts";

const NOON = Date.UTC(2026, 0, 31, 12);
const LOCAL_NOON = new Date(2026, 0, 31, 12).getTime();
const _ = undefined;

// Name, value type, content, centre, rate, start.
const NAMES = [
  ["g001_406.04M_250k.cu8", "u8", "iq", 406.04e6, 250e3, _],
  ["Pêche à Brest 406,04 MHz 1.024Msps.data", "u8", "iq", 406.04e6, 1.024e6, _],
  ["x_250k_406040kHz.complex16s", "s8", "iq", 406.04e6, 250e3, _],
  ["x_406.04M_2.4M.cs16", "s16", "iq", 406.04e6, 2.4e6, _],
  ["mast_10m_406.04M_250k.cfile", "f32", "iq", 406.04e6, 250e3, _],
  ["x_cs16_250000sps.bin", "s16", "iq", _, 250e3, _],
  ["x_406.04M.cu8", "u8", "iq", 406.04e6, _, _],
  ["gqrx_20260131_120000_406040000_1024000_fc.raw", "f32", "iq", 406.04e6, 1.024e6, NOON],
  ["gqrx_20260131_120000_406040000.wav", _, "audio", 406.04e6, _, NOON],
  ["baseband_406040000Hz_12-00-00_31-01-2026.wav", _, "iq", 406.04e6, _, LOCAL_NOON],
  ["audio_406040000Hz_12-00-00_31-01-2026.wav", _, "audio", 406.04e6, _, LOCAL_NOON],
  ["SDRSharp_20260131_120000Z_406040000Hz_IQ.wav", _, "iq", 406.04e6, _, NOON],
  ["SDRSharp_20260131_120000Z_406040kHz_AF (1).wav", _, "audio", 406.04e6, _, NOON],
  ["HDSDR_20260131_120000Z_406040kHz_RF.wav", _, "iq", 406.04e6, _, NOON],
  ["31-Jan-2026 120000.000 406.040MHz.wav", _, _, 406.04e6, _, LOCAL_NOON],
  ["2026-01-31_12-00-00_1024000SPS_406040000Hz.s16", "s16", _, 406.04e6, 1.024e6, NOON],
  ["RTL-SDR-20260131_120000-406_04MHz-1MSps-1MHz.complex16u", "u8", "iq", 406.04e6, 1e6, NOON],
  ["20260131_120000_406040000_1024000_fc.raw", "f32", "iq", 406.04e6, 1.024e6, NOON],
  ["20260131T120000Z_406040000_boat_iq.wav", _, "iq", 406.04e6, _, NOON],
  ["kiwi.local_2026-01-31T12_00_00Z_406040.00_iq.wav", _, "iq", 406.04e6, _, NOON],
  ["SDRconnect_IQ_20260131_120000_406040000HZ.wav", _, "iq", 406.04e6, _, NOON],
  ["SDRuno_20260131_120000Z_406040kHz.wav", _, _, 406.04e6, _, NOON],
  ["rec0_2026-01-31T12_00_00_250.wav", _, _, _, _, NOON + 250],
  ["x-2026_01_31_12_00_00_406.040MHz_2.0Msps.cs16", "s16", "iq", 406.04e6, 2e6, NOON],
  ["contest_20m_48k.cs16", "s16", "iq", _, 48e3, _],
  ["x_406.04M_250k_40m.cu8", "u8", "iq", 406.04e6, 250e3, _],
  ["x_406.04M_250k_from_37m.cu8", "u8", "iq", 406.04e6, 250e3, _],
  ["x_406M_2M.cu8", "u8", "iq", 406e6, 2e6, _],
  ["x_405M_2.4M.cu8", "u8", "iq", 405e6, 2.4e6, _],
  ["x_20260231_120000.wav", _, _, _, _, _],
  ["sdr_406025000_250000.iq", _, _, _, _, _],
  ["constructor.constructor", _, _, _, _, _],
];

test.each(NAMES)("%s, in any letter case", (name, ...expected) => {
  for (const spelling of [name, name.toUpperCase(), name.toLowerCase()]) {
    const { encoding, content, centerHz, rateHz, start } = nameFacts(spelling);
    expect([encoding?.type, content, centerHz, rateHz, start?.utcMs]).toEqual(expected);
  }
});

test.each(["range_500m.wav", "PLB at 120m.wav", "test 5m.wav", "mast 1.5m.wav", "x_2m_406.04M.cu8"])(
  "the metres in %s are neither centre nor rate",
  (name) => {
    const { centerHz = 406.04e6, rateHz } = nameFacts(name);
    expect([centerHz, rateHz]).toEqual([406.04e6, undefined]);
  },
);
