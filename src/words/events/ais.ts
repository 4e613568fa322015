import { coded } from "../../common/coded.ts";
import type { AisMessage } from "../../signals/ais/message/report.ts";
import { say } from "../say.ts";
import type { Describer, Facts } from "./description.ts";

/** What a message says of itself, whether it was heard or typed. */
export function aisFacts({ mmsi, device, text, hexId, messageType, nmea }: AisMessage): Facts {
  return {
    mmsi,
    device: device && say(`device.${device}`),
    text,
    partnerId: hexId,
    messageType: String(messageType),
    positionSource: say("device.ownReceiver"),
    nmea,
  };
}

export const ais: Describer<AisMessage> = {
  plural: "device.signal",
  describe(message) {
    const { mmsi, category, device, text } = message;
    const facts = aisFacts(message);
    return {
      title: say("device.ship"),
      tag: `AIS ${category?.toUpperCase() ?? "ship"} ${mmsi}`,
      facts,
      counted: (count) => say("device.counted", { count }),
      signal: coded("device.signal"),
      subject: coded("device.subject"),
      whose: facts.device ?? say("device.ship"),
      headline: device === "man overboard" ? say("device.overboard") : undefined,
      kind: [say("device.signal"), text],
      quality: say("device.signal"),
    };
  },
};
