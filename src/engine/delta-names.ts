import { type Field, holdsType, structOf } from "../types/data-types.js";

/** Delta Lake takes none of these in the name of a column or a field, unless the table has column mapping. */
export const DELTA_ODD_MARKS = /[\s,;{}()=]/;

/** Mapping is slower, so only a table that needs it gets it. */
export const needsColumnMapping = (columns: readonly Field[]): boolean =>
  holdsType(
    structOf(columns),
    (type) => type.kind === "struct" && type.fields.some(({ name }) => DELTA_ODD_MARKS.test(name)),
  );

/** The clause of a CREATE TABLE that lets Delta Lake take these columns, if they need one. */
export const mappingClause = (columns: readonly Field[]): string =>
  needsColumnMapping(columns) ? "TBLPROPERTIES ('delta.columnMapping.mode' = 'name')" : "";
