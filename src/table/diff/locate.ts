import { type DataType, isNested, quoteNameIfNeeded } from "../../types/data-types.js";
import type { Value } from "../../types/values.js";
import type { Zone } from "../../types/zone.js";
import { cellText } from "../cell-text.js";
import { comparerFor, type Leeway } from "../match/comparer.js";
import { matchValues } from "../match/match.js";
import type { Place } from "./diff.js";

/** A part of a value. Undefined stands for one that is not there. */
type Part = Value | undefined;

interface Step {
  readonly name: string;
  readonly type: DataType;
  readonly leeway: Leeway;
  readonly parts: readonly [expected: Part, actual: Part];
}

/**
 * The first part of two unequal nested values that really differs. Their texts may differ sooner, where a tolerance
 * or the order of a map forgives it.
 */
export function locate(expected: Value, actual: Value, type: DataType, leeway: Leeway, zone: Zone): Place | undefined {
  let path = "";
  let step: Step = { name: "", type, leeway, parts: [expected, actual] };
  for (let next = stepInto(step, zone); next; next = stepInto(step, zone)) {
    step = next;
    path += step.name;
  }
  const text = (part: Part): string => (part === undefined ? "(none)" : cellText(part, step.type, zone));
  return path === "" ? undefined : { path, expected: text(step.parts[0]), actual: text(step.parts[1]) };
}

function stepInto({ type, leeway, parts: [expected, actual] }: Step, zone: Zone): Step | undefined {
  if (!isNested(type) || !Array.isArray(expected) || !Array.isArray(actual)) return undefined;
  if (type.kind === "struct") {
    return type.fields
      .map((field, at) => step(`.${quoteNameIfNeeded(field.name)}`, field.type, leeway, expected[at], actual[at]))
      .find(differs);
  }
  if (type.kind === "map") {
    const keys = (entries: Value[][]) => entries.map(([key = null]) => key);
    const entry = (key: Value, wanted: Part, found: Part) =>
      step(`[${cellText(key, type.key, zone)}]`, type.value, leeway, wanted, found);
    const partners = matchValues(keys(expected), keys(actual), comparerFor(type.key, {}));
    const extra = actual[firstUnpaired(partners, actual.length)];
    const listed = partners.map((partner, at) => entry(expected[at][0], expected[at][1], actual[partner]?.[1]));
    return listed.find(differs) ?? (extra && entry(extra[0], undefined, extra[1]));
  }
  const inner = { within: leeway.within };
  if (!leeway.anyOrder) {
    const longer = expected.length > actual.length ? expected : actual;
    return longer.map((_, at) => step(`[${at}]`, type.element, inner, expected[at], actual[at])).find(differs);
  }
  const partners = matchValues(expected, actual, comparerFor(type.element, inner));
  const [missing, extra] = [partners.indexOf(-1), firstUnpaired(partners, actual.length)];
  return step(`[${missing < 0 ? extra : missing}]`, type.element, inner, expected[missing], actual[extra]);
}

const step = (name: string, type: DataType, leeway: Leeway, ...parts: [Part, Part]): Step => ({
  name,
  type,
  leeway,
  parts,
});

const differs = ({ type, leeway, parts: [expected, actual] }: Step): boolean =>
  expected === undefined || actual === undefined || !comparerFor(type, leeway).equal(expected, actual);

function firstUnpaired(partners: readonly number[], count: number): number {
  const paired = new Set(partners);
  return [...Array(count).keys()].findIndex((at) => !paired.has(at));
}
