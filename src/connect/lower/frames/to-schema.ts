import { SparkError } from "../../../errors.js";
import type { NamedExpression } from "../../../logical/expressions.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import { type DataType, type Field, isNested, isNumeric, quoteName, sameType } from "../../../types/data-types.js";
import { type Nullability, partTypes } from "../../../types/nullability.js";
import { refuse } from "../expressions.js";
import type { Lowering } from "../lowering.js";
import { declaredFields } from "../types.js";
import { castTo, columnAt, over, valueLiteral } from "./parts.js";

const isDatetime = ({ kind }: DataType): boolean => kind === "date" || kind.startsWith("timestamp");

/** Those of Cast.canANSIStoreAssign that are between plain types. */
const isAssignable = (from: DataType, to: DataType): boolean =>
  from.kind === "void" ||
  (isNumeric(from) && isNumeric(to)) ||
  (isDatetime(from) && isDatetime(to)) ||
  (to.kind === "string" && from.kind !== "other");

const hasPlainParts = ({ parts }: Nullability, type: DataType): boolean =>
  parts.every((part, i) => {
    const isKey = type.kind === "map" && i === 0;
    const own = partTypes(type)[i] as DataType;
    return (isKey || part.nullable === true) && !part.metadata && hasPlainParts(part, own);
  });

type Declared = Field & Nullability;

const declared = (columns: readonly Field[], nullability: readonly Nullability[]): Declared[] =>
  columns.map((column, i) => ({ ...column, ...(nullability[i] as Nullability) }));

/** Project.reorderFields, for one column. */
function reconciled(wanted: Declared, columns: readonly Declared[], lowering: Lowering): NamedExpression {
  const { origin, engine } = lowering;
  const { name, type } = wanted;
  const unsure = (): never => refuse(`fitting the column ${quoteName(name)} to this schema`, lowering);
  const [own, other] = columns.filter((column) => column.name.toLowerCase() === name.toLowerCase());
  if (other || !hasPlainParts(wanted, type) || (own?.metadata && wanted.metadata)) unsure();
  const metadata = wanted.metadata ?? own?.metadata;
  if (!own && !wanted.nullable)
    throw new SparkError("UNRESOLVED_COLUMN.WITH_SUGGESTION", `There is no column ${quoteName(name)}.`);
  if (!own) return { origin, expression: castTo(type, valueLiteral(type, null, origin)), alias: name, metadata };
  if (!wanted.nullable && (own.nullable ?? unsure()))
    throw new SparkError("NULLABLE_COLUMN_OR_FIELD", `The column ${quoteName(name)} may be null, and must not be.`);
  const column = columnAt(wanted, columns.indexOf(own), origin);
  if (sameType(own.type, type) && hasPlainParts(own, type))
    return wanted.metadata ? { origin, expression: column, alias: name, metadata } : { origin, expression: column };
  // The cast is an ANSI one in any session.
  if ([own.type, type].some(isNested) || !isAssignable(own.type, type)) unsure();
  if (engine.config.get("spark.sql.ansi.enabled")?.toLowerCase() !== "true") unsure();
  return { origin, expression: castTo(type, column), alias: name, metadata };
}

export async function lowerToSchema(node: Wire.ToSchema, lowering: Lowering): Promise<Operator> {
  const { origin, input } = await over(node, lowering);
  const { engine } = lowering;
  const schema = declaredFields(node.schema?.struct ? node.schema : refuse("a schema that is no struct", lowering));
  const columns = declared(await engine.columns(input), await engine.nullability(input));
  const items = declared(schema.columns, schema.nullability).map((wanted) => reconciled(wanted, columns, lowering));
  return { kind: "project", origin, input, items, keepsHidden: true };
}
