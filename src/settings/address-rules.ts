// The rules for where something is reached: ports, hosts, URLs and radios.

import { type Address, addressText, unbracketed } from "../common/address.ts";
import { coded } from "../common/coded.ts";
import { attempt } from "../common/errors.ts";
import { parseRadioSpec } from "../radio/spec.ts";
import { decimal, list, type Rule, refuse, rule, within } from "./rule.ts";

const HOST = /^(\w[\w.-]{0,252}|[\da-f]*:[\da-f.]*:[\da-f:.]*)$/;

const portOf = (text: string): number | undefined =>
  /^\d[\d_]*$/.test(text) ? within(decimal(text, ""), 1, 65535) : undefined;

export const port = rule("number", portOf, coded("value.port"));

function hostOf(text: string): string | undefined {
  const host = unbracketed(text.normalize("NFKC")).toLowerCase();
  return HOST.test(host) ? host : undefined;
}

export const host = rule("text", hostOf, coded("value.host"));

function addressOf(text: string, usualPort: number): Address | undefined {
  const [, hostText = text, portText] = /^(\[.*\]|[^:]*):([^:]*)$/.exec(text) ?? [];
  const [host, port] = [hostOf(hostText.trim()), portText === undefined ? usualPort : portOf(portText.trim())];
  return host && port !== undefined ? { host, port } : undefined;
}

export function address(usualPort: number): Rule<Address | null> {
  return rule<Address | null>(
    "text",
    (text) =>
      /^(off|none|no|false)$/i.test(text)
        ? null
        : addressOf(text.replace(/^(udp|tcp|tls|ssl|ws|http):\/\/|\/$/gi, ""), usualPort),
    coded("value.address", { usualPort }),
    addressText,
  );
}

function brokerUrlOf(text: string): string | undefined {
  if (text.includes("@")) refuse(coded("value.credentials"));
  const url = text.replace(/^\w+:\/\/[^/]*/, (start) => start.toLowerCase());
  return /^(mqtts?|wss?):\/\/[^/]/.test(url) && URL.canParse(url) ? url : undefined;
}

export const brokerUrl = rule("text", brokerUrlOf, coded("value.brokerUrl"), (url) => url.replace(/\/\/.*@/, "//"));

export const webUrl = rule(
  "text",
  (url) => (/^https?:\/\/[^/\s@]+(\/\S*)?$/i.test(url) && URL.canParse(url) ? url : undefined),
  coded("value.webUrl"),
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

function usableRadioOf(text: string): string | undefined {
  const spec = radioOf(text);
  return spec && attempt(() => parseRadioSpec(spec)) ? spec : undefined;
}

export const radios = list(
  rule("text", usableRadioOf, coded("value.radios")),
  // ALSA's names and SoapySDR's pairs hold commas, as in audio:hw:1,0 and soapy:driver=lime, antenna=LNAW.
  /[;\n]|,(?!\s*[\w.-]+\s*=)(?=\s|rtl|pluto|soapy|audio|file)/i,
);
