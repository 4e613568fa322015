import { KML_OPENING } from "./kml.ts";
import { element } from "./xml.ts";

const REFRESH_S = 10;

/** A network link that makes Google Earth fetch the history again and again. */
export function liveKml(historyUrl: string): string {
  const refresh = element("refreshMode", "onInterval") + element("refreshInterval", REFRESH_S);
  const link = `<NetworkLink><name>SAFE-T live</name><Link>${element("href", historyUrl)}${refresh}</Link></NetworkLink>`;
  return `${KML_OPENING}<Document>${link}</Document>\n</kml>\n`;
}
