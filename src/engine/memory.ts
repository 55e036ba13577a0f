import { createRequire } from "node:module";
import type { Value } from "../types/values.js";

export const MB = 2 ** 20;
export const GB = 2 ** 30;

const DEFAULT_BYTES = 2 * GB;
const DEFAULT_SHARE = 512 * MB;
export const LEAST_SHARE = 128 * MB;
const ROWS_PER_GB = 50_000_000;

/** What `--memory` allows, in bytes. It holds for the whole process, and reaches a parallel worker as JSON. */
export interface MemoryBound {
  readonly total: number;
  /** This process's part of it. */
  readonly share: number;
}

let bound: MemoryBound = { total: DEFAULT_BYTES, share: DEFAULT_BYTES };

export const memoryBound = (): MemoryBound => bound;

/** Call it before the first session opens. */
export function setMemoryBound(given: MemoryBound): void {
  bound = given;
}

export function shareMemory(bytes: number | undefined, processes: number): MemoryBound {
  const total = bytes ?? Math.max(DEFAULT_BYTES, DEFAULT_SHARE * processes);
  return { total, share: Math.floor(total / processes) };
}

/** The most rows that a result may have. Rows that only pass by cost time, not memory, so workers do not share them. */
export const mostRows = (): number => Math.round((bound.total / GB) * ROWS_PER_GB);

export const showBytes = (bytes: number): string =>
  bytes >= GB ? `${Number((bytes / GB).toFixed(1))} GB` : `${Math.round(bytes / MB)} MB`;

/** Roughly the bytes that a value takes in JavaScript. The count stops once it is past `enough`. */
export function bytesOf(value: Value, enough: number): number {
  if (typeof value === "string" || value instanceof Uint8Array) return 16 + value.length;
  if (!Array.isArray(value)) return typeof value === "bigint" ? 24 : 8;
  let bytes = 32;
  for (let i = 0; i < value.length && bytes <= enough; i++) bytes += bytesOf(value[i], enough - bytes);
  return bytes;
}

/** A result's rows are copied again as they are compared or written. */
export const PART_FOR_ROWS = 1 / 3;

/** Loading node:v8 is slow, and no heap is too small for this much. */
const SURELY_FITS = 32 * 2 ** 20;

export const v8 = (): typeof import("node:v8") => createRequire(import.meta.url)("node:v8");

let heapLimit: number | undefined;

/** What JavaScript may hold. A full heap cannot be caught: it ends the process. */
export function heapRoom(): number {
  heapLimit ??= v8().getHeapStatistics().heap_size_limit;
  return Math.min(bound.share, heapLimit * 0.6);
}

/** Gives what counts values as they are gathered, and throws once they take this part of the room. */
export function gathering(part: number, tooMuch: () => Error): <T extends Value>(value: T) => T {
  let bytes = 0;
  let limit = Math.min(SURELY_FITS, bound.share * part);
  return (value) => {
    let size = bytesOf(value, limit);
    if (bytes + size > limit) {
      limit = heapRoom() * part;
      size = bytesOf(value, limit);
      if (bytes + size > limit) throw tooMuch();
    }
    bytes += size;
    return value;
  };
}
