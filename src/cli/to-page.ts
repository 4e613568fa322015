import type { ScanNews } from "../server/recordings/upload-scan.ts";
import type { Drafted } from "../station/backup/restore.ts";

/** Null unless a page has started this command. It takes facts, one JSON object a line, and words them itself. */
export const toPage = process.env.SAFET_SCAN_FOR_PAGE
  ? (news: ScanNews | { drafted: Drafted }): void => void process.stdout.write(`${JSON.stringify(news)}\n`)
  : null;
