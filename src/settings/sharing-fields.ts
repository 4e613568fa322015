import * as addressRules from "./address-rules.ts";
import { type Field, field } from "./field.ts";
import * as rules from "./rules.ts";

export const SHARING_FIELDS: Field[] = [
  field("mqtt_url", "mqttUrl", addressRules.brokerUrl, {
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
  field("cot", "cot", addressRules.address(4242), {
    aliases: ["cot_udp"],
    label: "Cursor-on-Target",
    help: "Where to send beacon positions for ATAK by UDP, as HOST:PORT.",
    example: '"239.2.3.1:6969"',
  }),
  field("tak_server", "takServer", addressRules.address(8089), {
    aliases: ["tak", "takserver"],
    label: "TAK Server",
    help: "Where to send the same over TLS, as HOST or HOST:PORT.",
    example: '"tak.example.org:8089"',
  }),
  field("tak_ca_file", "takCaPath", rules.text, {
    aliases: ["tak_ca"],
    label: "TAK authority file",
    help: "The authority that signed the server's certificate, in PEM.",
    example: '"ca.pem"',
  }),
  field("tak_certificate_file", "takCertificatePath", rules.text, {
    aliases: ["tak_cert_file", "tak_cert"],
    label: "TAK certificate file",
    help: "This case's certificate and key, as a .p12 file or both in one PEM file.",
    example: '"boat2.p12"',
  }),
  field("tak_password", "takPassword", rules.secret, {
    label: "TAK certificate password",
    help: "If it is not the usual atakatak. It is never shown or logged.",
    example: '"change me"',
  }),
  field("nmea", "nmea", addressRules.address(10110), {
    aliases: ["nmea_udp"],
    label: "Chart plotter",
    help: "Where to send AIS sentences by UDP, as HOST:PORT.",
    example: '"192.168.1.20:10110"',
  }),
  field("caltopo_key", "calTopoKey", rules.accessKey, {
    aliases: ["caltopo", "caltopo_connect_key"],
    label: "CalTopo connect key",
    help: "Each beacon's position becomes a live track. It is never shown or logged.",
    example: '"change-me"',
  }),
  field("caltopo_url", "calTopoUrl", addressRules.webUrl, {
    label: "CalTopo server",
    help: "Only for CalTopo Desktop. The default is https://caltopo.com.",
    example: '"http://192.168.1.20:8080"',
  }),
  field("signalk", "signalK", addressRules.address(3000), {
    aliases: ["signalk_server"],
    label: "Signal K server",
    help: "Where to raise a distress with its position for the boat's plotter, as HOST or HOST:PORT.",
    example: '"192.168.1.20:3000"',
  }),
  field("signalk_token", "signalKToken", rules.accessKey, {
    label: "Signal K token",
    help: "A secured server needs one that may write. It is never shown or logged.",
    example: '"change-me"',
  }),
  field("webhook_url", "webhookUrl", addressRules.secretUrl, {
    aliases: ["webhook"],
    label: "Webhook",
    help: "Each new alert is posted to this URL. It is never shown or logged.",
    example: '"https://push.example.org/change-me"',
  }),
  field("webhook_format", "webhookFormat", rules.webhookFormat, {
    label: "Webhook format",
    help: "json (the default) for Slack, Discord, Gotify and programs, or text for ntfy.",
    example: '"text"',
    choices: [
      ["json", "JSON"],
      ["text", "Text"],
    ],
  }),
];
