import { sharedPath } from "./needs.ts";

function xmllint(xml, ...args) {
  const { stdout, stderr } = Bun.spawnSync(["xmllint", "--nonet", ...args, "-"], { stdin: Buffer.from(xml) });
  return `${stdout}${stderr}`.trim();
}

/** "- validates", or xmllint's complaints. */
export const validate = (xml, schema) => xmllint(xml, "--noout", "--schema", sharedPath(`schemas/${schema}`));

/** The text of the first element, or attribute, of that name. */
export const textOf = (xml, name) =>
  xmllint(xml, "--xpath", name.startsWith("@") ? `string(//${name})` : `string(//*[local-name()="${name}"])`);

export const countOf = (xml, name) => Number(xmllint(xml, "--xpath", `count(//*[local-name()="${name}"])`));
