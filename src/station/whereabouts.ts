import type { Position } from "../common/position.ts";
import { Subscribers } from "../common/subscribers.ts";
import type { LiveSettings } from "../settings/live-settings.ts";

export interface OwnPosition extends Position {
  source: "gps" | "typed" | "drill";
}

/** Where the station really is. */
export class Whereabouts {
  /** A GPS fix has come or gone. */
  readonly onChange = new Subscribers();
  private fix: Position | null = null;

  constructor(private readonly settings: LiveSettings) {}

  get position(): OwnPosition | null {
    const typed = this.settings.current.position;
    return this.fix ? { ...this.fix, source: "gps" } : typed && { ...typed, source: "typed" };
  }

  /** Null when the fix is lost. */
  takeFix(fix: Position | null): void {
    const cameOrWent = !fix !== !this.fix;
    this.fix = fix;
    if (cameOrWent) this.onChange.tell();
  }
}
