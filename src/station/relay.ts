import type { Address } from "../common/address.ts";
import { messageOf } from "../common/errors.ts";
import { cursorOnTarget } from "../outputs/alerts/cursor-on-target.ts";
import { brokerOf } from "../outputs/relay/broker.ts";
import { MqttLink } from "../outputs/relay/mqtt-link.ts";
import { UdpOutput } from "../outputs/relay/udp-output.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { observe, originOf } from "../tracking/observation.ts";
import type { RunningCase } from "./running-case.ts";

/** Everything that leaves the case. Each output is off until its setting is given. */
export class Relay {
  private link: MqttLink | null = null;
  private cot: UdpOutput | null = null;
  private nmea: UdpOutput | null = null;
  private configured = "";
  private changing: Promise<void> = Promise.resolve();

  constructor(private readonly runningCase: RunningCase) {
    runningCase.relayStatus = () => this.link?.status() ?? null;
    runningCase.main.onEvent.add((event) => this.sendDatagrams(event));
    runningCase.onSettings.add(() => {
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
    const { mqtt, cot, nmea, station } = this.runningCase.settings;
    return JSON.stringify([mqtt, cot, nmea, station]);
  }

  private open(): void {
    const { runningCase } = this;
    const { mqtt, cot, nmea } = runningCase.settings;
    this.configured = this.configuration();
    this.cot = this.udp("Cursor-on-Target", cot);
    this.nmea = this.udp("AIS output", nmea);
    runningCase.warn("MQTT", null);
    try {
      this.link = mqtt && new MqttLink(runningCase.main, runningCase.name, brokerOf(mqtt));
    } catch (error) {
      runningCase.warn("MQTT", `Nothing is being handed on. ${messageOf(error)}`);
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
    const report = (problem: string | null): void => this.runningCase.warn(topic, problem && `${topic}: ${problem}.`);
    report(null);
    return address && new UdpOutput(address, report);
  }

  private sendDatagrams(event: LoggedEvent): void {
    // What another station heard is never forwarded again.
    if (event.station !== undefined) return;
    // A sentence has no way to say that it is a drill or a recording.
    if ("nmea" in event && originOf(event) === "real") {
      for (const sentence of event.nmea.split("\n")) this.nmea?.send(`${sentence}\r\n`);
    }
    const observation = this.cot && observe(event);
    if (!observation || observation.category === "system") return;
    if (event.time === null)
      this.runningCase.warn("Cursor-on-Target", "Cursor-on-Target: nothing is sent until the time is set.");
    const beacon = this.runningCase.main.tracker.beacon(observation.id);
    const marker = beacon && cursorOnTarget(beacon, this.runningCase.name);
    if (marker) this.cot?.send(marker);
  }
}
