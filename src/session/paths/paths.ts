import { isAbsolute } from "node:path";
import { PredictedError, SparkError, type SqlError } from "../../errors.js";
import { enginePath } from "../read-files.js";
import type { TablesInPlace } from "./tables-in-place.js";

/** What the paths that a job or a step names mean. Each method may be given its own outcome again. */
export interface Paths {
  /** The path or glob that an engine must be given, to read this one. */
  forReading(path: string): string;
  /** The same, to write or delete there. */
  forWriting(path: string): string;
  /** The same, to read what is there and perhaps then change it. */
  forUpdating(path: string, mayOnlyRead?: boolean): string;
  /** The same, for the location of a table or a view. One that is too big to copy joins `inPlace`. */
  forTable(name: readonly string[], path: string): string;
  readonly inPlace?: TablesInPlace;
  /** Whether it is one of remote storage, for which a place in a scenario's folder stands. */
  isPrivate(path: string): boolean;
  /** A message or a path from an engine, with the places in it spelt as the job has them. */
  asWritten(text: string): string;
}

export const isRelative = (path: string): boolean => path !== "" && !isAbsolute(path) && !/^[a-z][\w+.-]+:/i.test(path);

/** Paths outside a scenario. The local Spark has a working directory of its own, so none may reach it as a relative one. */
export function realPaths(onCluster: boolean): Paths {
  const place = (path: string): string => (isRelative(path) && !onCluster ? enginePath(path) : path);
  return {
    forReading: place,
    forWriting: place,
    forUpdating: place,
    forTable: (_, path) => place(path),
    isPrivate: () => false,
    asWritten: (text) => text,
  };
}

/** Has an engine's error name paths as the job does. */
export function respell(error: SqlError, paths: Paths): void {
  error.message = paths.asWritten(error.message);
  if (error instanceof PredictedError)
    Object.assign(error, { verbatim: error.verbatim.map((text) => paths.asWritten(text)) });
  if (error instanceof SparkError && error.thrown?.message)
    error.thrown = { ...error.thrown, message: paths.asWritten(error.thrown.message) };
}
