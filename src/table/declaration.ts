import type { DataType } from "../types/data-types.js";
import { foldName } from "./heading.js";

/** What a column holds in a row that leaves it out. `sql` may name the row's other columns only if it is `generated`. */
export type Filling =
  | { readonly kind: "default" | "generated"; readonly sql: string }
  | { readonly kind: "identity"; readonly start: bigint; readonly step: bigint };

export interface DeclaredColumn {
  readonly name: string;
  /** Without one, the cells decide. */
  readonly type?: DataType | undefined;
  readonly notNull?: boolean | undefined;
  /** Of a char or a varchar. */
  readonly maxLength?: number | undefined;
  readonly filling?: Filling | undefined;
}

/** A CHECK constraint. Its SQL is in brackets. */
export interface Check {
  readonly name: string | undefined;
  readonly sql: string;
}

/** The columns of a table, said once for all the scenarios that give it. */
export interface Declaration {
  readonly name: readonly string[];
  /** For messages: "ddl/orders.sql:3". */
  readonly where: string;
  readonly columns: readonly DeclaredColumn[];
  readonly partitionedBy?: readonly string[];
  readonly checks?: readonly Check[];
  /** It may list only some of the columns. */
  readonly open?: boolean;
}

/** The same for each way of writing one table's name. */
export function tableKey(name: readonly string[]): string {
  const parts = name.map(foldName);
  if (parts.length === 3 && parts[0] === "spark_catalog") parts.shift();
  if (parts.length === 2 && parts[0] === "default") parts.shift();
  return JSON.stringify(parts);
}

export const named = <Column extends { readonly name: string }>(columns: readonly Column[], name: string) =>
  columns.find((column) => foldName(column.name) === foldName(name));
