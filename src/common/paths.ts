import { homedir } from "node:os";
import { join } from "node:path";

export function defaultLogPath(): string {
  return join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "safet", "log.db");
}

export function defaultSettingsPath(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "safet", "safet.toml");
}
