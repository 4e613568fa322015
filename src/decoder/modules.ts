import { ais } from "./ais/module.ts";
import { fgb } from "./fgb/module.ts";
import { homer } from "./homer/module.ts";
import { sgb } from "./sgb/module.ts";
import type { SignalModules } from "./signal-module.ts";

export const MODULES: SignalModules = { fgb, homer, sgb, ais };
