import { type HandOff, type HandOffContext, pointOf, request } from "./hand-off.ts";

export const CALTOPO_URL = "https://caltopo.com";

/** CalTopo dates a position when it arrives, so only one that has just been heard is sent, and only once. */
export function calTopo(key: string, url: string, { report }: HandOffContext): HandOff {
  let closed = false;
  return {
    send(dispatch) {
      const { identity, category, origin, time } = dispatch;
      const point = pointOf(dispatch);
      if (!point || point.time !== time || point.staleness || category === "cancellation") return;
      const query = new URLSearchParams({
        // The track's call sign is the key and the ID with a dash between, so the ID has none.
        id: `${(origin === "real" ? category : origin).toUpperCase().replace("-", "")}_${identity}`,
        lat: point.lat.toFixed(6),
        lng: point.lon.toFixed(6),
      });
      const path = `/api/v1/position/report/${encodeURIComponent(key)}?${query}`;
      void request(url.replace(/\/$/, "") + path).then((problem) => closed || report(problem));
    },
    close() {
      closed = true;
    },
  };
}
