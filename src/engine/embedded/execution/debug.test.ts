import { expect, onTestFinished, test, vi } from "vitest";
import { embeddedEngine } from "../embedded-engine.js";

test("SPARKIN_DEBUG=plan shows a statement's plan, its DuckDB SQL and its probes", async () => {
  vi.stubEnv("SPARKIN_DEBUG", "plan");
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const session = await embeddedEngine().open();
  onTestFinished(() => {
    vi.unstubAllEnvs();
    write.mockRestore();
    return session.close();
  });
  await session.run("SELECT count(*) AS n FROM range(1, 3) a JOIN range(2) b ON a.id = b.id + 1 WHERE 6 % a.id = 0");
  const shown = write.mock.calls.map(([text]) => text).join("");
  expect(shown.match(/(?<=^== ).*/gm).slice(0, 6)).toEqual([
    ...["statement", "operators", "plan", "DuckDB's SQL"],
    ...["probe", "DuckDB's SQL"],
  ]);
  expect(shown).toMatch(/^ +filter =\(%\(bigint\(6\), id#\d+\), bigint\(0\)\)\n +inner join =/m);
});
