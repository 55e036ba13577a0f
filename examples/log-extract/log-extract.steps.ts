import { readFileSync } from "node:fs";
import { type DataTable, When } from "sparkin";

const job = readFileSync(new URL("extract.sql", import.meta.url), "utf8");

When("the method RunExtractJob gets called with", async function (table: DataTable) {
  const { SourceFolder, TargetFolder, Offset } = table.rowsHash();
  await this.spark.sql(job, {
    source: this.path(SourceFolder),
    target: this.path(TargetFolder),
    offset: Offset ? Number(Offset) : null,
  });
});
