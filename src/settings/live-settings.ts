import { Subscribers } from "../common/subscribers.ts";
import type { Settings } from "./settings.ts";

/** The settings that are at work now. */
export class LiveSettings {
  readonly onChange = new Subscribers<Settings>();

  constructor(private settings: Settings) {}

  get current(): Settings {
    return this.settings;
  }

  /** It saves nothing. */
  apply(settings: Settings): void {
    this.settings = settings;
    this.onChange.tell(settings);
  }
}
