import type { FunctionDefinition } from "../definition.js";
import { CUTTING } from "./cutting.js";
import { ENCODING } from "./encoding.js";
import { JOINING } from "./joining.js";
import { LETTER_CASE } from "./letter-case.js";
import { MEASURING } from "./measuring.js";
import { REWRITING } from "./rewriting.js";
import { TRIMMING } from "./trimming.js";

export const STRINGS: readonly FunctionDefinition[] = [
  ...JOINING,
  ...LETTER_CASE,
  ...MEASURING,
  ...CUTTING,
  ...TRIMMING,
  ...REWRITING,
  ...ENCODING,
];
