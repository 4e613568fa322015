import type { Coded } from "./coded.ts";
import { Subscribers } from "./subscribers.ts";

/** What the operator must know, by topic. */
export class Warnings {
  readonly onChange = new Subscribers();
  private readonly byTopic = new Map<string, Coded[]>();

  get lines(): Coded[] {
    return [...this.byTopic.values()].flat();
  }

  /** Shows a line or several on every screen, in place of the last on that topic. Null takes them down. */
  set(topic: string, facts: Coded | Coded[] | null): void {
    const lines = [facts ?? []].flat();
    if (Bun.deepEquals(lines, this.byTopic.get(topic) ?? [])) return;
    this.byTopic.set(topic, lines);
    this.onChange.tell();
  }
}
