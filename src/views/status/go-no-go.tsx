/** @jsxImportSource hono/jsx */

import type { Expected } from "../../signals/sarsat/check/expected.ts";
import { type Go, type GoNoGo, goNoGo, itemWord } from "../../signals/sarsat/check/go-no-go.ts";
import type { Status } from "../../station/status.ts";
import { Icon, type IconName } from "../icon.tsx";
import { Facts } from "../parts.tsx";

interface GoProps {
  status: Status;
  expected: Expected;
}

const ICONS: Record<Go, IconName> = { go: "good", "no-go": "bad", waiting: "history" };

function resultOf({ status: { signals }, expected }: GoProps): GoNoGo | null {
  return goNoGo(expected, signals.beacons, signals.homers);
}

/** The verdict, and each difference behind it. */
export function GoBanner(props: GoProps) {
  const result = resultOf(props);
  const deciding = result?.items.filter(({ verdict }) => verdict === result.verdict) ?? [];
  return (
    <div id="go-no-go" hx-swap-oob="morph">
      {result && (
        <a href="/expected" data-verdict={result.verdict}>
          <strong>
            <Icon name={ICONS[result.verdict]} /> {result.verdict}
          </strong>{" "}
          <span>{deciding.map(({ detail }) => detail).join(" ")}</span>
        </a>
      )}
    </div>
  );
}

export function GoDetails(props: GoProps) {
  const result = resultOf(props);
  const facts = (result?.items ?? []).map((item) => [
    item.label,
    <>
      <b>
        <Icon name={ICONS[item.verdict]} /> {result && itemWord(result, item)}
      </b>{" "}
      {item.detail}
    </>,
  ]);
  return (
    <div id="go-details" class="panel" hx-swap-oob="morph" hidden={!result}>
      <Facts facts={Object.fromEntries(facts)} />
    </div>
  );
}
