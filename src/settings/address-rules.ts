// The rules for where something is reached: ports, hosts, URLs and radios.
import * as v from "valibot";
import { type Address, addressText, unbracketed } from "../common/address.ts";
import { decimal, list, numberRule, type Rule, textRule, trimmed, within } from "./rule.ts";

const HOST = /^(\w[\w.-]{0,252}|[\da-f]*:[\da-f.]*:[\da-f:.]*)$/;

const portOf = (text: string): number | undefined =>
  /^\d[\d_]*$/.test(text) ? within(decimal(text, ""), 1, 65535) : undefined;

export const port = numberRule(portOf, "must be a whole number from 1 to 65535");

function hostOf(text: string): string | undefined {
  const host = unbracketed(text.normalize("NFKC")).toLowerCase();
  return HOST.test(host) ? host : undefined;
}

export const host = textRule(hostOf, "must be a host name or an address, with no port");

function addressOf(text: string, usualPort: number): Address | undefined {
  const [, hostText = text, portText] = /^(\[.*\]|[^:]*):([^:]*)$/.exec(text) ?? [];
  const [host, port] = [hostOf(hostText.trim()), portText === undefined ? usualPort : portOf(portText.trim())];
  return host && port !== undefined ? { host, port } : undefined;
}

export function address(usualPort: number): Rule<Address | null> {
  return textRule<Address | null>(
    (text) =>
      /^(off|none|no|false)$/i.test(text)
        ? null
        : addressOf(text.replace(/^(udp|tcp|tls|ssl|ws|http):\/\/|\/$/gi, ""), usualPort),
    `must be HOST or HOST:PORT, such as 192.168.1.20:${usualPort}`,
    addressText,
  );
}

export const brokerUrl: Rule<string> = {
  kind: "text",
  schema: v.pipe(
    trimmed,
    v.excludes("@", "must hold no name or password. Put those in mqtt_username and mqtt_password"),
    v.transform((url) => url.replace(/^\w+:\/\/[^/]*/, (start) => start.toLowerCase())),
    v.check(
      (url) => /^(mqtts?|wss?):\/\/[^/]/.test(url) && URL.canParse(url),
      "must look like mqtt://HOST:1883 or mqtts://HOST:8883",
    ),
  ),
  // A URL from the command line may hold credentials.
  write: (url) => url.replace(/\/\/.*@/, "//"),
};

export const webUrl = textRule(
  (url) => (/^https?:\/\/[^/\s@]+(\/\S*)?$/i.test(url) && URL.canParse(url) ? url : undefined),
  "must look like https://HOST/PATH, with no name or password before the host",
);

/** A URL that is its own key. */
export const secretUrl: Rule<string> = { ...webUrl, kind: "secret" };

export const hosts = list(host, /[\s,;]/);

// The drill is left out: a saved setting must never put a drill in place of the radio at every start.
function radioOf(text: string): string | undefined {
  const spec = text.replace(/^[\w-]+/, (kind) => kind.toLowerCase());
  const [, kind, place] = /^(rtl[_-]tcp|pluto):(?:\/\/)?(.+?)\/?$/.exec(spec) ?? [];
  if (!kind) return /^((rtl[_-]?sdr|soapy(sdr)?|audio([_-][af]m)?)(:.+)?|file:.+|none)$/.test(spec) ? spec : undefined;
  const address = addressOf(place, 0);
  return address && `${kind}://${addressText(address)}`;
}

export const radios = list(
  textRule(
    radioOf,
    "must list radios: rtlsdr[:INDEX or SERIAL], rtl_tcp://HOST:PORT, pluto://HOST, soapy[:ARGS], audio[:DEVICE], file:PATH or none",
  ),
  // ALSA's names and SoapySDR's pairs hold commas, as in audio:hw:1,0 and soapy:driver=lime, antenna=LNAW.
  /[;\n]|,(?!\s*[\w.-]+\s*=)(?=\s|rtl|pluto|soapy|audio|file)/i,
);
