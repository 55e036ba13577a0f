import type { ScalarFunction } from "../definition.js";
import { COUNTING } from "./counting.js";
import { RADIX_FUNCTIONS } from "./radix.js";
import { REAL_FUNCTIONS } from "./real.js";
import { ROUNDING } from "./rounding.js";
import { TRY_ARITHMETIC } from "./try-arithmetic.js";

export const MATH: readonly ScalarFunction[] = [
  ...ROUNDING,
  ...REAL_FUNCTIONS,
  ...RADIX_FUNCTIONS,
  ...COUNTING,
  ...TRY_ARITHMETIC,
];
