import { type Address, addressText } from "../common/address.ts";
import { type Coded, coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import type { AudioMode } from "../dsp/samples.ts";
import { SCENARIO_NAMES, type ScenarioName } from "../signals/simulator/scenarios.ts";

/** With neither index nor serial, every dongle that is plugged in. */
export interface DongleSpec {
  kind: "rtlsdr";
  index: number | null;
  serial: string | null;
}

/** The trial, unless it names another. Its beacons are at `site`. */
export interface DrillSpec {
  kind: "drill";
  scenario?: ScenarioName;
  site?: Position;
}

export type RadioSpec =
  | DongleSpec
  | { kind: "rtl_tcp" | "pluto"; address: Address }
  | { kind: "soapy"; args: string }
  | { kind: "audio"; device: string | null; mode: AudioMode | null }
  | { kind: "file"; path: string }
  | DrillSpec
  | { kind: "none" };

export type WantedRadio = Exclude<RadioSpec, { kind: "none" }>;

const DEFAULT_PORTS = { rtl_tcp: 1234, pluto: 30431 };

function refusal(spec: string, advice: Coded): UserError {
  return new UserError("radio.badSpec", { spec: JSON.stringify(spec), advice });
}

function parseAddress(spec: string, kind: keyof typeof DEFAULT_PORTS, rest: string): Address {
  const match = /^(?:\/\/)?(?:\[([\da-f:.]+(?:%\w+)?)\]|([\w.-]+))(?::(\d+))?\/?$/i.exec(rest);
  if (!match) throw refusal(spec, coded("radio.specAddress", { kind }));
  const port = Number(match[3] ?? DEFAULT_PORTS[kind]);
  if (port < 1 || port > 65535) throw refusal(spec, coded("radio.specPort"));
  return { host: match[1] ?? match[2], port };
}

/** SoapySDR's own KEY=VALUE pairs. It would take a bare word for a key and ignore it, so that is read as the driver. */
function soapyArgs(spec: string, rest: string): string {
  const pairs = rest.split(",").filter((pair) => pair.trim());
  return pairs
    .map((pair, index) => {
      const [, key, value] = /^\s*([\w:.-]+)\s*(?:=\s*(.*?)\s*)?$/.exec(pair) ?? [];
      if (!key || (index > 0 && !value)) throw refusal(spec, coded("radio.specSoapy"));
      const [name, given] = value === undefined ? ["driver", key] : [key, value];
      return name.toLowerCase() === "driver" ? `driver=${given.toLowerCase()}` : `${name}=${given}`;
    })
    .join();
}

export function drillSpec(scenario: ScenarioName, site?: Position): string {
  if (scenario === "trial") return "drill";
  return `drill:${scenario}${site ? `@${site.lat.toFixed(6)},${site.lon.toFixed(6)}` : ""}`;
}

function parseDrill(spec: string, argument: string): DrillSpec {
  const [, name, lat, lon] = /^(\w+)(?:@(-?\d+(?:\.\d+)?),(-?\d+(?:\.\d+)?))?$/.exec(argument.toLowerCase()) ?? [];
  const scenario = SCENARIO_NAMES.find((each) => each === name);
  const site = lat ? { lat: Number(lat), lon: Number(lon) } : undefined;
  if (!scenario || (site && (Math.abs(site.lat) > 90 || Math.abs(site.lon) > 180)))
    throw refusal(spec, coded("radio.specForms"));
  return { kind: "drill", scenario, site };
}

export function parseRadioSpec(spec: string): RadioSpec {
  const [, word, rest] = /^([^:]*):?(.*)$/s.exec(spec.trim()) ?? ["", "", ""];
  if (/\p{Cc}/u.test(rest)) throw refusal(spec, coded("radio.specControl"));
  const kind = word.trim().toLowerCase().replace("-", "_");
  const argument = rest.trim() || null;
  switch (kind) {
    case "rtlsdr":
    case "rtl_sdr": {
      const isIndex = /^(0|[1-9]\d?)$/.test(argument ?? "");
      return { kind: "rtlsdr", index: isIndex ? Number(argument) : null, serial: isIndex ? null : argument };
    }
    case "rtl_tcp":
    case "pluto":
      return { kind, address: parseAddress(spec, kind, argument ?? "") };
    case "soapy":
    case "soapysdr":
      return { kind: "soapy", args: soapyArgs(spec, rest) };
    case "audio":
      return { kind, device: argument, mode: null };
    case "audio_fm":
    case "audio_am":
      return { kind: "audio", device: argument, mode: kind === "audio_fm" ? "fm" : "am" };
    case "file":
      if (argument === null) throw refusal(spec, coded("radio.specFile"));
      if (argument === "-") throw refusal(spec, coded("radio.specPipe"));
      return { kind, path: argument };
    case "drill":
      return argument === null ? { kind } : parseDrill(spec, argument);
    case "none":
      if (argument === null) return { kind };
  }
  throw refusal(spec, coded("radio.specForms"));
}

/** The spec in its usual spelling, which names the radio in events and on the screen. */
export function radioName(spec: RadioSpec): string {
  switch (spec.kind) {
    case "rtlsdr":
      return ["rtlsdr", spec.index ?? spec.serial ?? []].flat().join(":");
    case "rtl_tcp":
    case "pluto":
      return `${spec.kind}://${addressText(spec.address)}`;
    case "soapy":
      return spec.args ? `soapy:${spec.args}` : "soapy";
    case "audio":
      return [spec.mode ? `audio-${spec.mode}` : "audio", spec.device ?? []].flat().join(":");
    case "file":
      return `file:${spec.path}`;
    default:
      return spec.kind;
  }
}

export function isEveryDongle(spec: RadioSpec): boolean {
  return spec.kind === "rtlsdr" && spec.index === null && spec.serial === null;
}

/** The radios that a list of specs asks for, each once. */
export function wantedRadios(specs: readonly string[]): WantedRadio[] {
  const byName = new Map(specs.map(parseRadioSpec).map((spec) => [radioName(spec), spec]));
  return [...byName.values()].filter((spec) => spec.kind !== "none");
}
