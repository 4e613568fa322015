import { readFileSync } from "node:fs";
import type { IClientOptions } from "mqtt";
import { unbracketed } from "../../common/address.ts";
import { onFile, UserError } from "../../common/errors.ts";
import type { Settings } from "../../settings/settings.ts";

export interface Broker {
  /** Scheme, host and port: safe to show. */
  address: string;
  options: IClientOptions;
}

const PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };

export const readCertificate = (path: string): Buffer => onFile("read", path, () => readFileSync(path));

export function readAuthority(path: string): Buffer {
  const bytes = readCertificate(path);
  if (bytes.includes("-----BEGIN")) return bytes;
  throw new UserError("output.notPem", { path });
}

export function brokerOf({ mqttUrl, mqttUsername, mqttPassword, mqttCaPath }: Settings): Broker | null {
  if (!mqttUrl) return null;
  const parsed = new URL(mqttUrl);
  const protocol = parsed.protocol.slice(0, -1) as keyof typeof PORTS;
  const port = Number(parsed.port) || PORTS[protocol];
  return {
    address: `${protocol}://${parsed.hostname}:${port}`,
    options: {
      protocol,
      hostname: unbracketed(parsed.hostname),
      port,
      ...(protocol.startsWith("ws") && { path: parsed.pathname }),
      username: mqttUsername ?? undefined,
      password: mqttPassword ?? undefined,
      ...(mqttCaPath && { ca: readAuthority(mqttCaPath) }),
    },
  };
}
