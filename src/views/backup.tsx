import type { Coded } from "../common/coded.ts";
import { joined, megabytes } from "../words/format.ts";
import { say } from "../words/say.ts";
import { FileButton, Said } from "./forms.tsx";
import { Page } from "./frame/page.tsx";
import { Button, LinkButton, Notice, Panel, Refreshing, Table } from "./parts.tsx";

export interface Restorable {
  name: string;
  path: string;
  bytes: number;
  place: "sent" | "stick" | "card" | "aside";
}

export interface BackupState {
  working: Coded | null;
  outcome: { good: boolean; fact: Coded } | null;
}

/** No event tells of a stick that is plugged in, or of the restart that ends a restore. */
const POLLED = { path: "/backup", on: "every 1s" };

export function BackupPage({ state, found }: { state: BackupState; found: Restorable[] }) {
  const rows = found.map(({ name, path, bytes, place }) => [
    <b>{name}</b>,
    joined(say("backup.place", { place }), bytes < 1e6 ? say("maps.under1Mb") : megabytes(bytes)),
    <LinkButton href={`/backup/restore?${new URLSearchParams({ from: path })}`} label="backup.restore" />,
  ]);
  return (
    <Page title={say("menu.backup")} scripts={["backup-upload.js"]}>
      <Refreshing id="progress" {...POLLED}>
        {state.working && (
          <p class="panel" role="status">
            <progress aria-label={say(state.working)} /> {say(state.working)}
          </p>
        )}
        {state.outcome && <Notice good={state.outcome.good}>{say(state.outcome.fact)}</Notice>}
      </Refreshing>
      <Panel title={say("backup.make")}>
        <form class="stack" method="post" action="/backup/stick">
          <p>{say("backup.holds")}</p>
          <div class="buttons">
            <Button label="backup.toStick" />
            <Button class="plain" name="maps" value="yes" label="backup.toStickWithMaps" />
            <LinkButton class="not-on-case" href="/backup.zip" icon="download" label="backup.download" />
            <LinkButton
              class="not-on-case"
              href="/backup.zip?maps=yes"
              icon="download"
              label="backup.downloadWithMaps"
            />
          </div>
          <Said />
        </form>
      </Panel>
      <Panel id="restoring" title={say("backup.restore")}>
        <form id="restore" class="stack">
          <p>{say("backup.howToRestore")}</p>
          <div class="buttons">
            <FileButton id="backup-file" icon="phone" label="backup.sendFile" />
          </div>
          <Said />
        </form>
        <Refreshing id="found" {...POLLED}>
          {rows.length > 0 && <Table head={["backup.file", "backup.where", "backup.restore"]} rows={rows} />}
        </Refreshing>
      </Panel>
    </Page>
  );
}

export function RestorePage({ from }: { from: Restorable }) {
  return (
    <Page title={say("backup.question")}>
      <form class="panel" method="post" action="/backup/restore">
        <p>{say("backup.consequence", { name: from.name })}</p>
        <div class="buttons">
          <Button name="from" value={from.path} label="backup.restore" />
          <LinkButton href="/backup" label="page.cancel" />
        </div>
      </form>
    </Page>
  );
}
