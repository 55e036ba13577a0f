import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Node, parse } from "acorn";
import { convert } from "ast-v8-to-istanbul";
import libCoverage from "istanbul-lib-coverage";
import type { ScriptReading } from "../../jobs/coverage/script-meter.js";
import { transpile } from "../../jobs/typescript/load-module.js";
import { emptyCoverage, type FileReport } from "./file-report.js";

const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json;[^,]*base64,(\S+)/;

/** What the loader writes for imports and exports, which is no part of the user's file. */
const GENERATED = [
  /^"use strict"/,
  /^Object\.(defineProperty\(exports,|keys\(_\w+\)\.forEach)/,
  /^exports\.[\w$]+ = (exports\.|void 0;|[\w$]+;)/,
  /^function _(interopRequire|getRequireWildcardCache)/,
  /^_exportNames = /,
  /^[\w$]+ = (_interopRequire\w+\()?await jitiImport\(/,
];

function generatedIn(code: string) {
  return ({ start, end }: Node) => {
    if (start < 2 && code.startsWith("function (exports,", code.indexOf("function"))) return true;
    const text = code.slice(start, Math.min(end, start + 200));
    return GENERATED.some((pattern) => pattern.test(text)) && ("ignore-this-and-nested-nodes" as const);
  };
}

/** One TypeScript or JavaScript file's coverage, as statements, branches and functions of its own text. */
export async function scriptCoverage(path: string, readings: readonly ScriptReading[]): Promise<FileReport> {
  const unrun = async () => ({ path, code: await transpile(path, readFileSync(path, "utf8")), loads: [[]] });
  const merged = libCoverage.createFileCoverage(emptyCoverage(path));
  for (const { code, loads } of readings.length > 0 ? readings : [await unrun()]) {
    const url = pathToFileURL(path).href;
    const inline = INLINE_MAP.exec(code)?.[1];
    const sourceMap = inline && { ...JSON.parse(Buffer.from(inline, "base64").toString()), sources: [url] };
    const lenient = {
      allowImportExportEverywhere: true,
      allowAwaitOutsideFunction: true,
      allowReturnOutsideFunction: true,
    };
    const ast = parse(code, { ecmaVersion: "latest", ...lenient });
    const ignoreNode = generatedIn(code);
    // Most loads of a job take the same path through it.
    for (const functions of new Map(loads.map((load) => [JSON.stringify(load), load])).values()) {
      const converted = await convert({ code, ast, sourceMap, coverage: { url, functions }, ignoreNode });
      for (const data of Object.values(converted)) merged.merge(JSON.parse(JSON.stringify(data)));
    }
  }
  return { data: merged.data };
}
