import { STRING } from "../../../types/data-types.js";
import { refuse } from "../expressions/failures.js";
import type { Options } from "../formats/options.js";
import { linesOf, textOf } from "./content.js";
import type { TextFormat } from "./scan-records.js";

export function textFiles(options: Options): TextFormat {
  options.allowOnly("lineSep", /./s);
  options.allowOnly("encoding", /^UTF-8$/i);
  const [whole, separator] = [options.flag("wholetext"), options.text("lineSep")];
  return {
    infer: () => [{ name: "value", type: STRING }],
    scanner(schema) {
      if (schema.length !== 1) refuse("reading text into any but one column");
      return (file) => (whole ? [textOf(file)] : linesOf(file, separator)).map((line) => [line]);
    },
  };
}
