import type { Status } from "../station/status.ts";
import type { Alarm } from "../tracking/alarms.ts";
import { joined } from "../words/format.ts";
import { say } from "../words/say.ts";
import { Hidden, OfSearch, Outcome } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, LinkButton, Notice } from "./parts.tsx";
import { KeepPlace } from "./place.tsx";

/** Something that changes what every screen shows, and so is never done by one stray touch. */
export const ACTIONS = {
  newSearch: "/search/new",
  resumeSearch: "/search/resume",
  endRollCall: "/roll-call/end",
};

export type Action = keyof typeof ACTIONS;

export const distressesIn = ({ signals }: Status): Alarm[] =>
  signals.alarms.filter(({ cause }) => cause === "distress");

/** The alarms that a new search may clear. */
function Distresses({ alarms }: { alarms: Alarm[] }) {
  return (
    <>
      <Hidden alarms={alarms.map(({ key }) => key).join(" ")} />
      {alarms.length > 0 && (
        <Notice>
          {say("undo.unacknowledged", { count: alarms.length })}{" "}
          {alarms.map(({ name, beaconId }) => joined(name, beaconId)).join("; ")}
        </Notice>
      )}
    </>
  );
}

export function ConfirmPage({ action, refused }: { action: Action; refused?: string }) {
  const { status } = useFrame();
  const listed = status.signals.rollCall.filter(({ standing }) => !standing).map(({ id }) => id);
  return (
    <Page title={say(`confirm.${action}.question`)}>
      <Outcome refused={refused} />
      <form class="panel" method="post" action={ACTIONS[action]}>
        <OfSearch status={status} />
        {action === "endRollCall" && <Hidden listed={listed.join(" ")} />}
        {action === "newSearch" && <Distresses alarms={distressesIn(status)} />}
        <p>{say(`confirm.${action}.consequence`)}</p>
        {action === "newSearch" && <KeepPlace />}
        <div class="buttons">
          <button type="submit">{say(`confirm.${action}.button`)}</button>
          {action === "newSearch" && listed.length > 0 && (
            <Button class="plain" name="again" value="yes" label="confirm.sameRollCall" />
          )}
          <LinkButton href="/" label="page.cancel" />
        </div>
      </form>
    </Page>
  );
}
