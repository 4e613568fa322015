import type { Settings } from "../../settings/settings.ts";
import { type Output, type OutputContext, pointOf, request } from "./output.ts";

const CALTOPO_URL = "https://caltopo.com";

/** CalTopo dates a position when it arrives, so only one that has just been heard is sent, and only once. */
export function calTopo({ calTopoKey: key, calTopoUrl }: Settings, { report }: OutputContext): Output | null {
  if (!key) return null;
  const url = calTopoUrl ?? CALTOPO_URL;
  let closed = false;
  return {
    send(alert) {
      const { identity, listedAs, category, origin, time } = alert;
      const point = pointOf(alert);
      if (!point || point.time !== time || point.staleness || category === "cancellation") return;
      // The track's call sign is the key and the ID with a dash between, so the ID has none.
      const plain = `${(origin === "real" ? category : origin).toUpperCase().replace("-", "")}_${identity}`;
      // A track is bound to one whole call sign, so one that was set up before the beacon was named must go on.
      const ids = listedAs ? [plain, `${plain}_${listedAs.replace(/[^\p{L}\p{M}\p{N}]+/gu, "_")}`] : [plain];
      const problems = ids.map((id) => {
        const query = new URLSearchParams({ id, lat: point.lat.toFixed(6), lng: point.lon.toFixed(6) });
        return request(`${url.replace(/\/$/, "")}/api/v1/position/report/${encodeURIComponent(key)}?${query}`);
      });
      void Promise.all(problems).then((all) => closed || report(all.find(Boolean) ?? null));
    },
    close() {
      closed = true;
    },
  };
}
