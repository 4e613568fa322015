/** @jsxImportSource hono/jsx */

import type { PropsWithChildren } from "hono/jsx";
import { decimalDegrees } from "../../common/format-position.ts";
import type { ExpectedCells } from "../../input/expected.ts";
import type { KeptList, Listed } from "../../log/roll-calls.ts";
import { type Expected, expectedBeacon, expectedHomer, isSameExpected } from "../../signals/expected.ts";
import { channelText } from "../../signals/sarsat/check/channels.ts";
import type { Status } from "../../station/status.ts";
import { type FormOutcome, Outcome, PinField, TextBox, TextField } from "../forms.tsx";
import { type Frame, Page } from "../frame/page.tsx";
import { GroupedId, LinkButton, Panel, Refreshing, Table } from "../parts.tsx";
import { PositionPreview, PREVIEW_ASSETS } from "../position-preview.tsx";
import { beaconPath, joined } from "../words.ts";
import { differenceWords, frequencyWords, labelOf, namePath } from "./words.ts";

export interface RollCallProps extends FormOutcome {
  frame: Frame;
  listed: Listed[];
  kept: KeptList[];
  /** What a form that was refused held. */
  typed: Record<string, string>;
}

function Post(
  props: PropsWithChildren<{ frame: Frame; action: string; id?: string; fields?: Record<string, string> }>,
) {
  const { frame, action, id = action, fields = {}, children } = props;
  return (
    <form class="buttons" method="post" action={`/roll-call/${action}`}>
      {Object.entries(fields).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <PinField frame={frame} id={`pin-${id}`} />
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
  if (rollCall.length === 0) return <p>Nothing is expected in this search. With a list, Status calls the roll.</p>;
  const rows = rollCall.map((call) => {
    const { frequency } = call.findings;
    return [
      <b>{call.beacon ? <a href={beaconPath(call.beacon.id)}>{labelOf(call)}</a> : labelOf(call)}</b>,
      <Identity {...call} />,
      joined(askedWords(call), differenceWords(call) || (frequency && frequencyWords(frequency, call.frequencyHz))),
      call.standing ? <a href="/expected">In Settings</a> : <a href={namePath(call.id)}>Change</a>,
    ];
  });
  return <Table head={["Name", "ID", "Expected", "Entry"]} rows={rows} />;
}

function heardOf({ signals: { beacons, homers, rollCall } }: Status): Expected[] {
  return [
    ...beacons.flatMap(({ id, category }) => (category === "system" || id.includes("-") ? [] : expectedBeacon(id))),
    ...homers.flatMap(({ channelHz }) => (channelHz === null ? [] : expectedHomer(channelHz))),
  ]
    .filter((heard) => !rollCall.some((call) => call.id && isSameExpected(call, heard)))
    .sort((a, b) => a.id.localeCompare(b.id));
}

function Kept({ frame, kept: { title, list }, at }: { frame: Frame; kept: KeptList; at: number }) {
  return (
    <details class="panel">
      <summary>{title}</summary>
      <p>{list.map(labelOf).join(", ")}</p>
      <Post frame={frame} action="use" id={`kept-${at}`} fields={{ title }}>
        <button type="submit">Add these to the list</button>
        <button type="submit" class="plain" formaction="/roll-call/forget">
          Forget this list
        </button>
      </Post>
    </details>
  );
}

export function RollCallPage(props: RollCallProps) {
  const { frame, listed, kept, typed } = props;
  const [heard, off] = [heardOf(frame.status), listed.filter(({ off }) => off)];
  const hasOwn = off.length < listed.length;
  return (
    <Page frame={frame} title="Roll call">
      <Outcome {...props} />
      <Refreshing id="listed" path="/roll-call">
        <Panel title="Expected in this search">
          <List {...props} />
          <p class="buttons">
            <LinkButton href="/" icon="waves">
              Call the roll
            </LinkButton>
            <LinkButton href="/roll-call/entry">Add one</LinkButton>
            {hasOwn && <LinkButton href="/roll-call/end">End the roll call</LinkButton>}
          </p>
        </Panel>
        {heard.length > 0 && (
          <Panel title="Heard, and not on the list">
            <Table
              head={["ID", "Entry"]}
              rows={heard.map((each) => [<Identity {...each} />, <a href={namePath(each.id)}>Name it</a>])}
            />
          </Panel>
        )}
        {off.length > 0 && (
          <Panel title="Taken off">
            <Table
              head={["Name", "ID", "Entry"]}
              rows={off.map((each) => [
                labelOf(each),
                <Identity {...each} />,
                <a href={namePath(each.id)}>Put it back</a>,
              ])}
            />
          </Panel>
        )}
      </Refreshing>
      <form class="panel" method="post" action="/roll-call" enctype="multipart/form-data">
        <TextBox
          name="list"
          label="Add several"
          rows={4}
          value={typed.list}
          help="A line each: a name, then a hex ID, an MMSI or a homer's megahertz, as in “Crew 1, 2E1C010002FFBFF”. A frequency and a place may follow. A table with the columns name and id will do too."
        />
        <div class="field not-on-case">
          <label for="file">Or a table from a file</label>
          <input id="file" name="file" type="file" />
        </div>
        <div class="buttons">
          <PinField frame={frame} />
          <button type="submit">Add to the list</button>
          <LinkButton href="/decode" icon="paste">
            From a centre's alert
          </LinkButton>
        </div>
      </form>
      {kept.map((each, at) => (
        <Kept frame={frame} kept={each} at={at} />
      ))}
      {hasOwn && (
        <Post frame={frame} action="keep">
          <TextField name="title" label="Keep this list for another search, as" value={typed.title} />
          <button type="submit">Keep</button>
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
  cells: ExpectedCells;
  isListed: boolean;
}

export function EntryPage({ frame, was, cells, isListed, ...outcome }: EntryProps) {
  return (
    <Page frame={frame} title={isListed ? "Change an entry" : "Add to the roll call"} {...PREVIEW_ASSETS}>
      <Outcome {...outcome} />
      <form class="panel" method="post" action="/roll-call/entry">
        <input type="hidden" name="was" value={was} />
        <div class="fields">
          <TextField name="name" label="Name" value={cells.name} help="As you would say it aloud." />
          <TextField name="id" label="ID" value={cells.id} help="A hex ID, an MMSI, or a homer's megahertz." />
          <TextField
            name="frequency"
            label="Frequency (MHz)"
            value={cells.frequency}
            help="Optional: the beacon's channel."
          />
          <div class="typed-position">
            <TextField
              name="position"
              label="Place"
              value={cells.position}
              help="Optional: a position that it sends from over 500 m away is a no-go."
            />
            <PositionPreview name="position" text={cells.position} here={frame.status.position} />
          </div>
        </div>
        <div class="buttons">
          <PinField frame={frame} />
          <button type="submit">Save</button>
          {isListed && (
            <button type="submit" class="plain" formaction="/roll-call/off">
              Take it off the list
            </button>
          )}
          <LinkButton href="/roll-call">Cancel</LinkButton>
        </div>
      </form>
    </Page>
  );
}
