import { messageOf } from "../common/errors.ts";
import { valuesOf } from "../settings/field.ts";
import { SHARING_FIELDS } from "../settings/sharing-fields.ts";
import type { RunningCase } from "../station/station.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { originOf } from "../tracking/observation.ts";
import { Dispatcher, freshReport } from "./dispatcher.ts";
import { brokerOf } from "./relay/broker.ts";
import { MqttLink } from "./relay/mqtt-link.ts";
import { UdpOutput } from "./relay/udp-output.ts";

/** Everything that leaves the case. Each output is off until its setting is given. */
export class Relay {
  private link: MqttLink | null = null;
  private readonly dispatcher: Dispatcher;
  private nmea: UdpOutput | null = null;
  private configured = "";
  private changing: Promise<void> = Promise.resolve();

  /** `retryMs` is the wait before a server that has failed is tried again. */
  constructor(
    private readonly runningCase: RunningCase,
    retryMs?: number,
  ) {
    this.dispatcher = new Dispatcher(runningCase, retryMs);
    runningCase.relayStatus = () => this.link?.status() ?? null;
    runningCase.main.onEvent.add((event) => this.sendSentences(event));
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
    const { settings } = this.runningCase;
    const values = valuesOf(settings);
    return JSON.stringify([settings.station, settings.mqtt, SHARING_FIELDS.map((field) => field.written(values))]);
  }

  private open(): void {
    const { runningCase } = this;
    const { mqtt, nmea } = runningCase.settings;
    this.configured = this.configuration();
    this.dispatcher.open();
    const report = freshReport(runningCase, "AIS output");
    this.nmea = nmea && new UdpOutput(nmea, report);
    runningCase.warn("MQTT", null);
    try {
      this.link =
        mqtt &&
        new MqttLink(runningCase.main, runningCase.name, brokerOf(mqtt), () =>
          runningCase.warn(
            "MQTT",
            `Another case is also called ${runningCase.name}. Give one of them another name in the settings.`,
          ),
        );
    } catch (error) {
      runningCase.warn("MQTT", `Nothing is being handed on. ${messageOf(error)}`);
    }
  }

  private async close(): Promise<void> {
    const { link, nmea } = this;
    this.link = this.nmea = null;
    this.dispatcher.close();
    nmea?.close();
    await link?.stop();
  }

  private sendSentences(event: LoggedEvent): void {
    // What another station heard is never forwarded again, and a sentence cannot say that it is a drill or a recording.
    if (event.station !== undefined || !("nmea" in event) || originOf(event) !== "real") return;
    for (const sentence of event.nmea.split("\n")) this.nmea?.send(`${sentence}\r\n`);
  }
}
