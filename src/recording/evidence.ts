import type { Container, Facts } from "./facts.ts";

export interface Finding<Value> {
  value: Value;
  /** For the user: "the name". */
  origin: string;
}

/** Answers each question from the flags, else the header or sidecar, else the name. */
export class Evidence {
  private readonly sources: [string, Facts][];

  constructor(
    readonly flags: Facts,
    container: Container,
    readonly named: Facts,
  ) {
    this.sources = [
      ["the flags", flags],
      [container.origin, container.facts],
      ["the name", named],
    ];
  }

  find<Key extends keyof Facts>(key: Key): Finding<Exclude<Facts[Key], undefined>> | undefined {
    const found = this.sources.find(([, facts]) => facts[key] !== undefined);
    return found && { origin: found[0], value: found[1][key] as Exclude<Facts[Key], undefined> };
  }
}
