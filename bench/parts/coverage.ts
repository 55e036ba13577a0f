import { makeCases } from "../cases.js";
import { featureFiles } from "../features.js";
import { allPassed, measure, sparkin } from "../measure.js";
import { atMost, type Part } from "../part.js";
import { scratchProject } from "../scratch.js";
import { JOB_SQL } from "../tools.js";
import { scenarios, suiteSizes } from "./suite.js";

export const coveragePart: Part = async (small) => {
  const targets = [];
  for (const count of suiteSizes(small).slice(0, 2)) {
    const folder = scratchProject([], { "revenue.sql": JOB_SQL, ...featureFiles(makeCases(count)) });
    const plain = await measure(sparkin(folder), allPassed(count), small);
    const covered = await measure(sparkin(folder, "--coverage"), { code: 0, says: /^revenue\.sql +1\/1 /m }, small);
    targets.push(atMost(`\`--coverage\` on ${scenarios(count)}, against a plain run`, 2, covered, plain));
  }
  return targets;
};
