// This phone's GPS, while a page is in view. The body hears "gps" whenever there is news of it, and once a second.
import { isOldFix, type Place, WORST_ACCURACY_M } from "../common/place.ts";
import { keep, kept, write } from "./dom.ts";
import { say } from "./say.ts";

// Some phones say nothing while they lie still, and answer only a new watch.
const ASK_AGAIN_MS = 5000;

export const canLend = isSecureContext && !("onCase" in document.body.dataset);

let latest: { coords: GeolocationCoordinates; fixedMs: number } | null = null;
let watch: number | null = null;
let askedMs = 0;
let isDenied = false;

const tell = (): boolean => document.body.dispatchEvent(new Event("gps"));

export const usesGps = (): boolean => canLend && kept("gps") === "on";

function take({ coords, timestamp }: GeolocationPosition): void {
  askedMs = Date.now();
  isDenied = false;
  // A phone that wakes may first give the fix that it went to sleep with.
  latest = { coords, fixedMs: Math.min(timestamp, askedMs) };
  tell();
}

function fail({ code, PERMISSION_DENIED }: GeolocationPositionError): void {
  if (code !== PERMISSION_DENIED) return;
  isDenied = true;
  useGps(false);
}

function look(): void {
  const isWanted = usesGps() && !document.hidden;
  // Asking anew would close the browser's question about permission.
  const isSilent = latest !== null && Math.abs(Date.now() - askedMs) > ASK_AGAIN_MS;
  if (watch !== null && (!isWanted || isSilent)) {
    navigator.geolocation.clearWatch(watch);
    watch = null;
  }
  if (isWanted && watch === null) {
    askedMs = Date.now();
    watch = navigator.geolocation.watchPosition(take, fail, { enableHighAccuracy: true, maximumAge: 0 });
  }
  tell();
}

export function useGps(isOn: boolean): void {
  keep("gps", isOn ? "on" : "off");
  look();
}

export function phonePlace(): Place | null {
  if (!latest || !usesGps()) return null;
  const { latitude: lat, longitude: lon, accuracy: accuracyM } = latest.coords;
  return { lat, lon, source: "phone", accuracyM, ageS: Math.abs(Date.now() - latest.fixedMs) / 1000 };
}

/** For a form's `fix`. */
export const fixText = (place = phonePlace()): string => (place ? JSON.stringify(place) : "");

function wordsFor(place: Place | null): string {
  if (isDenied) return say("script.gpsDenied");
  if (!place) return usesGps() ? say("script.gpsWaiting") : "";
  const [metres, ageS] = [Math.ceil(place.accuracyM ?? 0), Math.round(place.ageS ?? 0)];
  if (metres > WORST_ACCURACY_M) return say("script.gpsRough", { metres });
  return isOldFix(place)
    ? say("script.gpsOld", { minutes: Math.round(ageS / 60) })
    : say("script.gpsFix", { metres, seconds: ageS });
}

export function showPlace(line: HTMLElement, place = phonePlace()): void {
  const words = wordsFor(place);
  write(line, words);
  line.classList.toggle("weak", !!words && (!place || isOldFix(place) || (place.accuracyM ?? 0) > WORST_ACCURACY_M));
}

if (canLend) {
  document.addEventListener("visibilitychange", look);
  setInterval(look, 1000);
  look();
  // Whoever has let the browser give this case its place, and has not switched that off here, means it to be used.
  navigator.permissions?.query({ name: "geolocation" }).then(
    ({ state }) => state === "granted" && !kept("gps") && useGps(true),
    () => {},
  );
}
