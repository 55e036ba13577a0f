import { arrayOf, BOOLEAN, type DataType, INT } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { lazy, neverConstant, strict } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, checkOrderable } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call, ScalarFunction } from "../definition.js";
import { sameShape } from "../operators/comparison.js";
import { type Apply, collectionAt, higherOrder, lambdaAt, predicateAt } from "./lambdas.js";
import { elementOf, type List, mismatch } from "./operands.js";

/** How Spark spells any lambda's parameter in a column's name. */
const X = "namedlambdavariable()";
const DEFAULT_ORDER = `(IF(((${X} IS NULL) AND (${X} IS NULL)), 0, (IF((${X} IS NULL), 1, (IF((${X} IS NULL), -1, (IF((${X} < ${X}), -1, (IF((${X} > ${X}), 1, 0))))))))))`;

/** Below this length Java and JavaScript make the same comparisons, so even an inconsistent comparator sorts alike. */
const SHORT_SORT = 32;

function firstArray(call: Call, least: number, most = least): Expr<List> {
  checkArity(call, least, most);
  return collectionAt(call, 0, p.array);
}

/** An element, and its index if the lambda has a second parameter. */
const elementAndIndex = (call: Call, array: Expr): DataType[] => [
  elementOf(array),
  ...(call.lambdaArity(1) === 2 ? [INT] : []),
];

function quantifier(name: string, decisive: boolean): ScalarFunction {
  const decide = (test: Apply, items: List): Value => {
    let result: Value = !decisive;
    for (const item of items) {
      const answer = test(item);
      if (answer === decisive) return decisive;
      if (answer === null) result = null;
    }
    return result;
  };
  return {
    kind: "scalar",
    names: [name],
    examples: [
      `${name}(array(1, 2), x -> x > 1)`,
      `${name}(array(1, NULL), x -> x = 1)`,
      `${name}(array(0, NULL), x -> x = 1)`,
    ],
    resolve(call) {
      const array = firstArray(call, 2);
      return higherOrder(BOOLEAN, [array], predicateAt(call, 1, [elementOf(array)]), decide);
    },
  };
}

function sortBy(apply: Apply, items: List): List {
  const compare = (a: Value, b: Value): number => {
    const order = apply(a, b);
    if (order === null && (a === null || b === null)) refuse("a comparator that gives null for a null");
    return Math.sign(Number(order ?? raise("COMPARATOR_RETURNS_NULL", "The comparator of array_sort gave null.")));
  };
  const sorted = items.toSorted(compare);
  const inOrder = (item: Value, i: number): boolean => {
    const before = sorted[i - 1];
    if (before === undefined || compareValues(before, item) === 0) return true;
    return compare(before, item) <= 0 && compare(before, item) === -compare(item, before);
  };
  return sorted.length < SHORT_SORT || sorted.every(inOrder) ? sorted : refuse("a comparator that contradicts itself");
}

function arraySort(call: Call): Expr {
  const array = firstArray(call, 1, 2);
  const element = elementOf(array);
  if (call.args.length === 1) {
    checkOrderable(call, element);
    const nullsLast = (a: Value, b: Value): number =>
      a === null || b === null ? compareValues(b, a) : compareValues(a, b);
    return neverConstant(strict(array.type, [array], (items) => items.toSorted(nullsLast)));
  }
  const comparator = lambdaAt(call, 1, [element, element]);
  if (comparator.body.type.kind !== "int") mismatch(call, "UNEXPECTED_RETURN_TYPE");
  return higherOrder(array.type, [array], comparator, element.kind === "void" ? (_, items) => items : sortBy);
}

const holdsNull = (value: Value): boolean =>
  Array.isArray(value) && value.some((part: Value) => part === null || holdsNull(part));

function aggregate(call: Call): Expr {
  const array = firstArray(call, 3, 4);
  const zero = call.args[1] as Expr;
  // Spark counts the parameters of both lambdas before it reads either.
  if (call.args.length === 4 && call.lambdaArity(3) !== 1) lambdaAt(call, 3, [zero.type]);
  const merge = lambdaAt(call, 2, [zero.type, elementOf(array)]);
  const finish = call.args.length === 4 ? lambdaAt(call, 3, [zero.type]) : undefined;
  const merged = merge.body.type.kind === "void" ? cast(merge.body, zero.type, call.context) : merge.body;
  if (!sameShape(merged.type, zero.type)) mismatch(call, "UNEXPECTED_INPUT_TYPE");
  const args: Expr[] = [array, zero, merged, ...(finish ? [finish.body] : [])];
  // Spark keeps the start value's type, and reads rubbish for a null in a part that it thinks cannot be one.
  const allowsNulls = zero.kind === "operation" && /^CAST /.test(zero.written?.name ?? "");
  const checked = (sum: Value): Value =>
    !allowsNulls && holdsNull(sum)
      ? refuse(`a null inside the running value of ${call.name}, whose start value has no CAST,`)
      : sum;
  const fold = (thunks: readonly (() => Value)[]): Value => {
    const [readItems, readZero, mergeBody, finishBody] = thunks as [
      () => List | null,
      () => Value,
      () => Value,
      () => Value,
    ];
    const items = readItems();
    if (items === null) return null;
    const total = items.reduce<Value>((sum, item) => checked(merge.apply(mergeBody, sum, item)), readZero());
    return finish ? finish.apply(finishBody, total) : total;
  };
  return neverConstant(lazy(finish?.body.type ?? zero.type, args, fold));
}

export const ARRAY_LAMBDAS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["transform"],
    examples: ["transform(array(1, NULL), x -> x + 1)", "transform(array('a', 'b'), (x, i) -> concat(x, i))"],
    resolve(call) {
      const array = firstArray(call, 2);
      const lambda = lambdaAt(call, 1, elementAndIndex(call, array));
      return higherOrder(arrayOf(lambda.body.type), [array], lambda, (apply, items) =>
        items.map((item, i) => apply(item, i)),
      );
    },
  },
  {
    kind: "scalar",
    names: ["filter"],
    examples: ["filter(array(1, NULL, 3), x -> x > 1)", "filter(array('a', 'b'), (x, i) -> i = 0)"],
    resolve(call) {
      const array = firstArray(call, 2);
      const lambda = predicateAt(call, 1, elementAndIndex(call, array));
      return higherOrder(array.type, [array], lambda, (test, items) => items.filter((item, i) => test(item, i)));
    },
  },
  quantifier("exists", true),
  quantifier("forall", false),
  {
    kind: "scalar",
    names: ["aggregate", "reduce"],
    examples: [
      "aggregate(array(1, 2, 3), 0, (total, x) -> total + x)",
      "reduce(array('a', 'b'), '', (text, x) -> concat(x, text), text -> length(text))",
      "aggregate(array(1.5), 0, (total, x) -> total + x)",
    ],
    resolve: aggregate,
    display: (args, { name }) =>
      `${name}(${args.join(", ")}${args.length === 3 ? `, lambdafunction(${X}, ${X})` : ""})`,
  },
  {
    kind: "scalar",
    names: ["zip_with"],
    examples: ["zip_with(array(1, 2), array('a'), (x, y) -> struct(y, x))"],
    resolve(call) {
      const arrays = [firstArray(call, 3), collectionAt(call, 1, p.array)];
      const lambda = lambdaAt(call, 2, arrays.map(elementOf));
      return higherOrder(arrayOf(lambda.body.type), arrays, lambda, (apply, left, right) =>
        Array.from({ length: Math.max(left.length, right.length) }, (_, i) => apply(left[i] ?? null, right[i] ?? null)),
      );
    },
  },
  {
    kind: "scalar",
    names: ["array_sort"],
    examples: [
      "array_sort(array('b', NULL, 'a'))",
      "array_sort(array(1, 3, 2), (a, b) -> b - a)",
      "array_sort(array('bb', 'a', 'cc', 'd'), (a, b) -> if(length(a) > length(b), 1, -1))",
    ],
    resolve: arraySort,
    display: ([array, order = `lambdafunction(${DEFAULT_ORDER}, ${X}, ${X})`]) => `array_sort(${array}, ${order})`,
  },
];
