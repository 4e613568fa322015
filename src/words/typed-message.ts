// A message that was typed in, as the Decode page shows it.
import { decimalDegrees } from "../common/format-position.ts";
import type { Fix } from "../common/position.ts";
import type { ReadEntry } from "../input/hex/mixed-input.ts";
import type { Category } from "../signals/event-type.ts";
import type { Explanation } from "../signals/sarsat/shared/message.ts";
import { explain, messageFix, summarize } from "../signals/sarsat/summary.ts";
import { aisFacts } from "./events/ais.ts";
import { messageFacts } from "./events/burst.ts";
import { type Details, senderDetails } from "./events/description.ts";
import { countryWords, say } from "./say.ts";

export interface TypedMessage {
  title: string;
  category: Category | null;
  details: Details;
  position?: { fix: Fix; source?: string | null } | null;
  explanation?: Explanation;
}

export function describeTyped(entry: ReadEntry): TypedMessage {
  const none = say("typed.noPosition");
  if ("ais" in entry) {
    const { mmsi, category, lat, lon } = entry.ais;
    const facts = aisFacts(entry.ais);
    const details = {
      ...senderDetails(facts),
      "page.position": lat === null || lon === null ? none : decimalDegrees({ lat, lon }),
    };
    return { title: `${facts.device ?? say("typed.ship")} ${mmsi}`, category, details };
  }
  const { message } = entry;
  const { category, resolutionDeg } = summarize(message);
  const facts = messageFacts(message);
  const fix = messageFix(message, resolutionDeg, null);
  // An ID holds no position, which beside the centre's positions would only puzzle.
  const own = { "page.message": { code: message.hex }, "page.position": fix || "alert" in entry ? null : none };
  return {
    title: `${countryWords(message.countryCode)} ${message.hexId}`,
    category,
    details: { ...senderDetails(facts), ...own },
    position: fix && { fix, source: facts.positionSource },
    explanation: explain(message),
  };
}
