import { Command } from "commander";
import { type BulletinState, currentInfo, endsNothing, isInArea, stateOf } from "../bulletins/standing.ts";
import { bulletinFacts, infoFacts, kindOf, type Labelled, stateWords } from "../bulletins/words.ts";
import type { Code } from "../common/coded.ts";
import { mistakesIn, orRefusal, UserError } from "../common/errors.ts";
import type { Position } from "../common/position.ts";
import { readPosition } from "../input/position.ts";
import { Log } from "../log/log.ts";
import { Logbook } from "../log/logbook.ts";
import { type Bulletin, headlineOf, inBrief, infoFor } from "../signals/cubesat/bulletin/bulletin.ts";
import { readCap } from "../signals/cubesat/bulletin/read-cap.ts";
import { fromFile } from "../signals/cubesat/events.ts";
import { recordingClock } from "../station/clock/clock.ts";
import { refuseDrillLog } from "../station/open-log.ts";
import { errorWords, publicJson, say } from "../words/say.ts";
import { complain, dbOption, jsonOption, note, print, warn } from "./options.ts";
import { placeOf, readBulletinFile } from "./read-input.ts";
import { parseStart } from "./scan-options.ts";

interface BulletinFlags {
  position?: string;
  language?: string;
  at?: number;
  db?: string;
  json?: boolean;
}

interface Reader {
  position: Position | null;
  languages: string[];
  nowUtcMs: number;
}

function languagesOf({ language }: BulletinFlags): string[] {
  const { LANGUAGE, LC_ALL, LC_MESSAGES, LANG } = process.env;
  return (language ?? (LANGUAGE || LC_ALL || LC_MESSAGES || LANG || ""))
    .split(/[\s,:]+/)
    .map((each) => each.split(/[.@]/)[0]);
}

/** A file that cannot be read is reported, and the others still count. */
function readFiles(paths: string[]): { file: string; bulletin: Bulletin }[] {
  return paths.flatMap((file) => {
    const bytes = orRefusal(() => readBulletinFile(file));
    const read = bytes instanceof UserError ? bytes : orRefusal(() => mistakesIn(placeOf(file), () => readCap(bytes)));
    if (!(read instanceof UserError)) return read.map((bulletin) => ({ file, bulletin }));
    complain(errorWords(read));
    return [];
  });
}

function areaWords(inArea: boolean | null): string {
  return inArea === null ? say("bulletin.inArea", { inArea: "" }) : `It is ${inArea ? "inside" : "outside"} its area`;
}

const labelled = (facts: Labelled): Record<string, string | null> =>
  Object.fromEntries(Object.entries(facts).map(([code, text]) => [say({ coded: code as Code }), text]));

function words(bulletin: Bulletin, state: BulletinState, { position, languages, nowUtcMs }: Reader): string {
  const current = currentInfo(bulletin, nowUtcMs);
  const facts = (named: Record<string, string | null>): string[] =>
    Object.entries(named).flatMap(([name, text]) =>
      text ? `  ${name.padEnd(12)} ${text.replace(/\n[ \t]*/g, `\n${" ".repeat(15)}`)}` : [],
    );
  return [
    inBrief(headlineOf(current, languages) ?? bulletin.identifier ?? "", 400),
    ...facts({
      State: [stateWords(state, current, nowUtcMs), bulletin.status !== "Actual" && kindOf(bulletin), "unauthenticated"]
        .filter(Boolean)
        .join(", "),
      Position: position && current.length > 0 ? areaWords(isInArea(current, position)) : null,
      Caution: bulletin.cautions.map((each) => say(each)).join("\n"),
    }),
    ...infoFor(current, languages).flatMap((info, index) =>
      facts({
        Also: index > 0 ? headlineOf([info]) : null,
        Instruction: info.instruction,
        Description: info.description,
        ...labelled(infoFacts(info)),
      }),
    ),
    ...facts({
      ...labelled(bulletinFacts(bulletin)),
      Languages: [...new Set(current.map(({ language }) => language))].join(", "),
    }),
    "",
  ].join("\n");
}

function keys(bulletin: Bulletin, { position, languages, nowUtcMs }: Reader): object {
  const current = currentInfo(bulletin, nowUtcMs);
  const language = infoFor(current, languages)[0]?.language ?? null;
  return { ...bulletin, headline: headlineOf(current, languages), language, inArea: isInArea(current, position) };
}

function writeLog(path: string, bulletins: Bulletin[]): void {
  using log = new Log(path, "write");
  refuseDrillLog(log);
  const logbook = new Logbook({ log, clock: recordingClock(Date.now()) });
  for (const bulletin of bulletins) logbook.accept(fromFile(bulletin));
}

async function bulletin(paths: string[], flags: BulletinFlags): Promise<void> {
  const typed = flags.position === undefined ? null : readPosition(flags.position);
  if (typed?.note) warn(typed.note);
  const reader = { position: typed?.position ?? null, languages: languagesOf(flags), nowUtcMs: flags.at ?? Date.now() };
  const read = readFiles(paths);
  const all = read.map((each) => each.bulletin);
  if (flags.db !== undefined) writeLog(flags.db, all);
  for (const { file, bulletin } of read) {
    const state = stateOf(bulletin, all, reader.nowUtcMs);
    if (endsNothing(bulletin, all)) note(`safet: ${file}: this cancellation ends no bulletin among these files.`);
    const text = flags.json
      ? publicJson({ type: "bulletin", ...keys(bulletin, reader), state, file })
      : words(bulletin, state, reader);
    await print(`${text}\n`);
  }
}

export const command = new Command("bulletin")
  .description("read public alerts in CAP, with their updates and cancellations")
  .argument("<file...>", "CAP 1.1 or 1.2, up to 1 MiB each; - is standard input")
  .option("--position <place>", 'say whether each area holds this place, such as "51.4, -1.8"')
  .option("--language <list>", "the languages to prefer, such as fr,de (default: the system's, then English)")
  .option("--at <time>", "judge expiry at this UTC time (default: now)", parseStart)
  .addOption(jsonOption())
  .addOption(dbOption("also write them to this log"))
  .action(bulletin);
