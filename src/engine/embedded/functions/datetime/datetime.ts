import type { FunctionDefinition } from "../definition.js";
import { hidingUntyped } from "../untyped-names.js";
import { DIFFERENCES } from "./differences.js";
import { EPOCH } from "./epoch.js";
import { EXTRACT } from "./extract.js";
import { FIELDS } from "./fields.js";
import { MAKERS } from "./make.js";
import { ROUNDING } from "./rounding.js";
import { TEXT_CONVERSIONS } from "./text.js";

export const DATETIME_FUNCTIONS: readonly FunctionDefinition[] = [
  ...FIELDS,
  EXTRACT,
  ...DIFFERENCES,
  ...ROUNDING,
  ...TEXT_CONVERSIONS,
  ...EPOCH,
  ...MAKERS,
].map(hidingUntyped);
