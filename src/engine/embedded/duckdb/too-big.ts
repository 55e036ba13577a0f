import { runInNewContext } from "node:vm";
import { TooBig } from "../../../errors.js";
import type { Value } from "../../../types/values.js";
import { heapRoom, memoryBound, mostRows, showBytes, v8 } from "../../memory.js";

export function tooMuchMemory(): TooBig {
  const { total, share } = memoryBound();
  const whose = share === total ? "that" : "that is this worker's share of what";
  return new TooBig(`a query too big for the ${showBytes(share)} of memory ${whose} --memory allows`);
}

export const tooManyRows = (rows = mostRows()): TooBig =>
  new TooBig(`a query over more than ${rows.toLocaleString("en-US")} rows, the most that --memory allows,`);

const CHECK_HEAP_EVERY = 2 ** 20;

let lambdaCalls = 0;
let unchecked = 0;

export function beginRow(): void {
  lambdaCalls = 0;
  unchecked = 0;
}

/** Nested lambdas multiply their work and their arrays within one row, where nothing else can stop them. */
export function fromLambda<T extends Value>(value: T): T {
  if (++lambdaCalls > mostRows()) throw new TooBig("a lambda that is called this often for one row");
  unchecked += typeof value === "string" || Array.isArray(value) ? 1 + value.length : 1;
  if (unchecked < CHECK_HEAP_EVERY) return value;
  unchecked = 0;
  const isOver = (part: number) => v8().getHeapStatistics().used_heap_size > heapRoom() * part;
  if (!isOver(0.5)) return value;
  collectGarbage();
  if (isOver(0.4)) throw tooMuchMemory();
  return value;
}

/** V8 lets garbage lie for as long as it has room. */
function collectGarbage(): void {
  v8().setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
