import { readFileSync } from "node:fs";
import { assertTable, type DataTable, Given, Then, table, When } from "sparkin";

const generation = readFileSync(new URL("generation.sql", import.meta.url), "utf8");

/** A drawn grid, as a table with a row for each #. */
function liveCells(grid: DataTable): string {
  const rows = grid.raw().flatMap((row, y) => row.flatMap((cell, x) => (cell === "#" ? `| ${x} | ${y} |` : [])));
  return ["| x: int | y: int |", ...rows].join("\n");
}

Given("the grid:", async function (grid: DataTable) {
  await this.spark.createView("cells", table(liveCells(grid)));
});

When("{int} generation(s) pass(es)", async function (count: number) {
  for (let done = 0; done < count; done++) {
    await this.spark.createView("cells", await this.spark.sql(generation));
  }
});

Then("the grid is:", async function (grid: DataTable) {
  await assertTable(this.spark, this.spark.table("cells"), liveCells(grid));
});
