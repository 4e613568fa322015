import type { Document, Element } from "@xmldom/xmldom";
import { UserError } from "./errors.ts";

export type { Element };

const MOST_TAGS = 50_000;
const DTD = "it has a DTD (<!DOCTYPE), which is refused. It may be a web page: save the XML itself.";
// These lose nothing: a bare ampersand or an unknown entity stays as it was written.
const HARMLESS = /^entity|^Unicode replacement|^Extra content at the end|^Unexpected content outside/i;

/** It fetches nothing and expands no entity of the document's own. An error's message follows "Cannot read X:". */
export function parseXml(text: string): Document {
  // A browser's note or a teleprinter heading may come first. Its lines stay, to keep the numbers in errors true.
  const source = text.replace(/^[^<]+/, (lead) => lead.replace(/[^\n]/g, "")).replace(/^(\n*)<\?xml\s[^>]*>/, "$1");
  if (!text.includes("<")) throw new UserError(text.trim() ? "it is not XML." : "it is empty.");
  if (source.split("<", MOST_TAGS + 2).length > MOST_TAGS + 1) {
    throw new UserError(`it is over the limit of ${MOST_TAGS} tags.`);
  }
  // Loaded only now, since most runs read no XML.
  const { DOMParser } = require("@xmldom/xmldom") as typeof import("@xmldom/xmldom");
  let fault = "";
  const parser = new DOMParser({
    onError(_, message, { locator }) {
      if (HARMLESS.test(message)) return;
      fault ||= `near line ${locator?.lineNumber || 1}: ${message.slice(0, 100).replace(/\p{C}+/gu, " ")}`;
      throw new Error(fault);
    },
  });
  let document: Document;
  try {
    document = parser.parseFromString(source, "text/xml");
  } catch {
    throw new UserError(/<!DOCTYPE/i.test(source) ? DTD : `its XML is broken or cut short, ${fault}.`);
  }
  if (document.doctype) throw new UserError(DTD);
  return document;
}

/** By name, whatever their prefix. */
export function childrenNamed(parent: Element, name: string): Element[] {
  return [...parent.childNodes].filter((child): child is Element => child.localName === name);
}
