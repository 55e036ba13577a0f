import type { Dialect } from "@cucumber/gherkin";
import type { Message } from "../../report/run-observer.js";

export type Feature = NonNullable<Message<"gherkinDocument">["feature"]>;
type Child = Feature["children"][number];
export type Rule = NonNullable<Child["rule"]>;
export type Background = NonNullable<Child["background"]>;
export type Scenario = NonNullable<Child["scenario"]>;
export type Examples = Scenario["examples"][number];

/** A feature as Gherkin read it, beside its text. */
export interface ParsedFeature {
  readonly feature: Feature;
  readonly lines: readonly string[];
  readonly dialect: Dialect;
}

/** A line that would not run as it is meant to. The cause ends with the likely mend. */
export interface Fault {
  readonly line: number;
  readonly cause: string;
}

/** The feature and its rules: what may hold a background and scenarios. */
export const groupsOf = (feature: Feature): (Feature | Rule)[] => [
  feature,
  ...feature.children.flatMap(({ rule }) => rule ?? []),
];

export const backgroundOf = (group: Feature | Rule): Background | undefined => group.children[0]?.background;

/** Those of a feature's rules too. */
export const scenariosOf = (group: Feature | Rule): Scenario[] =>
  group.children.flatMap((child: Child) => (child.rule ? scenariosOf(child.rule) : (child.scenario ?? [])));

export const rowsOf = ({ tableHeader, tableBody }: Examples) => (tableHeader ? [tableHeader, ...tableBody] : []);
