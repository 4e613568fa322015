import { dirname, resolve } from "node:path";
import * as v from "valibot";
import type { Rule, Written } from "./rules.ts";
import * as rules from "./rules.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

/** The settings with one property for each key of the file. */
export type Values = ReturnType<typeof valuesOf>;

export function valuesOf({ expected, mqtt, ...rest }: Settings) {
  return {
    ...rest,
    expectedHexId: expected.hexId,
    expectedFrequencyHz: expected.frequencyHz,
    expectedHomerHz: expected.homerHz,
    expectedPosition: expected.position,
    mqttUrl: mqtt?.url ?? null,
    mqttUsername: mqtt?.username ?? null,
    mqttPassword: mqtt?.password ?? null,
    mqttCaPath: mqtt?.caPath ?? null,
  };
}

/** Relative paths start from the folder of the settings file. */
export function settingsOf(values: Values, settingsPath: string): Settings {
  const { expectedHexId, expectedFrequencyHz, expectedHomerHz, expectedPosition, ...others } = values;
  const { mqttUrl: url, mqttUsername: username, mqttPassword: password, mqttCaPath, ...rest } = others;
  const placed = (path: string | null): string | null => path && resolve(dirname(settingsPath), path);
  return {
    ...rest,
    mbtilesPath: placed(rest.mbtilesPath),
    expected: {
      hexId: expectedHexId,
      frequencyHz: expectedFrequencyHz,
      homerHz: expectedHomerHz,
      position: expectedPosition,
    },
    mqtt: url === null ? null : { url, username, password, caPath: placed(mqttCaPath) },
  };
}

export const DEFAULT_VALUES = valuesOf(DEFAULT_SETTINGS);

interface Description {
  label: string;
  help: string;
  /** As TOML. */
  example: string;
  /** Other names that the file may use. */
  aliases?: string[];
  /** Where the form offers a list: each value with its label. */
  choices?: [string, string][];
  /** It takes effect only when the program starts again. */
  needsRestart?: true;
}

export interface Field extends Description {
  /** Its name in the file and in the form. */
  key: string;
  kind: Rule<unknown>["kind"];
  /** An empty text where nothing is set. */
  written(values: Values): Written;
  /** Sets the value, or the default for an empty one. Returns what is wrong with it instead, if anything is. */
  read(written: Written, values: Values): string | null;
}

function field<Name extends keyof Values>(
  key: string,
  name: Name,
  rule: Rule<Values[Name]>,
  about: Description,
): Field {
  return {
    ...about,
    key,
    kind: rule.kind,
    written(values) {
      const value = values[name];
      return value === null ? "" : rule.write(value);
    },
    read(written, values) {
      const result =
        [written].flat().join("").trim() === ""
          ? { issues: undefined, output: DEFAULT_VALUES[name] }
          : v.safeParse(rule.schema, written, { abortEarly: true });
      if (result.issues) return result.issues[0].message;
      values[name] = result.output as Values[Name];
      return null;
    },
  };
}

export const FIELD_GROUPS: { title: string; fields: Field[] }[] = [
  {
    title: "This case",
    fields: [
      field("station", "station", rules.stationName, {
        aliases: ["name", "station_name"],
        label: "Name",
        help: "Names this case in alerts and to other cases. Left empty, a name is made up.",
        example: '"Boat 2"',
      }),
      field("position", "position", rules.position, {
        label: "Position",
        help: "Where the case stands, for range and bearing: degrees, degrees and minutes, or MGRS. A GPS fix overrides it.",
        example: '"38.9989, -76.8411"',
      }),
      field("position_format", "positionFormat", rules.positionFormat, {
        label: "Show positions as",
        help: "The form in which the screens give a position: minutes (the default), decimal, utm or mgrs.",
        example: '"mgrs"',
        choices: [
          ["minutes", "Degrees and minutes"],
          ["decimal", "Decimal degrees"],
          ["utm", "UTM"],
          ["mgrs", "MGRS"],
        ],
      }),
      field("gpsd", "gpsd", rules.address(2947), {
        label: "GPS server",
        help: "The gpsd that gives position and time, as HOST or HOST:PORT.",
        example: '"localhost"',
      }),
      field("kraken", "kraken", rules.address(8081), {
        aliases: ["krakensdr"],
        label: "KrakenSDR",
        help: "The direction finder that gives bearings, as HOST or HOST:PORT.",
        example: '"krakensdr.local"',
      }),
      field("map_file", "mbtilesPath", rules.text, {
        aliases: ["mbtiles", "mbtiles_path"],
        label: "Map file",
        help: "A PMTiles or MBTiles file that gives the map detail.",
        example: '"coast.mbtiles"',
      }),
    ],
  },
  {
    title: "Radio",
    fields: [
      field("radios", "radios", rules.radios, {
        aliases: ["radio"],
        label: "Radios",
        help: "Any of rtlsdr, rtlsdr:SERIAL, rtl_tcp://HOST:PORT, pluto://HOST, soapy:ARGS and audio:DEVICE. The default is rtlsdr.",
        example: '["rtlsdr:0", "rtlsdr:1"]',
      }),
      field("gain_db", "gainDb", rules.gain, {
        aliases: ["gain"],
        label: "Gain (dB)",
        help: "Left empty, the receiver chooses.",
        example: "29.7",
      }),
      field("ppm", "ppm", rules.number(-200, 200, "ppm"), {
        label: "Crystal error (ppm)",
        help: "The radio's frequency error, if you know it. Reception does not need it; measured frequencies do.",
        example: "-12",
      }),
      field("bias_tee", "biasTee", rules.onOff, {
        label: "Bias tee",
        help: "Powers an amplifier through the antenna cable. Leave it off with a bare antenna, which may short it.",
        example: "true",
      }),
    ],
  },
  {
    title: "Signals",
    fields: [
      field("signals", "signals", rules.signals, {
        label: "Signals",
        help: "Any of fgb and sgb (first- and second-generation 406 MHz), homer and ais. The default is all four.",
        example: '["fgb", "homer"]',
      }),
      field("homers_mhz", "homersHz", rules.frequencies, {
        aliases: ["homers"],
        label: "Homer frequencies (MHz)",
        help: "The default is 121.5, 121.65 and 121.775.",
        example: "[121.5, 121.65, 121.775, 243.0]",
      }),
      field("training_beacons_mhz", "extraBeaconRangesHz", rules.ranges, {
        aliases: ["training_beacons", "extra_beacons_mhz"],
        label: "Training beacons (MHz)",
        help: "Frequencies or ranges to watch for first-generation bursts, besides 406 MHz.",
        example: '["433.8-434.1"]',
      }),
      field("all_ais", "allAis", rules.onOff, {
        label: "All AIS traffic",
        help: "Logs ordinary ships as well as distress devices.",
        example: "true",
      }),
      field("capture_mb", "captureMegabytes", rules.number(0, 1_000_000, "MB"), {
        aliases: ["capture_megabytes"],
        label: "Recordings (MB)",
        help: "The most disk that I/Q kept around bursts may take. The default, 0, keeps none.",
        example: "500",
      }),
    ],
  },
  {
    title: "Expected beacon",
    fields: [
      field("expected_id", "expectedHexId", rules.hexId, {
        aliases: ["expected_hex_id"],
        label: "Hex ID",
        help: "With any of these set, the screen shows go or no-go.",
        example: '"2E1C010002FFBFF"',
      }),
      field("expected_frequency_mhz", "expectedFrequencyHz", rules.frequency, {
        aliases: ["expected_frequency"],
        label: "Frequency (MHz)",
        help: "The channel that its bursts should be on.",
        example: "406.025",
      }),
      field("expected_homer_mhz", "expectedHomerHz", rules.frequency, {
        aliases: ["expected_homer"],
        label: "Homer (MHz)",
        help: "The frequency that its homer should be on.",
        example: "121.65",
      }),
      field("expected_position", "expectedPosition", rules.position, {
        label: "True position",
        help: "Where it really is, to measure the error of the position that it sends.",
        example: '"38 59.933 N 76 50.467 W"',
      }),
    ],
  },
  {
    title: "Sharing",
    fields: [
      field("mqtt_url", "mqttUrl", rules.brokerUrl, {
        aliases: ["mqtt"],
        label: "MQTT broker",
        help: "Events are forwarded here whenever there is a link. Use mqtts:// for TLS.",
        example: '"mqtts://broker.example.org:8883"',
      }),
      field("mqtt_username", "mqttUsername", rules.text, {
        aliases: ["mqtt_user"],
        label: "MQTT user name",
        help: "If the broker asks for one.",
        example: '"boat2"',
      }),
      field("mqtt_password", "mqttPassword", rules.secret, {
        label: "MQTT password",
        help: "It is never shown or logged.",
        example: '"change me"',
      }),
      field("mqtt_ca_file", "mqttCaPath", rules.text, {
        aliases: ["mqtt_ca", "mqtt_ca_path"],
        label: "MQTT certificate file",
        help: "The authority that signed the broker's certificate, in PEM, if it is a private one.",
        example: '"ca.pem"',
      }),
      field("cot", "cot", rules.address(4242), {
        aliases: ["cot_udp"],
        label: "Cursor-on-Target",
        help: "Where to send beacon positions for ATAK by UDP, as HOST:PORT.",
        example: '"239.2.3.1:6969"',
      }),
      field("nmea", "nmea", rules.address(10110), {
        aliases: ["nmea_udp"],
        label: "Chart plotter",
        help: "Where to send AIS sentences by UDP, as HOST:PORT.",
        example: '"192.168.1.20:10110"',
      }),
    ],
  },
  {
    title: "Pages",
    fields: [
      field("host", "host", rules.host, {
        label: "Listen on",
        help: "The default, 127.0.0.1, serves this computer alone; 0.0.0.0 serves every network. The appliance sets its own.",
        example: '"0.0.0.0"',
        needsRestart: true,
      }),
      field("port", "port", rules.port, {
        label: "Port",
        help: "The default is 8406. The appliance sets its own.",
        example: "8080",
        needsRestart: true,
      }),
      field("allowed_hosts", "allowedHosts", rules.hosts, {
        label: "Other host names",
        help: "Names that the pages answer to, besides addresses, localhost and this computer's name.",
        example: '["safet.example.org"]',
      }),
    ],
  },
];

export const FIELDS: Field[] = FIELD_GROUPS.flatMap(({ fields }) => fields);
