// Desktop Chromium standing in for a phone: its GPS and compass are emulated below the browser's own interfaces.
import { openScreen, SCREENS, tapAfresh } from "./browser.ts";

/** The address that a running receiver serves over HTTPS. */
export const secureUrlOf = ({ output }) => /https:\/\/[^\s/]+/.exec(output.stderr)[0];

/** A screen that has been past the certificate's warning, and may use its location. Use with `await using`. */
export async function openPhone(browser, url, place, options = {}) {
  const screen = await openScreen(browser, url, { viewport: SCREENS.phone, asPhone: true, ...options });
  const context = screen.page.context();
  const devtools = await context.newCDPSession(screen.page);
  await devtools.send("Security.setIgnoreCertificateErrors", { ignore: true });
  await devtools.send("Emulation.setSensorOverrideEnabled", { enabled: true, type: "absolute-orientation" });
  await context.grantPermissions(["geolocation", "accelerometer", "gyroscope", "magnetometer"]);
  let fix = null;
  // The emulation dates a fix when it is set, so it is set again and again, as a GPS would.
  const giveFix = async () => fix && context.setGeolocation(fix).catch(() => {});
  const fixing = setInterval(giveFix, 2000);
  const phone = {
    ...screen,
    /** Null loses the sky. */
    standAt(at) {
      fix = at && { latitude: at.lat, longitude: at.lon, accuracy: at.accuracyM ?? 8 };
      return giveFix();
    },
    [Symbol.asyncDispose]() {
      clearInterval(fixing);
      return screen[Symbol.asyncDispose]();
    },
    /** Lays it flat, with its top to a magnetic heading. */
    point(headingDeg) {
      const halfRad = (-headingDeg * Math.PI) / 360;
      const reading = { quaternion: { x: 0, y: 0, z: Math.sin(halfRad), w: Math.cos(halfRad) } };
      return devtools.send("Emulation.setSensorOverrideReadings", { type: "absolute-orientation", reading });
    },
    /** Turns evenly until the sweep ends by itself, and tells `onHeading` each magnetic heading. Gives the page's answer. */
    async sweep(onHeading, { degPerS = 45, fromDeg = 0, mostDeg = 1100 } = {}) {
      await phone.point(fromDeg);
      await onHeading(fromDeg);
      await tapAfresh(screen.page.locator("#sweep"));
      await screen.page.waitForSelector("#bearing[data-sweeping]");
      let steppedMs = performance.now();
      let isOver = false;
      const ended = screen.page.waitForSelector("#bearing:not([data-sweeping])", { timeout: 90_000 }).finally(() => {
        isOver = true;
      });
      for (let turnedDeg = 0; !isOver && Math.abs(turnedDeg) < mostDeg; ) {
        // On a busy machine it turns more slowly, and does not leap.
        turnedDeg += degPerS * Math.min(0.15, (performance.now() - steppedMs) / 1000);
        steppedMs = performance.now();
        const headingDeg = (((fromDeg + turnedDeg) % 360) + 360) % 360;
        await Promise.all([phone.point(headingDeg), onHeading(headingDeg), Bun.sleep(30)]);
      }
      if (!isOver) await screen.page.tap("#sweep");
      await ended;
      return screen.page.innerText("#bearing .said");
    },
  };
  if (place) await phone.standAt(place);
  return phone;
}
