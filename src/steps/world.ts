import { World as CucumberWorld } from "@cucumber/cucumber";
import { SparkinError } from "../errors.js";
import { asFrame, type DataFrame } from "../session/data-frame.js";
import type { Session } from "../session/session.js";
import type { Scenario } from "./scenario.js";

const scenarios = new WeakMap<object, Scenario>();

/** @internal */
export const bindScenario = (world: object, scenario: Scenario): void => void scenarios.set(world, scenario);

/** @internal */
export const findScenario = (world: object): Scenario | undefined => scenarios.get(world);

/** @internal */
export function scenarioOf(world: object): Scenario {
  const scenario = scenarios.get(world);
  if (scenario === undefined) throw new SparkinError("the scenario has no session, because it did not start");
  return scenario;
}

/** The `this` of a step. Each scenario has its own, and a project's steps may keep their state on it. */
export class World extends CucumberWorld {
  // biome-ignore lint/suspicious/noExplicitAny: as in cucumber-js, a project's own state needs no declaration
  [state: string]: any;

  /** The scenario's session. */
  get spark(): Session {
    return scenarioOf(this).spark;
  }

  /** What `the result` means. A frame that a step sets is run when that step ends. */
  get result(): DataFrame {
    return scenarioOf(this).requireResult();
  }

  set result(frame: DataFrame) {
    scenarioOf(this).result = asFrame(frame, "this.result");
  }

  /** A path in the scenario's private folder. */
  path(relative = ""): string {
    return scenarioOf(this).path(relative);
  }
}
