// A KrakenSDR, as krakensdr_doa's kraken_sdr_signal_processor.py shows it.
import { rangeAndBearing, travel } from "../../src/common/position.ts";

export const TRANSMITTER = { lat: 57.11, lon: -3.69 };

export function krakenLine({
  atMs,
  relativeDeg = 100,
  lat = 57.1,
  lon = -3.7,
  headingDeg = 300,
  confidenceDb = 6,
  frequencyHz = 121_650_000,
  array = "UCA",
  station = "van",
  source = "GPS",
}) {
  const heard = [atMs, relativeDeg, confidenceDb, -60, frequencyHz, array, 400];
  const fields = [...heard, station, lat, lon, headingDeg, headingDeg, source, ..."RRRR", ...Array(360).fill("0.50")];
  return `${fields.join(", ")} \n`;
}

/** On a vehicle. Its GPS gives a fix a second, and it takes the course only after 3 s at 2 m/s. */
export class Kraken {
  atMs = 1_790_000_000_000;
  place = { lat: 57.1, lon: -3.7 };
  headingDeg = 0;
  fastS = 0;

  /** Two lines for each second. At rest, its position wanders by some decimetres. */
  go(seconds, speedMps, facingDeg) {
    return Array.from({ length: seconds }, () => {
      this.atMs += 1000;
      this.place = speedMps ? travel(this.place, facingDeg, speedMps) : travel(this.place, this.atMs % 360, 0.3);
      this.fastS = speedMps >= 2 ? this.fastS + 1 : 0;
      if (this.fastS > 3) this.headingDeg = Number(facingDeg.toFixed(1));
      const relativeDeg = Math.round(rangeAndBearing(this.place, TRANSMITTER).bearingDeg - facingDeg + 360) % 360;
      const { place, headingDeg } = this;
      return [0, 500].map((lateMs) => krakenLine({ atMs: this.atMs + lateMs, ...place, headingDeg, relativeDeg }));
    }).flat();
  }
}
