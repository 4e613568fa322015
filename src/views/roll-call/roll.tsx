import type { Status } from "../../station/status.ts";
import type { Verdict } from "../../tracking/roll-call/answer.ts";
import type { Call } from "../../tracking/roll-call/call.ts";
import { joined } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { Icon, type IconName } from "../icon.tsx";
import { type Entry, entriesOf, HOMER_RANK, isDistress } from "../status/entries.tsx";
import { CallRow } from "../status/rows.tsx";
import { unreadableWords } from "../status/signal-tiles.tsx";
import { differenceWords, labelOf } from "./words.ts";

const ICONS: Record<Verdict, IconName> = {
  go: "good",
  "no-go": "bad",
  missing: "warning",
  unknown: "unknown",
  waiting: "history",
};

// What the kiosk has room for, with a card and without.
const [ROWS_WITH_CARD, ROWS] = [3, 8];

function isListed({ of }: Entry, calls: Call[]): boolean {
  return !!of && calls.some(({ beacon, homer }) => homer === of || ("id" in of && beacon?.id === of.id));
}

/** A distress that nobody expected takes the verdict's place. */
function Headline({ status, distresses, hidden }: { status: Status; distresses: number; hidden: number }) {
  const { rollCall, rollCallVerdict } = status.signals;
  const verdict = rollCallVerdict ?? "waiting";
  const missing = rollCall.filter((call) => call.verdict === "missing").length;
  const radiating = rollCall.filter(({ state }) => state === "radiating").length;
  const unknown = rollCall.filter(({ state }) => state === "unknown").length;
  const wrong = rollCall.find((call) => call.verdict === "no-go");
  const roughHz = rollCall.map(({ findings }) => findings.frequency).find((each) => each?.isRough)?.withinHz;
  const word = verdict === "missing" ? say("roll.missing", { missing }) : say(`roll.${verdict}`);
  return (
    <a id="verdict" href="/roll-call" data-verdict={distresses > 0 ? "distress" : verdict}>
      <strong>
        <Icon name={distresses > 0 ? "distress" : ICONS[verdict]} />{" "}
        {distresses > 0 ? say("roll.unlistedDistress", { distresses }) : word}
      </strong>{" "}
      <span>
        <b>
          {joined(
            unknown < rollCall.length && say("roll.radiating", { radiating, count: rollCall.length }),
            unknown > 0 && say("roll.unknownCount", { unknown }),
          )}
        </b>{" "}
        {joined(
          wrong && say("event.line", { label: labelOf(wrong), value: differenceWords(wrong) }),
          unreadableWords(status),
          hidden > 0 && say("roll.moreHeard", { hidden }),
          !wrong && roughHz !== undefined && say("roll.roughBrief", { kilohertz: Math.round(roughHz / 1e3) }),
        )}
      </span>
    </a>
  );
}

/** The list in its order, and under it whatever else is heard. No distress and no homer is left out. */
export function Roll({ status }: { status: Status }) {
  const { rollCall } = status.signals;
  const entries = entriesOf(status);
  const unlisted = entries.filter((entry) => !isListed(entry, rollCall));
  const isPressing = (entry: Entry): boolean => isDistress(entry) || entry.rank === HOMER_RANK;
  const room = ROWS - rollCall.length - unlisted.filter(isPressing).length;
  const lesser = unlisted.filter((entry) => !isPressing(entry));
  const others = unlisted.filter((entry) => isPressing(entry) || lesser.indexOf(entry) < room);
  const hasRoom = rollCall.length + others.length <= ROWS_WITH_CARD;
  const card = hasRoom && entries.find(({ of }) => of && "id" in of)?.card;
  return (
    <>
      <Headline
        status={status}
        distresses={unlisted.filter(isDistress).length}
        hidden={unlisted.length - others.length}
      />
      <div id="roll" class="rows">
        {rollCall.map((call) => (
          <CallRow call={call} status={status} />
        ))}
      </div>
      {others.length > 0 && (
        <div id="unlisted" class="rows">
          {others.map(({ row }) => row)}
        </div>
      )}
      {card}
    </>
  );
}
