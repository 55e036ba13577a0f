import type { FunctionDefinition } from "../definition.js";
import { hidingUntyped } from "../untyped-names.js";
import { ACCESS } from "./access.js";
import { ARRAY_LAMBDAS } from "./array-lambdas.js";
import { CONSTRUCTORS } from "./constructors.js";
import { MAP_LAMBDAS } from "./map-lambdas.js";
import { MAPS } from "./maps.js";
import { RESHAPING } from "./reshaping.js";
import { SEARCHING } from "./searching.js";
import { SEQUENCE } from "./sequence.js";
import { SETS } from "./sets.js";
import { STRING_TO_MAP } from "./string-to-map.js";

export const COLLECTION_FUNCTIONS: readonly FunctionDefinition[] = [
  ...CONSTRUCTORS,
  ...ACCESS,
  ...SEARCHING,
  ...RESHAPING,
  ...SETS,
  SEQUENCE,
  ...MAPS,
  STRING_TO_MAP,
  ...ARRAY_LAMBDAS,
  ...MAP_LAMBDAS,
].map(hidingUntyped);
