import { coded } from "../common/coded.ts";
import { stationName } from "../log/own-name.ts";
import { FIELD_GROUPS } from "../settings/fields.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { originOf } from "../tracking/observation.ts";
import { Alerter, type SharingOptions } from "./alerter.ts";
import type { StationNews } from "./alerts/news.ts";
import { brokerOf } from "./relay/broker.ts";
import { MqttLink, type RelayStatus } from "./relay/mqtt-link.ts";
import { started } from "./systems/output.ts";
import { UdpOutput } from "./systems/udp.ts";

/** Everything that leaves the station. Each output is off until its setting is given. */
export class Sharing {
  private link: MqttLink | null = null;
  readonly alerter: Alerter;
  private nmea: UdpOutput | null = null;
  private configured = "";
  private changing: Promise<void> = Promise.resolve();

  constructor(private readonly options: SharingOptions) {
    this.alerter = new Alerter(options);
    options.logbook.onEvent.add((event) => this.sendSentences(event));
    options.settings.onChange.add(() => {
      this.changing = this.changing.then(async () => {
        if (this.configured === this.configuration()) return;
        await this.close();
        this.open();
      });
    });
    this.open();
  }

  /** Null unless MQTT is set up. */
  relayStatus(): RelayStatus | null {
    return this.link?.status() ?? null;
  }

  tell(news: StationNews): void {
    this.alerter.tell(news);
    this.link?.tell(news);
  }

  async stop(): Promise<void> {
    await this.changing;
    await this.close();
  }

  private configuration(): string {
    const settings = this.options.settings.current;
    const shared = FIELD_GROUPS.sharing.map(({ name }) => settings[name]);
    return JSON.stringify([settings.station, settings.language, shared]);
  }

  private open(): void {
    const { logbook, settings, warnings, hotspotAddress } = this.options;
    const name = stationName(settings.current.station, logbook.log);
    const { nmea } = settings.current;
    this.configured = this.configuration();
    this.alerter.open();
    this.nmea = started(warnings, "AIS output", (report) => nmea && new UdpOutput(nmea, report, hotspotAddress));
    const onNamesake = (): void => warnings.set("MQTT", coded("relay.namesake", { name }));
    const broker = started(warnings, "MQTT", () => brokerOf(settings.current));
    this.link = broker && new MqttLink(logbook, name, broker, onNamesake);
  }

  private async close(): Promise<void> {
    const { link, nmea } = this;
    this.link = this.nmea = null;
    this.alerter.close();
    nmea?.close();
    await link?.stop();
  }

  private sendSentences(event: LoggedEvent): void {
    // What another station heard is never forwarded again, and a sentence cannot say that it is a drill or a recording.
    if (event.station !== undefined || !("nmea" in event) || originOf(event) !== "real") return;
    for (const sentence of event.nmea.split("\n")) this.nmea?.send(`${sentence}\r\n`);
  }
}
