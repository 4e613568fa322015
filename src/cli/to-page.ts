import type { ScanNews } from "../server/recordings/upload-scan.ts";

/** Null unless the recordings page has started this scan. It takes facts, one JSON object a line, and words them itself. */
export const toPage = process.env.SAFET_SCAN_FOR_PAGE
  ? (news: ScanNews): void => void process.stdout.write(`${JSON.stringify(news)}\n`)
  : null;
