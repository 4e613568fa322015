import { decimalDegrees } from "../../common/format-position.ts";
import type { ExpectedCells } from "../../input/expected.ts";
import type { KeptList, Listed } from "../../log/roll-calls.ts";
import { type Expected, expectedBeacon, expectedHomer, isSameExpected } from "../../signals/expected.ts";
import type { Status } from "../../station/status.ts";
import { joined } from "../../words/format.ts";
import { channelText } from "../../words/measurement.ts";
import { say, withDecimalMark } from "../../words/say.ts";
import { type FormOutcome, Hidden, Outcome, TextBox, TextField } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Button, GroupedId, LinkButton, Panel, Refreshing, Table } from "../parts.tsx";
import { PositionField, PREVIEW_ASSETS } from "../position-preview.tsx";
import { beaconPath } from "../words.ts";
import { differenceWords, frequencyWords, labelOf, namePath } from "./words.ts";

export interface RollCallProps extends FormOutcome {
  listed: Listed[];
  kept: KeptList[];
  /** What a form that was refused held. */
  typed: Record<string, string>;
}

const Identity = ({ kind, id }: Expected) =>
  kind === "homer" ? <>{withDecimalMark(id)} MHz</> : <GroupedId id={id} />;

function askedWords({ kind, frequencyHz, position }: Expected): string {
  return joined(
    kind !== "homer" && frequencyHz !== null && channelText(frequencyHz),
    position && decimalDegrees(position),
  );
}

function List() {
  const { rollCall } = useFrame().status.signals;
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
      <form class="buttons" method="post" action={off ? "/roll-call/restore" : "/roll-call/use"}>
        <Hidden title={title} />
        {off ? <Button class="plain" label="undo.bringBack" /> : <Button label="roll.addTheseList" />}
        {!off && <Button class="plain" formaction="/roll-call/forget" label="roll.forgetThisList" />}
      </form>
    </details>
  );
}

export function RollCallPage(props: RollCallProps) {
  const { listed, kept, typed } = props;
  const [heard, off] = [heardOf(useFrame().status), listed.filter(({ off }) => off)];
  const hasOwn = off.length < listed.length;
  return (
    <Page title={say("page.rollCall")}>
      <Outcome {...props} />
      <Refreshing id="listed" path="/roll-call">
        <Panel title={say("roll.expectedSearch")}>
          <List />
          <p class="buttons">
            <LinkButton href="/" icon="waves" label="roll.callTheRoll" />
            <LinkButton href="/roll-call/entry" label="roll.addOne" />
            {hasOwn && <LinkButton href="/roll-call/end" label="page.endRollCall" />}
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
        <TextBox name="list" label="roll.addSeveral" rows={4} value={typed.list} help="roll.listHelp" />
        <div class="field not-on-case">
          <label for="file">{say("roll.tableFile")}</label>
          <input id="file" name="file" type="file" />
        </div>
        <div class="buttons">
          <Button label="roll.addList" />
          <LinkButton href="/decode" icon="paste" label="roll.centreAlert" />
        </div>
      </form>
      {kept.map((each) => (
        <Kept kept={each} />
      ))}
      {hasOwn && (
        <form class="buttons" method="post" action="/roll-call/keep">
          <TextField name="title" label="roll.keepAs" value={typed.title} />
          <Button label="roll.keep" />
        </form>
      )}
    </Page>
  );
}

export function cellsOf({ name, kind, id, frequencyHz, position }: Expected): ExpectedCells {
  const frequency = kind === "homer" || frequencyHz === null ? "" : String(frequencyHz / 1e6);
  return { name: name ?? "", id, frequency, position: position ? decimalDegrees(position) : "" };
}

interface EntryProps extends FormOutcome {
  /** The ID under which it is on the list; empty for a new one. */
  was: string;
  /** With the form's baseline. */
  cells: Record<string, string>;
  isListed: boolean;
}

export function EntryPage({ was, cells, isListed, ...outcome }: EntryProps) {
  const { name, id, frequency, position } = cells;
  return (
    <Page title={isListed ? say("roll.changeAnEntry") : say("roll.addRollCall")} {...PREVIEW_ASSETS}>
      <Outcome {...outcome} />
      <form class="panel" method="post" action="/roll-call/entry">
        <Hidden baseline={cells.baseline} />
        <Hidden was={was} />
        <div class="fields">
          <TextField name="name" label="page.name" value={name} help="roll.nameHelp" />
          <TextField name="id" label="roll.id" value={id} help="roll.idHelp" />
          <TextField name="frequency" label="roll.frequency" value={frequency} help="roll.frequencyHelp" />
          <PositionField name="position" label="roll.place" value={position} help="roll.placeHelp" />
        </div>
        <div class="buttons">
          <Button label="page.save" />
          {isListed && <Button class="plain" formaction="/roll-call/off" label="roll.takeOffList" />}
          <LinkButton href="/roll-call" label="page.cancel" />
        </div>
      </form>
    </Page>
  );
}
