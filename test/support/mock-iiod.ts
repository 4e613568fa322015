import { createServer } from "node:net";
import { quantize } from "../../src/dsp/samples.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";

const attributes = (...names) => names.map((name) => `<attribute name="${name}" filename="${name}" />`).join("");
const scanned = (index) =>
  `<channel id="voltage${index}" type="input"><scan-element index="${index}" format="le:S12/16&gt;&gt;0" />${attributes("sampling_frequency")}</channel>`;
const XML = `<?xml version="1.0" encoding="utf-8"?><!DOCTYPE context [
<!ELEMENT context (device)*><!ELEMENT device (channel)*><!ELEMENT channel (scan-element?, attribute*)>
<!ELEMENT attribute EMPTY><!ELEMENT scan-element EMPTY>
<!ATTLIST context name CDATA #REQUIRED><!ATTLIST device id CDATA #REQUIRED name CDATA #IMPLIED>
<!ATTLIST channel id CDATA #REQUIRED type (input|output) #REQUIRED name CDATA #IMPLIED>
<!ATTLIST scan-element index CDATA #REQUIRED format CDATA #REQUIRED>
<!ATTLIST attribute name CDATA #REQUIRED filename CDATA #IMPLIED>]><context name="local">
<device id="iio:device1" name="ad9361-phy">
<channel id="altvoltage0" name="RX_LO" type="output">${attributes("frequency")}</channel>
<channel id="voltage0" type="input">${attributes("sampling_frequency", "rf_bandwidth", "gain_control_mode", "hardwaregain")}</channel>
</device><device id="iio:device4" name="cf-ad9361-lpc">${scanned(0)}${scanned(1)}</device></context>`.replaceAll(
  "\n",
  "",
);
const EINVAL = "-22\n";

/** A Pluto's iiod on loopback, as far as libiio's own tools use it. Its scene's time is `nowS()`. */
export async function startMockIiod({ lowestHz = 325e6, emitters = [] } = {}) {
  const scene = new Scene({ emitters });
  const values = new Map([
    ["iio:device1 OUTPUT altvoltage0 frequency", "2400000000"],
    ["iio:device1 INPUT voltage0 sampling_frequency", "30720000"],
    // As if other software had left the decimator on.
    ["iio:device4 INPUT voltage0 sampling_frequency", "3840000"],
  ]);
  const [frequency, rate, streamRate] = values.keys();
  const commands = [];
  const sockets = new Set();
  const originMs = performance.now();
  const nowS = () => (performance.now() - originMs) / 1000;
  const text = (value) => `${value.length}\n${value}\n`;
  let takenS = 0;

  async function readBuffer(socket, length) {
    const tuning = { startS: takenS, rateHz: Number(values.get(streamRate)), centerHz: Number(values.get(frequency)) };
    takenS += length / 4 / tuning.rateHz;
    if (takenS > nowS()) await Bun.sleep(1000 * (takenS - nowS()));
    const wide = new Int16Array(quantize(scene.render(new Float32Array(length / 2), tuning), "cs16").buffer);
    const bytes = Buffer.from(wide.map((value) => value >> 4).buffer);
    // In two pieces, of which only the first has the mask.
    const pieces = [
      `${length / 2}\n00000003\n`,
      bytes.subarray(0, length / 2),
      `${length / 2}\n`,
      bytes.subarray(length / 2),
    ];
    socket.write(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
  }

  function answer([verb, ...words], payload) {
    if (verb === "PRINT") return text(XML);
    if (verb === "VERSION") return "0.24.0000000\n";
    if (verb === "READ") return values.has(words.join(" ")) ? text(`${values.get(words.join(" "))}\0`) : "-2\n";
    if (verb === "OPEN") takenS = nowS();
    if (verb !== "WRITE")
      return ["OPEN", "CLOSE", "TIMEOUT", "SET"].includes(verb) ? "0\n" : verb === "GETTRIG" ? "-2\n" : EINVAL;
    const key = words.slice(0, -1).join(" ");
    const value = payload.replace("\0", "");
    if ((key === frequency && Number(value) < lowestHz) || (key === rate && Number(value) < 2_083_334)) return EINVAL;
    if (key === rate) values.set(streamRate, `${(value * values.get(streamRate)) / values.get(rate)}`);
    values.set(key, value);
    return `${payload.length}\n`;
  }

  const server = createServer({ noDelay: true }, (socket) => {
    let input = "";
    sockets.add(socket.on("error", () => {}));
    socket.on("data", (bytes) => {
      input += bytes.toString("latin1");
      for (let end = input.indexOf("\n"); end >= 0; end = input.indexOf("\n")) {
        const words = input.slice(0, end).trim().split(" ");
        const next = end + 1 + (words[0] === "WRITE" ? Number(words.at(-1)) : 0);
        if (input.length < next) return;
        if (words[0] === "READBUF") void readBuffer(socket, Number(words[2]));
        else if (words[0] !== "") socket.write(answer(words, input.slice(end + 1, next)));
        commands.push(words.join(" "));
        input = input.slice(next);
      }
    });
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const hangUp = () => sockets.forEach((socket) => void socket.destroy());
  return {
    address: `127.0.0.1:${server.address().port}`,
    scene,
    values,
    commands,
    nowS,
    hangUp,
    [Symbol.dispose]: () => hangUp(server.close()),
  };
}
