import { SparkinError } from "../../errors.js";
import type { Row } from "../../types/values.js";
import { gathering, mostRows, PART_FOR_ROWS } from "../memory.js";

/** Ends a result that would stream from Spark for hours, or fill JavaScript's heap. */
export function resultMeter() {
  const tooBig = (how: string) =>
    new SparkinError(`the result ${how} that --memory allows: filter or aggregate it, or raise that`);
  const counted = gathering(PART_FOR_ROWS, () => tooBig("has rows too wide for the memory"));
  return {
    keep: (row: Row): Row => counted(row),
    check(rowCount: number): void {
      if (rowCount > mostRows()) throw tooBig(`has more than the ${mostRows().toLocaleString("en-US")} rows`);
    },
  };
}
