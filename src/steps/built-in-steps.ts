import { GIVEN_STEPS } from "./given-steps.js";
import { THEN_STEPS } from "./then-steps.js";
import { WHEN_STEPS } from "./when-steps.js";
import type { BuiltInStep } from "./wording.js";

export const BUILT_IN_STEPS: readonly BuiltInStep[] = [...GIVEN_STEPS, ...WHEN_STEPS, ...THEN_STEPS];
