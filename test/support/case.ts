import { join } from "node:path";
import { verbatim } from "../../src/common/coded.ts";
import { Subscribers } from "../../src/common/subscribers.ts";
import { Log } from "../../src/log/log.ts";
import { createApp } from "../../src/server/app.tsx";
import { Pages } from "../../src/server/pages.tsx";
import { startServer } from "../../src/server/server.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { planBands } from "../../src/signals/bands.ts";
import { Station } from "../../src/station/station.ts";
import { aisAt, burstAt, handClock, homerAt, NASA_HEX, NASA_ID } from "./reports.ts";
import { scratch } from "./safet.ts";

export const NASA = { hex: NASA_HEX, id: NASA_ID };
export const NO_FIX = { hex: "FFFE2F8C9DFE7018DFEFF8129DF861F0FABE", id: "193BFCE031BFDFF" };
export const SELF_TEST = { hex: "FFFED08C9EF9C06333A03ECA66771DA4D4D0", id: "193DF380C6FFBFF" };
export const PHONE = "10.42.0.23";

/** A hand-moved clock that also takes the time when it is offered. */
function settableClock(timeIsSet) {
  const listeners = new Subscribers();
  const clock = handClock(timeIsSet ? {} : { powerOnUtcMs: null });
  return Object.assign(clock, {
    source: timeIsSet ? "gps" : null,
    offer(source, utcMs) {
      Object.assign(clock, { source, powerOnUtcMs: utcMs - 1000 * clock.nowS });
      listeners.tell();
    },
    onSet: (listener) => void listeners.add(listener),
  });
}

/** A receiver that says what it is told to. */
function puppet(options, clock) {
  const originS = clock.nowS;
  const bands = planBands(options.settings).map(({ name, kind, lowHz, highHz, channels }) => {
    const signals = channels.map(({ signal }) => signal);
    return {
      name,
      kind,
      lowHz,
      highHz,
      signals,
      listening: true,
      watch: kind === "ais" ? "mostly missed" : "watched",
      heardShare: kind === "beacon" ? 0.7 : 0.15,
      gainDb: 29.7,
    };
  });
  const radio = {
    name: "rtlsdr:0",
    state: "ready",
    kind: "rtlsdr",
    detail: verbatim("Receiving"),
    bands: bands.map(({ name }) => name),
    droppedSamples: 0,
    retuneMs: 40,
  };
  const receiver = {
    status: { radios: [radio], bands, heldBand: null, homers: [], rejections: {} },
    settings: options.settings,
    spectraWanted: false,
    spectrum: options.onSpectrum,
    now: () => clock.nowS - originS,
    answer() {
      const t = receiver.now();
      options.onStatus({
        ...receiver.status,
        t,
        homers: receiver.status.homers.map((homer) => ({ ...homer, heardT: t })),
      });
    },
    report: (report) => options.onReport({ t: receiver.now(), ...report }),
    hold(band) {
      receiver.status.heldBand = band;
      for (const each of bands) {
        each.listening = band === null || each.name === band;
        each.watch = each.listening ? "watched" : "deaf";
      }
      receiver.answer();
    },
    hearing() {},
    wantSpectra(wanted) {
      receiver.spectraWanted = wanted;
    },
    locks: [],
    lockOn(locks) {
      receiver.locks = locks;
    },
    /** Gives every meter a reading. */
    read(reading) {
      for (const lock of receiver.locks) {
        options.onMeter({ lock, reading: { t: receiver.now(), noiseDb: 28, saturated: false, ...reading } });
      }
    },
    stop: async () => {},
  };
  receiver.answer();
  return receiver;
}

/** A case whose receiver and clock are worked by hand, with its pages. Use with `await using`. */
export function openCase({
  settings = {},
  timeIsSet = true,
  powerOn = {},
  folder = scratch(),
  appliance = false,
  drill = false,
  host = "127.0.0.1",
  receive = puppet,
} = {}) {
  const clock = Object.assign(settableClock(timeIsSet), powerOn);
  const log = new Log(join(folder, "log.db"), "keep");
  const receivers = [];
  const station = new Station({
    log,
    clock,
    drill,
    settings: { ...DEFAULT_SETTINGS, station: "boat-1", ...settings },
    startReceiver: (options) => receivers[receivers.push(receive(options, clock)) - 1],
  });
  const options = { station, host, settingsPath: join(folder, "safet.toml"), appliance };
  const pages = new Pages(options);
  const app = createApp(pages);
  const servers = [];

  const self = {
    ...options,
    folder,
    clock,
    log,
    pages,
    app,
    get receiver() {
      return receivers.at(-1);
    },
    pass(seconds) {
      // A longer step is a stall, in which nothing was heard. Only the last minutes matter.
      for (const endS = clock.nowS + seconds; clock.nowS < endS; ) {
        clock.nowS = Math.min(endS, Math.max(endS - 1000, clock.nowS + 2));
        for (const receiver of receivers) receiver.answer();
        station.look();
      }
    },
    burst: (hex, more) => self.receiver.report(burstAt(self.receiver.now(), hex, more)),
    homer(state, more) {
      const report = { ...homerAt(self.receiver.now(), state), ...more };
      self.receiver.status.homers = state === "on" ? [report] : [];
      self.receiver.answer();
      self.receiver.report(report);
    },
    ais(more = {}) {
      const message = {
        mmsi: "970123456",
        messageType: 1,
        device: "AIS-SART",
        category: "distress",
        text: null,
        hexId: null,
        nmea: "!AIVDM",
      };
      self.receiver.report(aisAt(self.receiver.now(), { ...message, lat: 38.95, lon: -76.4, ...more }));
    },
    /** Another station's report of the same thing as the last event here. */
    relay(name, more = {}) {
      const [{ id, search, ...event }] = station.shown.logbook.log.events({}, 1, "newest first");
      const stationOrder = { logId: "00112233", boot: event.boot, count: id, monotonicS: event.monotonicS };
      station.shown.logbook.acceptRelayed([
        { ...event, uid: crypto.randomUUID(), station: name, stationOrder, ...more },
      ]);
    },
    acknowledge: () => station.acknowledge(station.status().signals.alarms.map(({ key }) => key)),
    loseRadio(text) {
      const detail = verbatim(text);
      Object.assign(self.receiver.status.radios[0], { state: "lost", detail });
      for (const band of self.receiver.status.bands) Object.assign(band, { listening: false, watch: "deaf" });
      self.receiver.answer();
      self.receiver.report({ type: "radio", state: "lost", radio: "rtlsdr:0", detail });
    },
    get: (path, { peer = "127.0.0.1", ...init } = {}) => app.request(path, init, { peer }),
    post: (path, form = {}, init = {}) => self.get(path, { method: "POST", body: new URLSearchParams(form), ...init }),
    html: async (path, init) => (await self.get(path, init)).text(),
    /** What a reader sees of a page. */
    text: async (path, init) => (await self.html(path, init)).replace(/<[^>]*>/g, " ").replace(/\s+/g, " "),
    /** Serves the pages on a loopback port, for a browser. */
    serve: (port = 0) => servers[servers.push(startServer({ ...options, host: "127.0.0.1", port })) - 1],
    async [Symbol.asyncDispose]() {
      for (const server of servers) server.stop();
      pages.screens.stop();
      await station.stop();
      log.close();
    },
  };
  return self;
}
