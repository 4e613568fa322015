import type { PropsWithChildren } from "hono/jsx";
import { decimalDegrees } from "../../common/format-position.ts";
import type { ExpectedCells } from "../../input/expected.ts";
import type { KeptList, Listed } from "../../log/roll-calls.ts";
import { type Expected, expectedBeacon, expectedHomer, isSameExpected } from "../../signals/expected.ts";
import type { Status } from "../../station/status.ts";
import { joined } from "../../words/format.ts";
import { channelText } from "../../words/measurement.ts";
import { say } from "../../words/say.ts";
import { Baseline, type FormOutcome, Outcome, TextBox, TextField } from "../forms.tsx";
import { type Frame, Page } from "../frame/page.tsx";
import { GroupedId, LinkButton, Panel, Refreshing, Table } from "../parts.tsx";
import { PositionPreview, PREVIEW_ASSETS } from "../position-preview.tsx";
import { beaconPath } from "../words.ts";
import { differenceWords, frequencyWords, labelOf, namePath } from "./words.ts";

export interface RollCallProps extends FormOutcome {
  frame: Frame;
  listed: Listed[];
  kept: KeptList[];
  /** What a form that was refused held. */
  typed: Record<string, string>;
}

function Post(props: PropsWithChildren<{ action: string; fields?: Record<string, string> }>) {
  const { action, fields = {}, children } = props;
  return (
    <form class="buttons" method="post" action={`/roll-call/${action}`}>
      {Object.entries(fields).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      {children}
    </form>
  );
}

const Identity = ({ kind, id }: Expected) => (kind === "homer" ? <>{id} MHz</> : <GroupedId id={id} />);

function askedWords({ kind, frequencyHz, position }: Expected): string {
  return joined(
    kind !== "homer" && frequencyHz !== null && channelText(frequencyHz),
    position && decimalDegrees(position),
  );
}

function List({ frame: { status } }: RollCallProps) {
  const { rollCall } = status.signals;
  if (rollCall.length === 0) return <p>{say("roll.empty")}</p>;
  const rows = rollCall.map((call) => {
    const { frequency } = call.findings;
    return [
      <b>{call.beacon ? <a href={beaconPath(call.beacon.id)}>{labelOf(call)}</a> : labelOf(call)}</b>,
      <Identity {...call} />,
      joined(askedWords(call), differenceWords(call) || (frequency && frequencyWords(frequency, call.frequencyHz))),
      call.standing ? (
        <a href="/expected">{say("roll.inSettings")}</a>
      ) : (
        <a href={namePath(call.id)}>{say("roll.change")}</a>
      ),
    ];
  });
  return <Table head={["page.name", "roll.id", "roll.expected", "roll.entry"]} rows={rows} />;
}

function heardOf({ signals: { beacons, homers, rollCall } }: Status): Expected[] {
  return [
    ...beacons.flatMap(({ id, category }) => (category === "system" || id.includes("-") ? [] : expectedBeacon(id))),
    ...homers.flatMap(({ channelHz }) => (channelHz === null ? [] : expectedHomer(channelHz))),
  ]
    .filter((heard) => !rollCall.some((call) => call.id && isSameExpected(call, heard)))
    .sort((a, b) => a.id.localeCompare(b.id));
}

function Kept({ kept: { title, list, off } }: { kept: KeptList }) {
  return (
    <details class="panel">
      <summary>{off ? say("undo.listForgotten", { title }) : title}</summary>
      <p>{list.map(labelOf).join(", ")}</p>
      {off ? (
        <Post action="restore" fields={{ title }}>
          <button type="submit" class="plain">
            {say("undo.bringBack")}
          </button>
        </Post>
      ) : (
        <Post action="use" fields={{ title }}>
          <button type="submit">{say("roll.addTheseList")}</button>
          <button type="submit" class="plain" formaction="/roll-call/forget">
            {say("roll.forgetThisList")}
          </button>
        </Post>
      )}
    </details>
  );
}

export function RollCallPage(props: RollCallProps) {
  const { frame, listed, kept, typed } = props;
  const [heard, off] = [heardOf(frame.status), listed.filter(({ off }) => off)];
  const hasOwn = off.length < listed.length;
  return (
    <Page frame={frame} title={say("page.rollCall")}>
      <Outcome {...props} />
      <Refreshing id="listed" path="/roll-call">
        <Panel title={say("roll.expectedSearch")}>
          <List {...props} />
          <p class="buttons">
            <LinkButton href="/" icon="waves">
              {say("roll.callTheRoll")}
            </LinkButton>
            <LinkButton href="/roll-call/entry">{say("roll.addOne")}</LinkButton>
            {hasOwn && <LinkButton href="/roll-call/end">{say("page.endRollCall")}</LinkButton>}
          </p>
        </Panel>
        {heard.length > 0 && (
          <Panel title={say("roll.heard")}>
            <Table
              head={["roll.id", "roll.entry"]}
              rows={heard.map((each) => [<Identity {...each} />, <a href={namePath(each.id)}>{say("roll.nameIt")}</a>])}
            />
          </Panel>
        )}
        {off.length > 0 && (
          <Panel title={say("roll.takenOff")}>
            <Table
              head={["page.name", "roll.id", "roll.entry"]}
              rows={off.map((each) => [
                labelOf(each),
                <Identity {...each} />,
                <a href={namePath(each.id)}>{say("roll.putItBack")}</a>,
              ])}
            />
          </Panel>
        )}
      </Refreshing>
      <form class="panel" method="post" action="/roll-call" enctype="multipart/form-data">
        <TextBox name="list" label={say("roll.addSeveral")} rows={4} value={typed.list} help={say("roll.listHelp")} />
        <div class="field not-on-case">
          <label for="file">{say("roll.tableFile")}</label>
          <input id="file" name="file" type="file" />
        </div>
        <div class="buttons">
          <button type="submit">{say("roll.addList")}</button>
          <LinkButton href="/decode" icon="paste">
            {say("roll.centreAlert")}
          </LinkButton>
        </div>
      </form>
      {kept.map((each) => (
        <Kept kept={each} />
      ))}
      {hasOwn && (
        <Post action="keep">
          <TextField name="title" label={say("roll.keepAs")} value={typed.title} />
          <button type="submit">{say("roll.keep")}</button>
        </Post>
      )}
    </Page>
  );
}

export function cellsOf({ name, kind, id, frequencyHz, position }: Expected): ExpectedCells {
  const frequency = kind === "homer" || frequencyHz === null ? "" : String(frequencyHz / 1e6);
  return { name: name ?? "", id, frequency, position: position ? decimalDegrees(position) : "" };
}

interface EntryProps extends FormOutcome {
  frame: Frame;
  /** The ID under which it is on the list; empty for a new one. */
  was: string;
  /** With the form's baseline. */
  cells: Record<string, string>;
  isListed: boolean;
}

export function EntryPage({ frame, was, cells, isListed, ...outcome }: EntryProps) {
  return (
    <Page frame={frame} title={isListed ? say("roll.changeAnEntry") : say("roll.addRollCall")} {...PREVIEW_ASSETS}>
      <Outcome {...outcome} />
      <form class="panel" method="post" action="/roll-call/entry">
        <Baseline texts={cells} />
        <input type="hidden" name="was" value={was} />
        <div class="fields">
          <TextField name="name" label={say("page.name")} value={cells.name} help={say("roll.nameHelp")} />
          <TextField name="id" label={say("roll.id")} value={cells.id} help={say("roll.idHelp")} />
          <TextField
            name="frequency"
            label={say("roll.frequency")}
            value={cells.frequency}
            help={say("roll.frequencyHelp")}
          />
          <div class="typed-position">
            <TextField name="position" label={say("roll.place")} value={cells.position} help={say("roll.placeHelp")} />
            <PositionPreview name="position" text={cells.position} here={frame.status.position} />
          </div>
        </div>
        <div class="buttons">
          <button type="submit">{say("page.save")}</button>
          {isListed && (
            <button type="submit" class="plain" formaction="/roll-call/off">
              {say("roll.takeOffList")}
            </button>
          )}
          <LinkButton href="/roll-call">{say("page.cancel")}</LinkButton>
        </div>
      </form>
    </Page>
  );
}
