import { messageOf } from "../common/errors.ts";
import type { Address } from "../settings/settings.ts";
import type { Instrument } from "../station/instrument.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { observe } from "../tracking/observation.ts";
import { brokerOf } from "./broker.ts";
import { cursorOnTarget } from "./cursor-on-target.ts";
import { MqttLink } from "./mqtt-link.ts";
import { UdpOutput } from "./udp-output.ts";

/** Everything that leaves the case. Each output is off until its setting is given. */
export class Relay {
  private link: MqttLink | null = null;
  private cot: UdpOutput | null = null;
  private nmea: UdpOutput | null = null;
  private configured = "";
  private changing: Promise<void> = Promise.resolve();

  constructor(private readonly instrument: Instrument) {
    instrument.relayStatus = () => this.link?.status() ?? null;
    instrument.main.onEvent.add((event) => this.sendDatagrams(event));
    instrument.onSettings.add(() => {
      this.changing = this.changing.then(async () => {
        if (this.configured === this.configuration()) return;
        await this.close();
        this.open();
      });
    });
    this.open();
  }

  async stop(): Promise<void> {
    await this.changing;
    await this.close();
  }

  private configuration(): string {
    const { mqtt, cot, nmea, station } = this.instrument.settings;
    return JSON.stringify([mqtt, cot, nmea, station]);
  }

  private open(): void {
    const { instrument } = this;
    const { mqtt, cot, nmea } = instrument.settings;
    this.configured = this.configuration();
    this.cot = this.udp("Cursor-on-Target", cot);
    this.nmea = this.udp("AIS output", nmea);
    instrument.warn("MQTT", null);
    try {
      this.link = mqtt && new MqttLink(instrument.main, instrument.name, brokerOf(mqtt));
    } catch (error) {
      instrument.warn("MQTT", `Nothing is being handed on. ${messageOf(error)}`);
    }
  }

  private async close(): Promise<void> {
    const { link, cot, nmea } = this;
    this.link = this.cot = this.nmea = null;
    cot?.close();
    nmea?.close();
    await link?.stop();
  }

  private udp(topic: string, address: Address | null): UdpOutput | null {
    const report = (problem: string | null): void => this.instrument.warn(topic, problem && `${topic}: ${problem}.`);
    report(null);
    return address && new UdpOutput(address, report);
  }

  private sendDatagrams(event: LoggedEvent): void {
    // What another station heard is never forwarded again.
    if (event.station !== undefined) return;
    // A sentence has no way to say that it is a drill.
    if (event.type === "ais" && !event.drill) {
      for (const sentence of event.nmea.split("\n")) this.nmea?.send(`${sentence}\r\n`);
    }
    const observation = this.cot && observe(event);
    if (!observation || observation.category === "system") return;
    if (event.time === null)
      this.instrument.warn("Cursor-on-Target", "Cursor-on-Target: nothing is sent until the time is set.");
    const beacon = this.instrument.main.tracker.beacon(observation.id);
    const marker = beacon && cursorOnTarget(beacon, this.instrument.name);
    if (marker) this.cot?.send(marker);
  }
}
