import { Subscribers } from "../common/subscribers.ts";
import type { Settings } from "./settings.ts";

/** The settings that are at work now. */
export class LiveSettings {
  readonly onChange = new Subscribers<Settings>();

  constructor(public current: Settings) {}

  /** It saves nothing. */
  apply(settings: Settings): void {
    this.current = settings;
    this.onChange.tell(settings);
  }
}
