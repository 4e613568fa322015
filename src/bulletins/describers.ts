import { inBrief } from "../signals/cubesat/bulletin/bulletin.ts";
import type { BulletinDetection, PacketDetection } from "../signals/cubesat/events.ts";
import type { Describer } from "../words/events/description.ts";
import { say } from "../words/say.ts";
import { kindOf } from "./words.ts";

const packet: Describer<PacketDetection> = {
  plural: "packet.plural",
  describe: ({ hex, source, sourcePort, destination, destinationPort }) => ({
    title: say("packet.title"),
    tag: "packet",
    notes: [
      say("packet.route", { from: `${source}:${sourcePort}`, to: `${destination}:${destinationPort}` }),
      say("packet.bytes", { bytes: hex.length / 2 }),
    ],
    counted: (count) => say("packet.counted", { count }),
  }),
};

const bulletin: Describer<BulletinDetection> = {
  plural: "bulletinHeard.plural",
  describe: (heard) => ({
    title: say("bulletinHeard.title"),
    tag: "bulletin (unauthenticated)",
    lead: say("bulletinHeard.unauthenticated"),
    notes: [
      kindOf(heard),
      inBrief(heard.headline ?? heard.identifier ?? ""),
      heard.sender && say("bulletinHeard.from", { sender: inBrief(heard.sender) }),
    ],
    counted: (count) => say("bulletinHeard.counted", { count }),
  }),
};

export const BULLETIN_DESCRIBERS = { packet, bulletin };
