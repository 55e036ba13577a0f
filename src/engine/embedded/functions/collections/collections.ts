import type { FunctionDefinition } from "../definition.js";
import { ACCESS } from "./access.js";
import { CONSTRUCTORS } from "./constructors.js";

export const COLLECTION_FUNCTIONS: readonly FunctionDefinition[] = [...CONSTRUCTORS, ...ACCESS];
