import { chmodSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import mqtt from "mqtt";
import { scratch, until } from "./safet.ts";

// Debian keeps it off an ordinary user's PATH.
export const MOSQUITTO = Bun.which("mosquitto") ?? "/usr/sbin/mosquitto";

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const answers = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => socket.end(() => resolve(true)));
    socket.on("error", () => resolve(false));
  });

/** A real Mosquitto on loopback, which keeps its sessions while it is down. It starts stopped. */
export async function mosquitto(lines = ["allow_anonymous true"]) {
  const [folder, port] = [scratch(), await freePort()];
  const config = join(folder, "mosquitto.conf");
  // "user" counts only when the tests run as root: it keeps the scratch folder writable.
  const general = [
    "user root",
    "persistence true",
    `persistence_location ${folder}/`,
    "max_queued_messages 0",
    "set_tcp_nodelay true",
  ];
  writeFileSync(config, [...general, `listener ${port} 127.0.0.1`, ...lines, ""].join("\n"));
  chmodSync(config, 0o600);
  let child = null;
  const clients = [];
  const broker = {
    port,
    url: `mqtt://127.0.0.1:${port}`,
    async start() {
      child = Bun.spawn([MOSQUITTO, "-c", config], { stdout: "ignore", stderr: "ignore" });
      await until(() => answers(port), "Mosquitto");
      return broker;
    },
    async stop() {
      child?.kill();
      await child?.exited;
    },
    /** A client that collects every station's events, and misses none across the broker's restarts. */
    async subscriber(options = {}) {
      const clientId = `subscriber${clients.length}`;
      const client = await mqtt.connectAsync(broker.url, { clientId, clean: false, reconnectPeriod: 100, ...options });
      const events = [];
      clients.push(client);
      client.on("error", () => {});
      client.on("message", (topic, payload, { qos }) => events.push({ ...JSON.parse(payload), topic, qos }));
      await client.subscribeAsync("safet/+/events", { qos: 1 });
      return { client, events };
    },
    async [Symbol.asyncDispose]() {
      for (const client of clients) client.end(true);
      await broker.stop();
    },
  };
  return broker;
}
