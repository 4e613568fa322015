import { existsSync } from "node:fs";
import { connect, type Socket } from "node:net";
import * as v from "valibot";
import { type Address, addressText } from "../../common/address.ts";
import { type Coded, coded } from "../../common/coded.ts";
import { attempt } from "../../common/errors.ts";
import type { Position } from "../../common/position.ts";
import { redial } from "../../common/redial.ts";
import { POSITION_KEYS } from "../../signals/relayed.ts";

export interface GpsdOptions {
  address: Address;
  /** Null when the fix is lost or has gone stale. */
  onPosition(position: Position | null, accuracyM?: number): void;
  onTime(utcMs: number): void;
  /** One line while gpsd cannot be reached or has no receiver, and null once all is well. */
  onProblem(problem: Coded | null): void;
  staleAfterMs?: number;
  retryAfterMs?: number;
}

// gpsd's own limit for a report is 10 kB.
const LONGEST_LINE = 65_536;

const Report = v.object({
  class: v.literal("TPV"),
  device: v.optional(v.string(), ""),
  mode: v.number(),
  status: v.optional(v.number()),
  time: v.optional(v.string()),
  eph: v.fallback(v.optional(v.pipe(v.number(), v.minValue(0))), undefined),
  lat: v.optional(POSITION_KEYS.lat),
  lon: v.optional(POSITION_KEYS.lon),
});

// gpsd_json(5): dead reckoning alone, and a simulator.
const GUESSED_STATUSES = [5, 8];

const Devices = v.object({
  class: v.literal("DEVICES"),
  devices: v.array(v.object({ activated: v.optional(v.unknown()) })),
});
const Device = v.object({ class: v.literal("DEVICE") });
const Message = v.variant("class", [Report, Devices, Device]);

export const LOCAL_GPSD: Address = { host: "127.0.0.1", port: 2947 };

/** udev gives this name to each receiver that it hands to gpsd. */
export function receiverIsPluggedIn(): boolean {
  return [..."0123456789"].some((digit) => existsSync(`/dev/gps${digit}`));
}

/** Follows a gpsd for as long as it takes, through its absences. Returns the call that stops. */
export function followGpsd(options: GpsdOptions): () => void {
  const { address, onPosition, onTime, onProblem, staleAfterMs = 10_000, retryAfterMs = 2000 } = options;
  let socket: Socket;
  let stale: Timer | undefined;
  let fixedDevice: string | null = null;

  function loseFix(): void {
    clearTimeout(stale);
    if (fixedDevice !== null) onPosition(null);
    fixedDevice = null;
  }

  function take(line: string): void {
    const message = attempt(() => v.parse(Message, JSON.parse(line)));
    // A receiver has come or gone, and others may remain.
    if (message?.class === "DEVICE") socket.write("?DEVICES;\n");
    if (message?.class === "DEVICES")
      onProblem(message.devices.some(({ activated }) => activated) ? null : coded("gps.noReceiver"));
    if (message?.class === "TPV") takeReport(message);
  }

  function takeReport({ device, mode, status = 1, time, lat, lon, eph }: v.InferOutput<typeof Report>): void {
    onProblem(null);
    // With no fix, a receiver's time is its own guess.
    if (mode < 2 || GUESSED_STATUSES.includes(status)) {
      if (device === fixedDevice) loseFix();
      return;
    }
    if (time !== undefined) onTime(Date.parse(time));
    if (lat === undefined || lon === undefined) return;
    fixedDevice = device;
    clearTimeout(stale);
    stale = setTimeout(loseFix, staleAfterMs);
    onPosition({ lat, lon }, eph && Math.ceil(eph));
  }

  function dial(stopped: AbortSignal): Promise<void> {
    let pending = "";
    socket = connect(address, () => socket.write('?WATCH={"enable":true,"json":true}\n'));
    socket.setEncoding("utf8");
    // A link that has died in silence looks like a gpsd with nothing to say, so both are dialled again.
    socket.setTimeout(3 * staleAfterMs, () => socket.destroy());
    socket.on("data", (text: string) => {
      const lines = (pending + text).split("\n");
      pending = (lines.pop() as string).slice(-LONGEST_LINE);
      lines.forEach(take);
    });
    socket.on("error", () => onProblem(coded("gps.silent", { place: addressText(address) })));
    stopped.onabort = () => socket.destroy();
    return new Promise((closed) => socket.on("close", closed)).then(loseFix);
  }

  const stop = redial(retryAfterMs, dial);
  return () => {
    void stop();
    loseFix();
    onProblem(null);
  };
}
