import type { FileCoverageData } from "istanbul-lib-coverage";

/** Something in a job that no scenario exercised, in words. */
export interface Gap {
  readonly line: number;
  readonly lack: string;
}

export interface FileReport {
  readonly data: FileCoverageData;
  /** Only where the file's bytes would not do, or there is something to say beside the marks. */
  readonly text?: string;
  readonly gaps?: readonly Gap[];
}

export const emptyCoverage = (path: string): FileCoverageData => ({
  path,
  statementMap: {},
  fnMap: {},
  branchMap: {},
  s: {},
  f: {},
  b: {},
});
