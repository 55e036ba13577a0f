import { uncertain } from "./failures.js";

/** For work whose error Spark may not reach, or may raise under another name: the error becomes a refusal. */
export function tentatively<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw uncertain(error);
  }
}

/** The same for a promise's error. */
export const doubted = (error: unknown): never => {
  throw uncertain(error);
};
