import type { ScalarFunction } from "../definition.js";
import { BRANCHES } from "./branches.js";
import { NULL_HANDLING } from "./nulls.js";

export const CONDITIONALS: readonly ScalarFunction[] = [...BRANCHES, ...NULL_HANDLING];
