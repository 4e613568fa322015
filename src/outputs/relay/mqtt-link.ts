import { setTimeout as wait } from "node:timers/promises";
import type { MqttClient } from "mqtt";
import { type Coded, coded } from "../../common/coded.ts";
import { codeOf, faultOf, UserError } from "../../common/errors.ts";
import { redial } from "../../common/redial.ts";
import { topicName } from "../../common/station-name.ts";
import type { Logbook } from "../../log/logbook.ts";
import { ownName } from "../../log/own-name.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { publicJson } from "../../words/say.ts";
import type { StationNews } from "../alerts/news.ts";
import type { Broker } from "./broker.ts";
import { EVERY_STATION, eventsTopic, MAX_PAYLOAD_BYTES, readIncoming } from "./incoming.ts";
import { Outbox } from "./outbox.ts";

export interface RelayStatus {
  connected: boolean;
  /** Events that the broker has not acknowledged. */
  waiting: number;
  /** It has no credentials in it. */
  detail: Coded;
}

const RETRY_MS = 1000;
const KEEPALIVE_S = 15;
const CONNECT_TIMEOUT_MS = 10_000;
// The broker keeps others' events for us while we are out of reach, for this long.
const SESSION_EXPIRY_S = 7 * 24 * 3600;
// Mosquitto's default limit of unacknowledged messages.
const IN_FLIGHT = 20;
// A broker drops what a slow subscriber cannot take, and each of ours commits every event: so 1,000 a second at most.
const BATCH_MS = 20;
const SAVE_EVERY_MS = 1000;
const MOST_NEWS = 20;
// The refusals of a protocol version, in MQTT 3.1.1 and 5.
const WRONG_VERSION = ["1", "132"];

/** Two cases that were given the same name must not knock each other off the broker. */
const newClientId = (): string => `safet${crypto.randomUUID().replaceAll("-", "").slice(0, 16)}`;

/** Stores and forwards this station's events, and logs those of the others on the broker. */
export class MqttLink {
  private readonly outbox: Outbox;
  private readonly stopListening: () => void;
  private readonly stopDialling: () => Promise<void>;
  private client: MqttClient | null = null;
  private protocolVersion: 4 | 5 = 5;
  private connected = false;
  private stopped = false;
  private problem = coded("relay.connecting");
  private refused = 0;
  private refusal: Coded | null = null;
  private news: StationNews[] = [];
  /** Aborted when there is more to send. */
  private idle = new AbortController();

  constructor(
    private readonly logbook: Logbook,
    private readonly name: string,
    private readonly broker: Broker,
    /** Another station has sent an event under this one's name. */
    private readonly onNamesake: () => void = () => {},
  ) {
    this.outbox = new Outbox(logbook.log);
    this.stopListening = logbook.onEvent.add((event) => {
      if (event.station !== undefined) return;
      this.outbox.add(event, this.connected);
      if (this.connected) this.idle.abort();
    });
    this.stopDialling = redial(RETRY_MS, () => this.dial());
  }

  status(): RelayStatus {
    const { connected, refused, refusal } = this;
    const state = connected ? coded("relay.connected") : this.problem;
    const detail = coded("relay.detail", { address: this.broker.address, state, refused, refusal });
    return { connected, waiting: this.outbox.waiting, detail };
  }

  /** It has a topic of its own, since it is no event, and a case of any version would refuse it as one. */
  tell(news: StationNews): void {
    this.news = [...this.news, news].slice(-MOST_NEWS);
    if (this.connected) this.idle.abort();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.stopListening();
    this.client?.end(true);
    this.idle.abort();
    await this.stopDialling();
  }

  // A new client each time: one that reconnects by itself would send its old messages ahead of the latest state.
  private async dial(): Promise<void> {
    const { default: mqtt } = await import("mqtt");
    if (this.stopped) return;
    const client = mqtt.connect({
      ...this.broker.options,
      clientId: ownName(this.logbook.log, "mqtt client", newClientId),
      protocolVersion: this.protocolVersion,
      clean: false,
      properties: { sessionExpiryInterval: SESSION_EXPIRY_S, maximumPacketSize: 2 * MAX_PAYLOAD_BYTES },
      keepalive: KEEPALIVE_S,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
    });
    this.client = client;
    await this.converse(client).catch((error) => this.noteFailure(error));
    this.connected = false;
    client.end(true);
    this.outbox.save();
  }

  private async converse(client: MqttClient): Promise<void> {
    const broken = new Promise<never>((_, reject) => {
      client.on("error", reject);
      client.on("close", () => reject(new UserError("relay.closed")));
      client.on("end", () => reject(new UserError("relay.closed")));
    });
    // The broker is acknowledged only after this returns, which is after the commit.
    client.handleMessage = ({ topic, payload }, done) => {
      this.receive(topic, payload);
      setImmediate(done);
    };
    await Promise.race([broken, new Promise((resolve) => client.once("connect", resolve))]);
    // A broker that lets us publish and not subscribe is still worth having.
    client.subscribe(EVERY_STATION, { qos: 1, nl: this.protocolVersion === 5 }, () => {});
    this.connected = true;
    this.outbox.putLatestFirst(this.logbook.tracker);
    await Promise.race([broken, this.drain(client)]);
  }

  private async drain(client: MqttClient): Promise<void> {
    let savedMs = performance.now();
    while (client.connected && !this.stopped) {
      const startedMs = performance.now();
      // Tried once, so that a broker which allows only the events' topic never holds those up.
      for (const news of this.news.splice(0)) {
        const station = topicName(this.name);
        client.publish(`safet/${station}/status`, publicJson({ ...news, station }), { qos: 1 }, () => {});
      }
      const batch = this.outbox.take(IN_FLIGHT);
      if (batch.length === 0 || startedMs - savedMs > SAVE_EVERY_MS) {
        this.outbox.save();
        savedMs = startedMs;
      }
      if (batch.length === 0) {
        this.idle = new AbortController();
        await wait(1000 * KEEPALIVE_S, null, { signal: this.idle.signal }).catch(() => {});
      } else {
        await Promise.all(batch.map((event) => this.publish(client, event)));
        await Bun.sleep(Math.max(0, BATCH_MS - (performance.now() - startedMs)));
      }
    }
  }

  private async publish(client: MqttClient, event: LoggedEvent): Promise<void> {
    // The client's id is made once for each log, and lets whoever knows it take our place on the broker.
    const logId = Bun.SHA256.hash(client.options.clientId ?? "", "hex").slice(0, 16);
    const station = topicName(this.name);
    const stationName = station === this.name ? undefined : this.name;
    const message = publicJson({ ...event, station, stationName, logId });
    // No case would take a longer one, and a broker that hung up on it would hold up every event behind it.
    const fits = Buffer.byteLength(message) <= MAX_PAYLOAD_BYTES;
    if (fits) await client.publishAsync(eventsTopic(this.name), message, { qos: 1 });
    this.outbox.acknowledge(event);
  }

  private receive(topic: string, payload: Buffer | string): void {
    if (this.stopped) return;
    const incoming = readIncoming(topic, payload, this.logbook.now().utcMs);
    const underOurName = topic === eventsTopic(this.name);
    // Our own events come back from some brokers. They are in the log already, so nothing is taken.
    if ("event" in incoming) {
      if (this.logbook.acceptRelayed([incoming.event]).length > 0 && underOurName) this.onNamesake();
    } else if (!underOurName) [this.refused, this.refusal] = [this.refused + 1, incoming.refusal];
  }

  private noteFailure(error: unknown): void {
    const code = codeOf(error) ?? "";
    if (WRONG_VERSION.includes(code)) this.protocolVersion = this.protocolVersion === 5 ? 4 : 5;
    this.problem = code === "ECONNREFUSED" ? coded("relay.noBroker") : faultOf(error);
  }
}
