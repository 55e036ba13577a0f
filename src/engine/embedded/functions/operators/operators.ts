import type { ScalarFunction } from "../definition.js";
import { ARITHMETIC } from "./arithmetic.js";
import { COMPARISONS } from "./comparison.js";
import { LOGIC } from "./logic.js";
import { MEMBERSHIP } from "./membership.js";
import { SIGNS } from "./sign.js";

export const OPERATORS: readonly ScalarFunction[] = [...ARITHMETIC, ...SIGNS, ...COMPARISONS, ...LOGIC, ...MEMBERSHIP];
