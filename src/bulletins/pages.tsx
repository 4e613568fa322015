import { headlineOf, type Info, inBrief, infoFor } from "../signals/cubesat/bulletin/bulletin.ts";
import { MAX_CAP_BYTES } from "../signals/cubesat/bulletin/read-cap.ts";
import { EventTime } from "../views/event-table.tsx";
import { FileButton, Said, TextBox } from "../views/forms.tsx";
import { Page, useFrame } from "../views/frame/page.tsx";
import { Button, Caution, Facts, LinkButton, Refreshing } from "../views/parts.tsx";
import { joined } from "../words/format.ts";
import { say, sayAround } from "../words/say.ts";
import type { Posted } from "./board.ts";
import { currentInfo, isInArea } from "./standing.ts";
import { bulletinFacts, infoFacts, type Reader, stateWords, unrealWords } from "./words.ts";

const LANGUAGE_TAG = /^[a-z]{2,3}(-[a-z\d]{2,8}){0,3}$/i;

function Prose({ info, text }: { info: Info; text: string | null }) {
  const language = LANGUAGE_TAG.test(info.language) ? info.language : undefined;
  return text ? (
    <p class="prose" lang={language} dir="auto">
      {text}
    </p>
  ) : null;
}

function Body({ posted: { key, event, state }, languages, nowUtcMs }: Reader & { posted: Posted }) {
  const current = currentInfo(event, nowUtcMs);
  const shown = infoFor(current, languages);
  const others = new Set(current.map(({ language }) => language).filter((each) => each !== shown[0].language));
  const hasShapes = current.some(({ areas }) => areas.some(({ polygons, circles }) => polygons[0] ?? circles[0]));
  const arrival = say("bulletin.via", { via: event.via });
  return (
    <>
      {event.cautions.length > 0 && (
        <p>
          <Caution words={event.cautions.map((each) => say(each)).join(" ")} />
        </p>
      )}
      {shown.map((info, index) => (
        <>
          {index > 0 && <h3 dir="auto">{headlineOf([info]) ?? say("bulletin.also")}</h3>}
          <Prose info={info} text={info.instruction} />
          <Prose info={info} text={info.description} />
          <Facts facts={infoFacts(info)} />
        </>
      ))}
      <Facts
        facts={{
          ...bulletinFacts(event),
          "beacon.received": (
            <>
              <EventTime event={event} />{" "}
              {joined(arrival, event.station && say("bulletin.viaStation", { station: event.station }))}
            </>
          ),
        }}
      />
      <p class="buttons">
        {state === "in force" && hasShapes && (
          <LinkButton href={`/map?bulletin=${key}`} icon="map" label="bulletin.onMap" />
        )}
        {[...others].map((language) => (
          <LinkButton href={`/bulletins?${new URLSearchParams({ language, open: key })}#b${key}`}>
            {inBrief(language, 20)}
          </LinkButton>
        ))}
      </p>
    </>
  );
}

function Entry({ posted, open, ...reader }: Reader & { posted: Posted; open: boolean }) {
  const { key, event, state } = posted;
  const { position } = useFrame().status;
  const current = currentInfo(event, reader.nowUtcMs);
  const inArea = isInArea(current, position);
  const place = event.format === "text" ? say("bulletin.noArea") : say("bulletin.inArea", { inArea: String(inArea) });
  return (
    <details class="panel bulletin" id={`b${key}`} data-state={state} open={open}>
      <summary>
        <small>
          <Caution words={joined(unrealWords(event), posted.endsNothing && say("bulletin.endsNothing"))} />{" "}
          {joined(stateWords(state, current, reader.nowUtcMs), say("bulletin.unauthenticated"))}
        </small>{" "}
        <b dir="auto">{inBrief(headlineOf(current, reader.languages) ?? event.identifier ?? "", 400)}</b>{" "}
        {state === "in force" && position && <span class={inArea ? "inside" : undefined}>{place}</span>}
      </summary>
      <div class="stack">
        <Body posted={posted} {...reader} />
      </div>
    </details>
  );
}

function AddForm() {
  return (
    <form
      id="add"
      class="panel"
      method="post"
      action="/bulletins"
      data-most={MAX_CAP_BYTES}
      data-too-large={say("cap.tooLarge")}
    >
      <h2>{say("bulletins.add")}</h2>
      <TextBox name="text" label="bulletins.paste" rows={3} help="bulletins.pasteHelp" />
      <div class="buttons">
        <Button label="bulletins.addText" />
        <FileButton id="cap-files" icon="record" label="bulletins.addFiles" />
      </div>
      <Said />
    </form>
  );
}

/** `open` is the key of one to unfold. `path` fetches this page again. */
export function BulletinsPage(props: Reader & { list: Posted[]; open?: string; path: string }) {
  const { list, open, path, ...reader } = props;
  const { nowUtcMs } = reader;
  const rank = ({ event }: Posted): number =>
    [true, null, false].indexOf(isInArea(currentInfo(event, nowUtcMs), useFrame().status.position)) +
    (event.status === "Actual" || event.format === "text" ? 0 : 3);
  const inForce = list.filter(({ state }) => state === "in force");
  const ranked = inForce.map((posted) => ({ posted, rank: rank(posted) })).sort((a, b) => a.rank - b.rank);
  const past = list.filter(({ state }) => state !== "in force");
  const entry = (posted: Posted) => <Entry posted={posted} open={posted.key === open} {...reader} />;
  return (
    <Page title={say("bulletins.title")} styles={["bulletins.css"]} scripts={["bulletins.js"]}>
      <p class="help">{say("bulletins.help")}</p>
      {/* Time and the case's position change how they stand, with nothing logged. */}
      <Refreshing id="bulletins" path={path} on="revised from:body, every 20s">
        {inForce.length === 0 && <p class="panel">{say("bulletins.none")}</p>}
        {inForce.length > 0 && nowUtcMs === null && (
          <p>
            <Caution words={say("bulletins.noTime")} />
          </p>
        )}
        {inForce.length > 0 && !useFrame().status.position && (
          <p>{sayAround("bulletins.unplaced", { place: <a href="/position">{say("passes.place")}</a> })}</p>
        )}
        {ranked.map(({ posted }) => entry(posted))}
        {past.length > 0 && <h2>{say("bulletins.past")}</h2>}
        {past.map(entry)}
      </Refreshing>
      <AddForm />
    </Page>
  );
}
