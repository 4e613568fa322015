import type { Coded } from "../common/coded.ts";
import { joined, megabytes } from "../words/format.ts";
import { say } from "../words/say.ts";
import { Said } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { Icon } from "./icon.tsx";
import { LinkButton, Notice, Panel, Table } from "./parts.tsx";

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
const polled = (id: string) =>
  ({ id, "hx-get": "/backup", "hx-trigger": "every 1s", "hx-select": `#${id}`, "hx-swap": "morph" }) as const;

export function BackupPage({ frame, state, found }: { frame: Frame; state: BackupState; found: Restorable[] }) {
  const rows = found.map(({ name, path, bytes, place }) => [
    <b>{name}</b>,
    joined(say("backup.place", { place }), bytes < 1e6 ? say("maps.under1Mb") : megabytes(bytes)),
    <LinkButton href={`/backup/restore?${new URLSearchParams({ from: path })}`}>{say("backup.restore")}</LinkButton>,
  ]);
  return (
    <Page frame={frame} title={say("menu.backup")} scripts={["backup-upload.js"]}>
      <div class="stack" {...polled("progress")}>
        {state.working && (
          <p class="panel" role="status">
            <progress aria-label={say(state.working)} /> {say(state.working)}
          </p>
        )}
        {state.outcome && <Notice good={state.outcome.good}>{say(state.outcome.fact)}</Notice>}
      </div>
      <Panel title={say("backup.make")}>
        <form class="stack" method="post" action="/backup/stick">
          <p>{say("backup.holds")}</p>
          <div class="buttons">
            <button type="submit">{say("backup.toStick")}</button>
            <button type="submit" class="plain" name="maps" value="yes">
              {say("backup.toStickWithMaps")}
            </button>
            <a class="button not-on-case" href="/backup.zip">
              <Icon name="download" /> {say("backup.download")}
            </a>
            <a class="button not-on-case" href="/backup.zip?maps=yes">
              <Icon name="download" /> {say("backup.downloadWithMaps")}
            </a>
          </div>
          <Said />
        </form>
      </Panel>
      <Panel id="restoring" title={say("backup.restore")}>
        <form id="restore" class="stack">
          <p>{say("backup.howToRestore")}</p>
          <div class="buttons">
            <label class="button not-on-case">
              <Icon name="phone" /> {say("backup.sendFile")}
              <input id="backup-file" class="unseen" type="file" multiple />
            </label>
          </div>
          <Said />
        </form>
        <div {...polled("found")}>
          {rows.length > 0 && <Table head={["backup.file", "backup.where", "backup.restore"]} rows={rows} />}
        </div>
      </Panel>
    </Page>
  );
}

export function RestorePage({ frame, from }: { frame: Frame; from: Restorable }) {
  return (
    <Page frame={frame} title={say("backup.question")}>
      <form class="panel" method="post" action="/backup/restore">
        <p>{say("backup.consequence", { name: from.name })}</p>
        <div class="buttons">
          <button type="submit" name="from" value={from.path}>
            {say("backup.restore")}
          </button>
          <LinkButton href="/backup">{say("page.cancel")}</LinkButton>
        </div>
      </form>
    </Page>
  );
}
