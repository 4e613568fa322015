import type { Log } from "../../log/log.ts";
import type { Settings } from "../../settings/settings.ts";
import { type Output, type OutputContext, pointOf, request } from "./output.ts";

declare module "../../log/memos.ts" {
  interface Memos {
    "call signs": { search: number; ids: Record<string, string> };
  }
}

const CALTOPO_URL = "https://caltopo.com";

/** Each beacon's ID, by its numbered call sign in this search, such as `DISTRESS_1`. */
export function callSignsIn(log: Log): Record<string, string> {
  const { search, ids = {} } = log.recall("call signs") ?? {};
  return search === log.currentSearch ? ids : {};
}

/** A track is bound to one whole call sign, and takes nothing that came before it was set up. So this is one that can be foreseen. */
function numbered(log: Log, kind: string, identity: string): string {
  const ids = callSignsIn(log);
  const ofKind = Object.keys(ids).filter((sign) => sign.startsWith(`${kind}_`));
  const sign = ofKind.find((each) => ids[each] === identity) ?? `${kind}_${ofKind.length + 1}`;
  if (!ids[sign]) log.remember("call signs", { search: log.currentSearch, ids: { ...ids, [sign]: identity } });
  return sign;
}

/** CalTopo dates a position when it arrives, so only one that has just been heard is sent, and only once. */
export function calTopo({ calTopoKey: key, calTopoUrl }: Settings, { report, log }: OutputContext): Output | null {
  if (!key) return null;
  const url = calTopoUrl ?? CALTOPO_URL;
  let [closed, quietUntilMs] = [false, 0];
  return {
    send(alert) {
      const { identity, listedAs, category, origin, time } = alert;
      const point = pointOf(alert);
      if (!point || point.time !== time || point.staleness || category === "cancellation") return;
      if (performance.now() < quietUntilMs) return;
      // The whole call sign is the key, a dash and one of these, so they hold none.
      const kind = (origin === "real" ? category : origin).toUpperCase().replace("-", "");
      const names = listedAs ? [identity, `NAMED_${listedAs.replace(/[^\p{L}\p{M}\p{N}]+/gu, "_")}`] : [identity];
      const ids = [...names.map((name) => `${kind}_${name}`), numbered(log, kind, identity)];
      const failures = ids.map((id) => {
        const query = new URLSearchParams({ id, lat: point.lat.toFixed(6), lng: point.lon.toFixed(6) });
        return request(`${url.replace(/\/$/, "")}/api/v1/position/report/${encodeURIComponent(key)}?${query}`);
      });
      void Promise.all(failures).then((all) => {
        const failure = all.find(Boolean);
        quietUntilMs = performance.now() + (failure?.waitMs ?? 0);
        if (!closed) report(failure?.problem ?? null);
      });
    },
    close() {
      closed = true;
    },
  };
}
