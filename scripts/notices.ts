// Rewrites the part of NOTICES.md that lists npm packages, from their own licence files. `--check` only compares.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { packages } from "../package-lock.json";

const HEADING = "## npm packages\n";
// Bun has its own entry above the list, and type declarations and their checker are not embedded.
const NOT_LISTED = /^node_modules\/(bun|typescript|undici-types|@types\/.*)$/;
const COPYRIGHT = /^[ \t*]*(?:Copyright (?!notice|holder)|\(c\) \d).*$/gm;

const groups = new Map<string, { text: string; holders: string[] }>();
for (const [folder, entry] of Object.entries(packages)) {
  if (folder === "" || "dev" in entry || "optional" in entry || NOT_LISTED.test(folder)) continue;
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  // A package that ships no licence file names its terms in its manifest.
  const { license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const named = `Copyright ${author?.name ?? author}\n\nUnder the ${license} licence, whose terms are printed in this file.`;
  const whole = file ? readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r", "") : named;
  const text = whole
    .replace(COPYRIGHT, "")
    .replace(/[ \t]+$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  // Packages whose terms differ only in title and layout share one copy of them.
  const terms = text
    .slice(Math.max(0, text.search(/Permission|Redistribution/)))
    .toLowerCase()
    .replace(/\W/g, "");
  const group = groups.get(terms) ?? { text, holders: [] };
  const holders = whole.match(COPYRIGHT)?.map((line) => line.replace(/\s+/g, " ").trim()) ?? [];
  group.holders.push([folder.split("node_modules/").at(-1), ...holders].join(": "));
  groups.set(terms, group);
}

const current = readFileSync("NOTICES.md", "utf8");
const blocks = [...groups.values()].map(
  ({ holders, text }) => `\`\`\`text\n${holders.join("\n")}\n\n${text}\n\`\`\`\n`,
);
const wanted = [current.slice(0, current.indexOf(HEADING)) + HEADING, ...blocks].join("\n");
if (!process.argv.includes("--check")) writeFileSync("NOTICES.md", wanted);
else if (wanted !== current) throw new Error('NOTICES.md is out of date. Run "npx bun scripts/notices.ts".');
