import { foldName } from "../../../table/heading.js";
import { arrayOf, type DataType, INT, isNumeric, mapOf, STRING, structOf } from "../../../types/data-types.js";
import { isTime } from "../../scenarios/values.js";
import { typeByName } from "../names.js";

/** How much a use says of a type. Spark casts freely, so text may well be a date and an int may be added to a double. */
export const STRENGTH = { hint: 1, use: 2, fraction: 3, stated: 4 };

/** Where two uses are as strong, the later of these types suits both. */
const WIDTH = ["string", "int", "bigint", "decimal", "double", "date", "timestamp"];

/** What is known of a type so far. Values that are compared with each other share one. */
export class Slot {
  #same: Slot | undefined;
  #type: DataType | undefined;
  #strength = 0;
  #names: string[] = [];
  #shape: "array" | "map" | "struct" | undefined;
  /** An array's element, a map's key and value, or a struct's fields. */
  #parts = new Map<string, { readonly name: string; readonly slot: Slot }>();

  constructor(name?: string) {
    if (name) this.#names.push(name);
  }

  static of(type: DataType, strength = STRENGTH.stated): Slot {
    return new Slot().suggest(type, strength);
  }

  get #root(): Slot {
    return this.#same ? this.#same.#root : this;
  }

  get shape(): string | undefined {
    return this.#root.#shape;
  }

  suggest(type: DataType, strength = STRENGTH.use): this {
    const root = this.#root;
    if (type.kind === "array") root.element.suggest(type.element, strength);
    else if (type.kind === "struct")
      for (const field of type.fields) root.field(field.name).suggest(field.type, strength);
    else if (type.kind === "map") {
      root.part("map", "key").suggest(type.key, strength);
      root.part("map", "value").suggest(type.value, strength);
    } else if (type.kind !== "void") {
      const isWider = WIDTH.indexOf(type.kind) > WIDTH.indexOf(root.#type?.kind ?? "");
      if (strength > root.#strength || (strength === root.#strength && isWider))
        [root.#type, root.#strength] = [type, strength];
    }
    return this;
  }

  part(shape: "array" | "map" | "struct", name: string): Slot {
    const root = this.#root;
    root.#shape ??= shape;
    if (root.#shape !== shape) return new Slot();
    const part = root.#parts.get(foldName(name)) ?? { name, slot: new Slot(shape === "struct" ? name : undefined) };
    root.#parts.set(foldName(name), part);
    return part.slot;
  }

  get element(): Slot {
    return this.part("array", "element");
  }

  /** A dot or a key in brackets, which reaches into a map and through an array as well. */
  field(name: string): Slot {
    if (this.shape === "map") return this.part("map", "value");
    if (this.shape !== "array") return this.part("struct", name);
    const array = new Slot();
    array.element.join(this.element.field(name));
    return array;
  }

  join(other: Slot): this {
    const [a, b] = [this.#root, other.#root];
    if (a === b) return this;
    b.#same = a;
    a.#names.push(...b.#names);
    if (b.#type) a.suggest(b.#type, b.#strength);
    if (b.#shape) for (const { name, slot } of b.#parts.values()) a.part(b.#shape, name).join(slot);
    return this;
  }

  /** `basis` says what the type rests on. */
  settle(depth = 0): { type: DataType; basis: "use" | "name" | "nothing" } {
    const root = this.#root;
    const inner = (slot: Slot): DataType => (depth > 8 ? STRING : slot.settle(depth + 1).type);
    if (root.#shape === "array") return { type: arrayOf(inner(root.element)), basis: "use" };
    if (root.#shape === "map")
      return { type: mapOf(inner(root.part("map", "key")), inner(root.part("map", "value"))), basis: "use" };
    if (root.#shape === "struct")
      return {
        type: structOf([...root.#parts.values()].map(({ name, slot }) => ({ name, type: inner(slot) }))),
        basis: "use",
      };
    const [used, named] = [root.#type, root.#names.map(typeByName).find(Boolean)];
    if (used === undefined) return named ? { type: named, basis: "name" } : { type: STRING, basis: "nothing" };
    if (named === undefined || root.#strength === STRENGTH.stated) return { type: used, basis: "use" };
    // A use says "a number" or "a time", and the name says which kind.
    const refines = isNumeric(used) ? isNumeric(named) && named !== INT : used.kind === "date" && isTime(named);
    const overrules = root.#strength === STRENGTH.hint && isTime(named);
    return { type: refines || overrules ? named : used, basis: "use" };
  }
}
