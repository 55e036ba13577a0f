import type { SnippetRequest } from "./snippet.js";

const TYPES: Readonly<Record<string, string>> = { int: "int", float: "float", string: "str", word: "str" };

/** Writes the snippet for an undefined step as typed Python. cucumber-js calls it. */
export class PythonSnippetSyntax {
  build({ functionName, stepParameterNames, generatedExpressions: [expression] }: SnippetRequest): string {
    const source = expression?.source ?? "";
    const parameters = (expression?.parameterNames ?? []).map((name, index) => {
      const type = TYPES[name.replace(/\d+$/, "")] ?? "object";
      return `${type === "str" ? "string" : type === "object" ? "value" : "number"}${index === 0 ? "" : index + 1}: ${type}`;
    });
    const last = stepParameterNames.map((name) => (name === "dataTable" ? "table: DataFrame" : "text: str"));
    const keyword = functionName.toLowerCase();
    // A function named as its keyword alone would hide the decorator.
    const words = source
      .replace(/\{\w*\}/g, " ")
      .toLowerCase()
      .match(/\p{XID_Continue}+/gu) ?? ["step"];
    return [
      `@${keyword}(${JSON.stringify(source)})`,
      `def ${[keyword, ...words].join("_")}(${["world: World", ...parameters, ...last].join(", ")}) -> None:`,
      "    # Use world.spark, world.result and world.path(...)",
      "    raise NotImplementedError",
    ].join("\n");
  }
}

/** The snippets as one file that can be saved as it is. */
export function pythonSnippetFile(snippets: readonly string[]): string {
  const used = ["given", "then", "when"].filter((name) => snippets.some((snippet) => snippet.startsWith(`@${name}`)));
  const frames = snippets.some((snippet) => snippet.includes(": DataFrame)"))
    ? "from pyspark.sql import DataFrame\n"
    : "";
  return [`${frames}from sparkin import ${["World", ...used].join(", ")}`, ...snippets].join("\n\n\n");
}
