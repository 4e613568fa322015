import * as addressRules from "./address-rules.ts";
import * as frequencyRules from "./frequency-rules.ts";
import type { Rule } from "./rule.ts";
import * as rules from "./rules.ts";

function field<Key extends string, Name extends string, Value>(
  key: Key,
  name: Name,
  rule: Rule<Value>,
  example: string,
) {
  return { key, name, rule, example };
}

/** Each setting's key in the file and in the form, its name in `Settings`, its rule, and an example in TOML. */
export const FIELD_GROUPS = {
  station: [
    field("station", "station", rules.stationName, '"Boat 2"'),
    field("language", "language", rules.language, '"fr"'),
    field("position", "position", rules.position, '"38.9989, -76.8411"'),
    field("position_format", "positionFormat", rules.positionFormat, '"mgrs"'),
    field("gpsd", "gpsd", addressRules.address(2947), '"localhost"'),
    field("kraken", "kraken", addressRules.address(8081), '"krakensdr.local"'),
    field("map_file", "mapPath", rules.path, '"coast.mbtiles"'),
  ],
  radio: [
    field("radios", "radios", addressRules.radios, '["rtlsdr:0", "rtlsdr:1"]'),
    field("gain_db", "gainDb", rules.gain, "29.7"),
    field("ppm", "ppm", rules.number(-200, 200, "ppm"), "-12"),
    field("bias_tee", "biasTee", rules.onOff, "true"),
    field("handheld_mhz", "handheldsHz", frequencyRules.frequencies, "[121.5]"),
  ],
  signals: [
    field("signals", "signals", rules.signals, '["fgb", "homer"]'),
    field("homers_mhz", "homersHz", frequencyRules.frequencies, "[121.5, 121.65, 121.775, 243.0]"),
    field("training_beacons_mhz", "extraBeaconRangesHz", frequencyRules.ranges, '["433.8-434.1"]'),
    field("all_ais", "allAis", rules.onOff, "true"),
    field("capture_mb", "captureMegabytes", rules.number(0, 1_000_000, "MB"), "500"),
  ],
  expected: [
    field("expected_id", "expectedHexId", rules.hexId, '"2E1C010002FFBFF"'),
    field("expected_frequency_mhz", "expectedFrequencyHz", frequencyRules.frequency, "406.025"),
    field("expected_homer_mhz", "expectedHomerHz", frequencyRules.frequency, "121.65"),
    field("expected_position", "expectedPosition", rules.position, '"38 59.933 N 76 50.467 W"'),
  ],
  satellites: [
    field("elements_file", "elementsPath", rules.path, '"metop-b.tle"'),
    field("satellite", "satellite", rules.text, '"METOP-B"'),
    field("counter_zero", "counterZeroMs", rules.utcTime, '"2026-01-31T12:00:00.25Z"'),
    field("reference_id", "referenceHexId", rules.hexId, '"9C634E2AB509240"'),
    field("reference_position", "referencePosition", rules.position, '"43.5605, 1.4808"'),
    field("alarm_radius_km", "alarmRadiusKm", rules.number(1, 20_000, "km"), "300"),
    field("alarm_area_file", "alarmAreaPath", rules.path, '"our-waters.geojson"'),
    field("regions_file", "regionsPath", rules.path, '"regions.geojson"'),
    field("repeater_mhz", "repeaterHz", frequencyRules.downlink, "1544.185"),
  ],
  sharing: [
    field("mqtt_url", "mqttUrl", addressRules.brokerUrl, '"mqtts://broker.example.org:8883"'),
    field("mqtt_username", "mqttUsername", rules.text, '"boat2"'),
    field("mqtt_password", "mqttPassword", rules.secret, '"change me"'),
    field("mqtt_ca_file", "mqttCaPath", rules.path, '"ca.pem"'),
    field("cot", "cot", addressRules.address(4242), '"239.2.3.1:6969"'),
    field("tak_server", "takServer", addressRules.address(8089), '"tak.example.org:8089"'),
    field("tak_ca_file", "takCaPath", rules.path, '"ca.pem"'),
    field("tak_certificate_file", "takCertificatePath", rules.path, '"boat2.p12"'),
    field("tak_password", "takPassword", rules.secret, '"change me"'),
    field("nmea", "nmea", addressRules.address(10110), '"192.168.1.20:10110"'),
    field("caltopo_key", "calTopoKey", rules.accessKey, '"change-me"'),
    field("caltopo_url", "calTopoUrl", addressRules.webUrl, '"http://192.168.1.20:8080"'),
    field("signalk", "signalK", addressRules.address(3000), '"192.168.1.20:3000"'),
    field("signalk_token", "signalKToken", rules.accessKey, '"change-me"'),
    field("webhook_url", "webhookUrl", addressRules.secretUrl, '"https://push.example.org/change-me"'),
    field("webhook_format", "webhookFormat", rules.webhookFormat, '"text"'),
    field("hand_on", "handedOn", rules.alertKinds, '["distress", "homer", "unreadable", "receiver"]'),
    field("hand_on_homer_after_s", "handOnHomerAfterS", rules.number(0, 600, "s"), "30"),
    field("heartbeat", "heartbeat", rules.onOff, "true"),
  ],
  pages: [
    field("host", "host", addressRules.host, '"0.0.0.0"'),
    field("port", "port", addressRules.port, "8080"),
    field("https_port", "httpsPort", addressRules.port, "8443"),
    field("allowed_hosts", "allowedHosts", addressRules.hosts, '["safet.example.org"]'),
    field("fixed_pin", "fixedPin", rules.fixedPin, '"0123456789"'),
    field("access_key", "accessKey", rules.ownKey, '"change-me-to-a-long-one"'),
  ],
};

export type Group = keyof typeof FIELD_GROUPS;
export type Field = (typeof FIELD_GROUPS)[Group][number];

export const GROUPS = Object.keys(FIELD_GROUPS) as Group[];
export const FIELDS: Field[] = Object.values(FIELD_GROUPS).flat();
