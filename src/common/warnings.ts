import { Subscribers } from "./subscribers.ts";

/** What the operator must know, by topic. */
export class Warnings {
  readonly onChange = new Subscribers();
  private readonly byTopic = new Map<string, string[]>();

  get lines(): string[] {
    return [...this.byTopic.values()].flat();
  }

  /** Shows a line or several on every screen, in place of the last on that topic. Null takes them down. */
  set(topic: string, text: string | string[] | null): void {
    const lines = [text ?? []].flat();
    if (Bun.deepEquals(lines, this.byTopic.get(topic) ?? [])) return;
    this.byTopic.set(topic, lines);
    this.onChange.tell();
  }
}
