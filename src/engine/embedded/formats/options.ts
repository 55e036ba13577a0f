import { findZone, type Zone } from "../../../types/zone.js";
import { refuse } from "../expressions/failures.js";

/** The options of a reader, a writer or a function. Names ignore case, and it remembers which were asked for. */
export class Options {
  private readonly given = new Map<string, { name: string; value: string }>();
  private readonly asked = new Set<string>();

  constructor(entries: Iterable<readonly [string, string]>) {
    for (const [name, value] of entries) {
      const earlier = this.given.get(name.toLowerCase());
      if (earlier && earlier.value !== value) refuse(`the option ${name}, given twice,`);
      this.given.set(name.toLowerCase(), { name, value });
    }
  }

  /** The value of the first of these names that is set. */
  text(...names: string[]): string | undefined {
    for (const name of names) this.asked.add(name.toLowerCase());
    return names.map((name) => this.given.get(name.toLowerCase())?.value).find((value) => value !== undefined);
  }

  flag(name: string, usual = false): boolean {
    const word = this.text(name)?.toLowerCase() ?? String(usual);
    return word === "true" || (word !== "false" && this.refuseValue(name));
  }

  /** One character, or the empty string for none. */
  character(name: string, usual: string): string {
    const value = this.text(name) ?? usual;
    if (value.length > 1) this.refuseValue(name);
    return value === "\0" ? "" : value;
  }

  zone(usual: Zone): Zone {
    const id = this.text("timeZone");
    return id === undefined ? usual : (findZone(id) ?? this.refuseValue("timeZone"));
  }

  /** For an option that is understood only while it changes nothing. */
  allowOnly(name: string, harmless?: RegExp): void {
    const value = this.text(name);
    if (value !== undefined && !harmless?.test(value)) this.refuseValue(name);
  }

  refuseValue(name: string): never {
    return refuse(`the option ${name} = '${this.text(name)}'`);
  }

  refuseUnasked(): void {
    for (const [key, { name }] of this.given) if (!this.asked.has(key)) refuse(`the option ${name}`);
  }
}
