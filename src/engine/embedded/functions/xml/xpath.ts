import * as types from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { constantValue } from "../../expressions/evaluate.js";
import { refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import { saturate } from "../cast/numbers.js";
import type { ScalarFunction } from "../definition.js";
import { parseXml, textOf, type XmlNode } from "./document.js";
import { compilePath } from "./path.js";

const firstText = ([first]: readonly XmlNode[]): string => (first ? textOf(first) : "");

function numberOf(text: string): number {
  if (/^[ \t\n]*-?(\d+\.?\d*|\.\d+)[ \t\n]*$/.test(text)) return Number(text);
  return /[^\d\s.-]/.test(text) || text === "" ? Number.NaN : refuse(`the number '${text}' in XML`);
}

const TOTALS: Readonly<Record<string, (nodes: readonly XmlNode[]) => number>> = {
  count: (nodes) => nodes.length,
  sum: (nodes) => nodes.reduce((sum, node) => sum + numberOf(textOf(node)), 0),
};

const ORDER = `'<order id="7"><line sku="a">2</line><line sku="b">3.5</line><note>x &amp; <b>y</b></note></order>'`;
const PATHS = ["order/line[2]", '//line[@sku="a"]/text()', "/order/@id", "order/*", "order/note", "//none"];

function reading(
  names: readonly string[],
  type: types.DataType,
  fromNodes: (nodes: readonly XmlNode[]) => Value,
  fromNumber?: (number: number) => Value,
): ScalarFunction {
  const paths = fromNumber ? [...PATHS, "sum(order/line)", "count(//text())"] : PATHS;
  return {
    kind: "scalar",
    names,
    neverConstant: true,
    examples: paths.map((path) => `${names.at(-1)}(${ORDER}, '${path}')`),
    resolve(call) {
      const text = constantValue(take(call, p.any, p.any)[1]);
      if (typeof text !== "string") return refuse("an XPath that is not constant text");
      const [xml] = take(call, p.uncast(p.string), p.uncast(p.string));
      const [, total = "", inner = text] = (fromNumber && /^(count|sum)\((.*)\)$/.exec(text)) ?? [];
      const [pick, add] = [compilePath(inner), TOTALS[total]];
      return strict(type, [xml], (document) => {
        const nodes = pick(parseXml(document));
        return add && fromNumber ? fromNumber(add(nodes)) : fromNodes(nodes);
      });
    },
  };
}

const numeric = (names: readonly string[], type: types.DataType, convert: (number: number) => Value): ScalarFunction =>
  reading(names, type, (nodes) => convert(numberOf(firstText(nodes))), convert);

export const XPATHS: readonly ScalarFunction[] = [
  reading(["xpath"], types.arrayOf(types.STRING), (nodes) => nodes.map(({ value }) => value)),
  reading(["xpath_string"], types.STRING, firstText),
  reading(["xpath_boolean"], types.BOOLEAN, (nodes) => nodes.length > 0, Boolean),
  numeric(["xpath_double", "xpath_number"], types.DOUBLE, (number) => number),
  numeric(["xpath_float"], types.FLOAT, Math.fround),
  numeric(["xpath_long"], types.BIGINT, (number) => saturate(number, 64)),
  numeric(["xpath_int"], types.INT, (number) => Number(saturate(number, 32))),
  numeric(["xpath_short"], types.SMALLINT, (number) => Number(BigInt.asIntN(16, saturate(number, 32)))),
];
