import * as addressRules from "./address-rules.ts";
import { type Field, field } from "./field.ts";
import * as frequencyRules from "./frequency-rules.ts";
import * as rules from "./rules.ts";
import { SATELLITE_FIELDS } from "./satellite-fields.ts";
import { SHARING_FIELDS } from "./sharing-fields.ts";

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
        help: "Where the case stands, for range and bearing: degrees, minutes, UTM, MGRS or a map's link. A GPS fix overrides it.",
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
      field("gpsd", "gpsd", addressRules.address(2947), {
        label: "GPS server",
        help: "The gpsd that gives position and time, as HOST or HOST:PORT.",
        example: '"localhost"',
      }),
      field("kraken", "kraken", addressRules.address(8081), {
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
      field("radios", "radios", addressRules.radios, {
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
        help: "The radio's frequency error, if you know it: 0 for a good one. Reception does not need it; telling a beacon's channel does.",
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
        help: "Any of fgb and sgb (first- and second-generation 406 MHz), homer and ais. The default is all four. With a spare radio, add cubesat for bulletins.",
        example: '["fgb", "homer"]',
      }),
      field("homers_mhz", "homersHz", frequencyRules.frequencies, {
        aliases: ["homers"],
        label: "Homer frequencies (MHz)",
        help: "The default is 121.5, 121.65 and 121.775.",
        example: "[121.5, 121.65, 121.775, 243.0]",
      }),
      field("training_beacons_mhz", "extraBeaconRangesHz", frequencyRules.ranges, {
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
    title: "Expected in every search",
    fields: [
      field("expected_id", "expectedHexId", rules.hexId, {
        aliases: ["expected_hex_id"],
        label: "Hex ID",
        help: "These put one beacon and its homer on the roll call of every search.",
        example: '"2E1C010002FFBFF"',
      }),
      field("expected_frequency_mhz", "expectedFrequencyHz", frequencyRules.frequency, {
        aliases: ["expected_frequency"],
        label: "Frequency (MHz)",
        help: "The channel that its bursts should be on.",
        example: "406.025",
      }),
      field("expected_homer_mhz", "expectedHomerHz", frequencyRules.frequency, {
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
    title: "Satellites",
    fields: SATELLITE_FIELDS,
  },
  {
    title: "Sharing",
    fields: SHARING_FIELDS,
  },
  {
    title: "Pages",
    fields: [
      field("host", "host", addressRules.host, {
        label: "Listen on",
        help: "The default, 127.0.0.1, serves this computer alone; 0.0.0.0 serves every network. The appliance sets its own.",
        example: '"0.0.0.0"',
        needsRestart: true,
      }),
      field("port", "port", addressRules.port, {
        label: "Port",
        help: "The default is 8406. The appliance sets its own.",
        example: "8080",
        needsRestart: true,
      }),
      field("allowed_hosts", "allowedHosts", addressRules.hosts, {
        label: "Other host names",
        help: "Names that the pages answer to, besides addresses, localhost and this computer's name.",
        example: '["safet.example.org"]',
      }),
    ],
  },
];

export const FIELDS: Field[] = FIELD_GROUPS.flatMap(({ fields }) => fields);
