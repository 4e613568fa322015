import type { Document, Element } from "@xmldom/xmldom";
import { type Coded, coded } from "./coded.ts";
import { faultOf, UserError } from "./errors.ts";

export type { Element };

const MOST_TAGS = 50_000;
// These lose nothing: a bare ampersand or an unknown entity stays as it was written.
const HARMLESS = /^entity|^Unicode replacement|^Extra content at the end|^Unexpected content outside/i;

/** It fetches nothing and expands no entity of the document's own. Its faults follow "Cannot read X:". */
export function parseXml(text: string): Document {
  // A browser's note or a teleprinter heading may come first. Its lines stay, to keep the numbers in errors true.
  const source = text.replace(/^[^<]+/, (lead) => lead.replace(/[^\n]/g, "")).replace(/^(\n*)<\?xml\s[^>]*>/, "$1");
  if (!text.includes("<")) throw new UserError(text.trim() ? "xml.none" : "xml.empty");
  if (source.split("<", MOST_TAGS + 2).length > MOST_TAGS + 1) throw new UserError("xml.tooLarge", { most: MOST_TAGS });
  // Loaded only now, since most runs read no XML.
  const { DOMParser } = require("@xmldom/xmldom") as typeof import("@xmldom/xmldom");
  let fault: Coded | undefined;
  const parser = new DOMParser({
    onError(_, message, { locator }) {
      if (HARMLESS.test(message)) return;
      fault ??= coded("xml.broken", {
        line: locator?.lineNumber || 1,
        cause: message.slice(0, 100).replace(/\p{C}+/gu, " "),
      });
      throw new Error(message);
    },
  });
  let document: Document;
  try {
    document = parser.parseFromString(source, "text/xml");
  } catch (error) {
    throw new UserError(/<!DOCTYPE/i.test(source) ? coded("xml.dtd") : (fault ?? faultOf(error)));
  }
  if (document.doctype) throw new UserError("xml.dtd");
  return document;
}

/** By name, whatever their prefix. */
export function childrenNamed(parent: Element, name: string): Element[] {
  return [...parent.childNodes].filter((child): child is Element => child.localName === name);
}
