import { createHash } from "node:crypto";

/** Seeded choices. */
export class Dice {
  readonly #seed: string;
  #block = Buffer.alloc(0);
  #rolls = 0;

  constructor(seed: string) {
    this.#seed = seed;
  }

  /** A whole number from 0 up to, but not including, `count`. */
  below(count: number): number {
    const offset = (this.#rolls++ % 8) * 4;
    if (offset === 0) this.#block = createHash("sha256").update(`${this.#seed} ${this.#rolls}`).digest();
    return this.#block.readUInt32LE(offset) % count;
  }

  chance(share: number): boolean {
    return this.below(1000) < share * 1000;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  /** Runs one of the makers. */
  either<T>(...makers: (() => T)[]): T {
    return this.pick(makers)();
  }

  /** The text with this chance, and nothing otherwise. */
  maybe(share: number, make: () => string): string {
    return this.chance(share) ? make() : "";
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i));
  }
}
