export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Drops what XML 1.0 cannot hold even when escaped. */
export function escapeXml(text: string): string {
  return Bun.escapeHTML(text.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ""));
}

/** An element that holds text; nothing at all for null. */
export function element(name: string, value: string | number | null): string {
  return value === null ? "" : `<${name}>${escapeXml(String(value))}</${name}>`;
}
