import { backgroundOf, type Fault, groupsOf, type ParsedFeature, scenariosOf } from "./feature.js";
import { usualKeyword } from "./keywords.js";

/** Something that has nothing to run. It is a fault only in a run that chooses it, so a tag can set it aside. */
export interface Stub extends Fault {
  readonly name: string;
  readonly tags: readonly string[];
  /** The lines that choose it, as in `FILE:LINE`. */
  readonly lines: readonly number[];
}

type Tagged = { readonly tags: readonly { readonly name: string }[] };

const tagsOf = (...nodes: Tagged[]): string[] => nodes.flatMap(({ tags }) => tags.map(({ name }) => name));

export function stubsOf({ feature, dialect }: ParsedFeature): Stub[] {
  const stubs: Stub[] = [];
  const examplesKeyword = usualKeyword(dialect, "examples");
  for (const group of groupsOf(feature)) {
    const background = backgroundOf(group);
    const ofGroup = { name: "", tags: tagsOf(feature, group), lines: [] };
    if (scenariosOf(group).length === 0 && background?.steps.length) {
      const cause = "no scenario found under this background, so its steps would not run. Add one, or remove it";
      stubs.push({ ...ofGroup, line: background.location.line, cause });
    }
    for (const scenario of group.children.flatMap((child) => child.scenario ?? [])) {
      const { name, keyword, steps, examples, location } = scenario;
      const rows = examples.flatMap(({ tableBody }) => tableBody.map((row) => row.location.line));
      const own = { name, tags: tagsOf(feature, group, scenario), line: location.line, lines: [location.line] };
      if (steps.length === 0) {
        const asProse =
          keyword === dialect.scenario[0] && dialect.scenario.length > 1 ? ". If it is prose, leave out the colon" : "";
        const cause = `this scenario has no steps, so it would pass whatever the job does. Write them, or remove it${asProse}`;
        for (const tagged of examples.length > 0 ? examples : [scenario])
          stubs.push({ ...own, tags: [...own.tags, ...tagsOf(tagged)], lines: [...own.lines, ...rows], cause });
      } else if (examples.length === 0 && !dialect.scenario.includes(keyword)) {
        const cause = `this outline has no examples. Add "${examplesKeyword}:" and a table, or start it with "${usualKeyword(dialect, "scenario")}:"`;
        stubs.push({ ...own, cause });
      }
      for (const block of examples.filter(({ tableBody }) => tableBody.length === 0)) {
        const lack = block.tableHeader ? "a heading but no rows" : "no table";
        const cause = `these examples have ${lack}, so nothing would run for them. Add a row under the names, or remove them`;
        stubs.push({ ...own, tags: [...own.tags, ...tagsOf(block)], line: block.location.line, cause });
      }
    }
  }
  return stubs;
}
