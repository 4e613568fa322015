import { Log } from "./log.ts";

export function examineLog(path: string): number {
  const log = new Log(path, "read");
  try {
    return log.count({});
  } finally {
    log.close();
  }
}
