import { collecting } from "./collecting.js";
import { counting } from "./counting.js";
import { percentileFunctions } from "./percentiles.js";
import { pickings } from "./picking.js";
import { statistics } from "./statistics.js";
import { sums } from "./sums.js";

export const AGGREGATES = [...counting, ...sums, ...pickings, ...collecting, ...statistics, ...percentileFunctions];
