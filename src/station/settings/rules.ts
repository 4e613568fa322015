import * as v from "valibot";
import type { Address } from "../../common/address.ts";
import { messageOf } from "../../common/errors.ts";
import type { PositionFormat } from "../../common/format-position.ts";
import { round } from "../../common/numbers.ts";
import { doubtedPosition, parsePosition } from "../../common/parse-position.ts";
import type { Position } from "../../common/position.ts";
import { STATION_NAME } from "../../common/station-name.ts";
import { SIGNAL_NAMES, signalsAmong } from "../../signals/list.ts";

/** A value as someone wrote it: one text, or the items of a TOML array. */
export type Written = string | string[];

/** How one kind of value is read and written. No message repeats the value, which may hold a password. */
export interface Rule<Value> {
  kind: "text" | "number" | "switch" | "list" | "secret";
  schema: v.GenericSchema<Written, Value>;
  write(value: NonNullable<Value>): Written;
  /** For what a form refuses and a file may still hold: how it is taken, and why that may be wrong. */
  doubted?(text: string): { taken: string; doubt: string } | null;
}

const HOST = /^(\w[\w.-]{0,252}|[\da-f]*:[\da-f.]*:[\da-f:.]*)$/;
// As wide as the 406 MHz band, for a training beacon that is named by one frequency.
const SINGLE_BEACON_SPAN_HZ = 150_000;
const WIDEST_RANGE_HZ = 2_000_000;
const MOST_ITEMS = 16;

const joined = v.pipe(
  v.union([v.string(), v.array(v.string())]),
  v.transform((written) => [written].flat().join(", ")),
  v.regex(/^\P{Cc}*$/u, "holds a control character. Put text with backslashes in 'single quotes'"),
  v.maxLength(1000, "is too long"),
);

const trimmed = v.pipe(joined, v.trim());

/** A step that gives `message` where `convert` gives undefined. */
function converted<Value>(convert: (text: string) => Value | undefined, message: string) {
  return v.rawTransform<string, Value>(({ dataset, addIssue, NEVER }) => {
    const value = convert(dataset.value);
    if (value !== undefined) return value;
    addIssue({ message });
    return NEVER;
  });
}

/** With a decimal point or comma, and with or without its unit. */
function decimal(text: string, unit: string): number {
  const bare = text.replace(new RegExp(`\\s*${unit}$`, "i"), "").replace(/^[−–]/, "-");
  // 1,000 is a thousand to some and one to others.
  if (unit !== "MHz" && /\d,\d{3}$/.test(bare)) return Number.NaN;
  return /^[+-]?(\d[\d_]*[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(bare)
    ? Number(bare.replaceAll("_", "").replace(",", "."))
    : Number.NaN;
}

function within(value: number, low: number, high: number): number | undefined {
  return value >= low && value <= high ? value : undefined;
}

function numberRule<Value>(read: (text: string) => Value | undefined, message: string): Rule<Value> {
  return { ...textRule(read, message), kind: "number" };
}

export function number(low: number, high: number, unit: string): Rule<number> {
  return numberRule(
    (text) => within(decimal(text, unit), low, high),
    `must be a number from ${low} to ${high} (${unit})`,
  );
}

const portOf = (text: string): number | undefined =>
  /^\d[\d_]*$/.test(text) ? within(decimal(text, ""), 1, 65535) : undefined;

export const port = numberRule(portOf, "must be a whole number from 1 to 65535");

export const gain = numberRule(
  (text) => (/^auto(matic)?$/i.test(text) ? null : within(decimal(text, "dB"), 0, 73)),
  'must be "auto" or a number from 0 to 73 (dB)',
);

export const onOff: Rule<boolean> = {
  kind: "switch",
  schema: v.pipe(
    trimmed,
    v.regex(/^(true|yes|on|1|false|no|off|0)$/i, "must be true or false"),
    v.transform((text) => /^(true|yes|on|1)$/i.test(text)),
  ),
  write: String,
};

export const text: Rule<string> = { kind: "text", schema: trimmed, write: String };

export const secret: Rule<string> = { kind: "secret", schema: joined, write: String };

function textRule<Value>(
  read: (text: string) => Value | undefined,
  message: string,
  write: Rule<Value>["write"] = String,
): Rule<Value> {
  return { kind: "text", schema: v.pipe(trimmed, converted(read, message)), write };
}

export const stationName = textRule(
  (name) =>
    STATION_NAME.exec(
      name
        .normalize()
        .replace(/\s/g, " ")
        .replace(/\p{Pd}/gu, "-"),
    )?.[0],
  "must begin with a letter or a digit, and be up to 40 of those, spaces and . , - _ / ' ( ) & + #",
);

function hostOf(text: string): string | undefined {
  const host = text
    .normalize("NFKC")
    .replace(/^\[(.*)\]$/, "$1")
    .toLowerCase();
  return HOST.test(host) ? host : undefined;
}

export const host = textRule(hostOf, "must be a host name or an address, with no port");

function addressOf(text: string, usualPort: number): Address | undefined {
  const [, hostText = text, portText] = /^(\[.*\]|[^:]*):([^:]*)$/.exec(text) ?? [];
  const [host, port] = [hostOf(hostText.trim()), portText === undefined ? usualPort : portOf(portText.trim())];
  return host && port !== undefined ? { host, port } : undefined;
}

function addressText({ host, port }: Address): string {
  return `${host.includes(":") ? `[${host}]` : host}${port ? `:${port}` : ""}`;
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

/** Goes into a URL or a header. */
export const accessKey: Rule<string> = {
  ...textRule((key) => (/^[!-~]+$/.test(key) ? key : undefined), "must have no spaces or accents"),
  kind: "secret",
};

export const webhookFormat = textRule(
  (text) => (["json", "text"] as const).find((format) => format === text.toLowerCase()),
  "must be json or text",
);

export const hexId = textRule(
  (id) => /^(?:0X)?([\dA-F]{15}|[\dA-F]{23})$/.exec(id.toUpperCase().replace(/[\s:-]/g, ""))?.[1],
  "must be 15 or 23 hex digits (0-9 and A-F)",
);

export const position: Rule<Position> = {
  kind: "text",
  schema: v.pipe(
    trimmed,
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return parsePosition(dataset.value);
      } catch (error) {
        addIssue({ message: `is no position. ${messageOf(error).replace(/\.$/, "")}` });
        return NEVER;
      }
    }),
  ),
  write: ({ lat, lon }) => `${lat.toFixed(6)}, ${lon.toFixed(6)}`,
  doubted(text) {
    const reading = doubtedPosition(text);
    return reading && { taken: String(position.write(reading.position)), doubt: String(reading.doubt) };
  },
};

const FORMAT_NAMES: [PositionFormat, RegExp][] = [
  ["minutes", /^(minutes|ddm|dm|degrees (and |decimal )?minutes)$/i],
  ["decimal", /^(decimal( degrees)?|dd)$/i],
  ["utm", /^utm$/i],
  ["mgrs", /^(mgrs|usng)$/i],
];

export const positionFormat = textRule(
  (text) => FORMAT_NAMES.find(([, names]) => names.test(text))?.[0],
  "must be minutes, decimal, utm or mgrs",
);

const hertzOf = (text: string): number | undefined => within(Math.round(1e6 * decimal(text, "MHz")), 100e6, 470e6);
const megahertzOf = (hertz: number): string => String(round(hertz / 1e6, 6));

export const frequency: Rule<number> = {
  ...textRule(hertzOf, "must be a frequency from 100 to 470 (MHz)", megahertzOf),
  kind: "number",
};

/** Items are a TOML array, or a text cut at `separator`. */
function list<Item>(item: Rule<Item>, separator: RegExp): Rule<Item[]> {
  return {
    kind: "list",
    schema: v.pipe(
      v.union([v.string(), v.array(v.string())]),
      v.transform((written): string[] =>
        (Array.isArray(written) ? written : written.split(separator)).filter((each) => each.trim()),
      ),
      v.pipe(
        v.array(item.schema) as v.GenericSchema<string[], Item[]>,
        v.minLength(1, "names nothing"),
        v.maxLength(MOST_ITEMS, `has more than ${MOST_ITEMS} items`),
      ),
    ),
    write: (items) => items.flatMap((each) => item.write(each as NonNullable<Item>)),
  };
}

// A comma between a whole number and a digit is a decimal comma, as in 121,5. A space may stand before MHz or a dash.
const BETWEEN_FREQUENCIES = /[;\n]|,(?!\d)|(?<=\.\d{1,9}|hz),|(?<=[\dz])\s+(?=\d)/i;

export const frequencies = list(
  textRule(hertzOf, "must list frequencies from 100 to 470 (MHz), such as [121.5, 243.0]", megahertzOf),
  BETWEEN_FREQUENCIES,
);

function rangeOf(text: string): [number, number] | undefined {
  const [lowHz, highHz, ...more] = text.split(/\s*(?:[-–—]|to)\s*/i).map((end) => hertzOf(end) ?? Number.NaN);
  if (more.length > 0 || Number.isNaN(lowHz)) return undefined;
  if (highHz === undefined) return [lowHz - SINGLE_BEACON_SPAN_HZ / 2, lowHz + SINGLE_BEACON_SPAN_HZ / 2];
  return within(highHz - lowHz, 10_000, WIDEST_RANGE_HZ) === undefined ? undefined : [lowHz, highHz];
}

export const ranges = list(
  textRule(rangeOf, 'must list frequencies, or ranges 0.01 to 2 wide (MHz), such as ["433.8-434.1"]', (range) =>
    range.map(megahertzOf).join("-"),
  ),
  BETWEEN_FREQUENCIES,
);

export const hosts = list(host, /[\s,;]/);

const signalNames = list(
  textRule(
    (name) => [...SIGNAL_NAMES, "all"].find((known) => known === name.toLowerCase()),
    `must list some of ${SIGNAL_NAMES.join(", ")}`,
  ),
  /[\s,;]/,
);

export const signals: Rule<string[]> = {
  ...signalNames,
  schema: v.pipe(
    signalNames.schema,
    v.transform((names) => signalsAmong(names)),
  ),
};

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
