import { readFileSync } from "node:fs";
import type { IClientOptions } from "mqtt";
import { unbracketed } from "../../common/address.ts";
import { fileError, UserError } from "../../common/errors.ts";

export interface BrokerSettings {
  url: string;
  username: string | null;
  password: string | null;
  caPath: string | null;
}

export interface Broker {
  /** Scheme, host and port: safe to show. */
  address: string;
  options: IClientOptions;
}

const PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };

export function readCertificate(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function readAuthority(path: string): Buffer {
  const bytes = readCertificate(path);
  if (bytes.includes("-----BEGIN")) return bytes;
  throw new UserError(`${path} is not a PEM certificate. Ask for the authority as a .pem file, not a truststore.`);
}

export function brokerOf({ url, username, password, caPath }: BrokerSettings): Broker {
  const parsed = new URL(url);
  const protocol = parsed.protocol.slice(0, -1) as keyof typeof PORTS;
  const port = Number(parsed.port) || PORTS[protocol];
  return {
    address: `${protocol}://${parsed.hostname}:${port}`,
    options: {
      protocol,
      hostname: unbracketed(parsed.hostname),
      port,
      ...(protocol.startsWith("ws") && { path: parsed.pathname }),
      username: username ?? undefined,
      password: password ?? undefined,
      ...(caPath && { ca: readAuthority(caPath) }),
    },
  };
}
