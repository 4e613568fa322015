import { NASA, NO_FIX, SELF_TEST } from "./case.ts";
import { SIXTEEN_PARAGRAPHS } from "./center-alerts.ts";
import { CREW_LIST, playCrew } from "./crew.ts";
import { capXml } from "./cubesat.ts";
import { takeBearings } from "./hunts.ts";
import { distressHex } from "./reports.ts";

/** Every row that a check can have, most of them with a note. */
export function measuredInFull(safet) {
  const figures = (names) =>
    Object.fromEntries(names.split(" ").map((name) => [name, { value: 1, uncertainty: 0.01 }]));
  const series = { start: 0, step: 1, values: [0, 1, -1] };
  const measured = figures("bitRate carrierMs burstMs phasePositiveRad phaseNegativeRad riseUs fallUs symmetry");
  for (let count = 0; count < 3; count++) {
    safet.pass(50);
    safet.burst(NASA.hex, { measured, plots: { phase: series, spectrum: series }, capture: "burst-000001" });
  }
  const sweep = "sweepLowHz sweepHighHz sweepRangeHz sweepsPerS sweepDirection";
  safet.homer("on", {
    measured: figures(`frequencyHz ${sweep} depthPercent toneDutyPercent onAirPercent gapCount longestGapS`),
  });
}

export function crowd(safet) {
  measuredInFull(safet);
  for (const hex of [NO_FIX.hex, SELF_TEST.hex, distressHex(1, -38.95, -176.4)]) safet.burst(hex);
  safet.relay("cutter-7", { stationPosition: { lat: -39, lon: -176 } });
  safet.ais();
}

export const SCENES = {
  quiet: () => {},
  "one beacon": (safet) => safet.burst(NASA.hex),
  "a self-test": (safet) => safet.burst(SELF_TEST.hex),
  "a homer": (safet) => safet.homer("on"),
  async crowded(safet) {
    crowd(safet);
    await takeBearings(safet);
    await safet.post("/decode/expect", { hex: SIXTEEN_PARAGRAPHS });
    await safet.post("/bulletins", {
      text: capXml({ info: "<event>Flood</event><area><circle>51,1 10</circle></area>" }),
    });
    const noted = { tick: 1000, live: true, uplinkHz: 406_030_000, uplinkCn0DbHz: 45.2, uplinkDbm: -120 };
    const hex = distressHex(7);
    safet.receiver.report({
      type: "downlink",
      frequencyHz: 1544.5e6,
      offsetHz: 0,
      cn0DbHz: 55,
      hex,
      rawHex: hex,
      ...noted,
    });
    safet.receiver.status.rejections = { "fgb: no frame": 3, "fgb: known interference": 1 };
    safet.pass(400);
    safet.homer("off");
  },
  async "a roll call"(safet) {
    await safet.post("/roll-call", { list: CREW_LIST.replace("Homer", "Crew 5") });
    playCrew(safet);
  },
  "a drill without a radio"(safet) {
    safet.station.drill.start();
    safet.burst(NO_FIX.hex);
    safet.loseRadio("usb");
  },
};

export const PATHS = [
  ...`/ /beacons /homers /homers/alert /map /maps /hunt /bearings /history /history?from=x /more /connect /health /settings
    /position /position/understood?text=51.5,1.5 /position/understood?text=x /expected /roll-call /roll-call/entry
    /roll-call/end /search/1 /search/1/report /search/new /drill /drill/hunt /drill/class /recordings /passes /bulletins /nowhere
    /sightings/2DCDF3800EFFBFF /beacon/970123456 /beacon/${NASA.id} /beacon/${NASA.id}/alert /beacon/${SELF_TEST.id}
    /decode?hex=${NASA.hex}%0Axyz12 /decode?hex=51.5,1.5 /api/map /welcome /card /go /closing /hunt/join?target=121.650`.split(
    /\s+/,
  ),
  ...`board go closing beacons homers health hunt map recordings beacon&id=${NASA.id}`
    .split(" ")
    .map((view) => `/stream?view=${view}`),
];

/** A page, or the first drawing of a live view. */
export async function drawn(safet, path, init) {
  const response = await safet.get(path, { headers: { Accept: "text/html" }, ...init });
  if (!path.startsWith("/stream")) return response.text();
  for await (const bytes of response.body)
    return Buffer.from(bytes)
      .toString()
      .replace(/^(event: .*|data: )/gm, "");
}
