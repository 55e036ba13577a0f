import { expect, test } from "vitest";
import { refusePythonNotebookCode } from "./notebook.js";

const check = (text: string) => () => refusePythonNotebookCode({ text, file: "n.py", firstLine: 1, indent: 0 });
const HEADER = "# Databricks notebook source\n";

test.for([
  [`${HEADER}# MAGIC %sql\n# MAGIC DELETE FROM t`, /n\.py:2.* %sql cell/],
  [`${HEADER}# MAGIC %md it's fine\n\n# COMMAND ----------\n\n# MAGIC %sh rm x`, /n\.py:6.* %sh cell/],
  [`\ufeff${HEADER}# MAGIC print(1)`, /n\.py:2.* MAGIC cell/],
  ["# MAGIC %md\nx = 1\n# MAGIC %pip install y", /n\.py:3.* %pip cell/],
  ["# MAGIC !ls", /shell cell/],
  ["# CELL ********\n\n# MAGIC %%sql", /%%sql cell/],
] as const)("refuses %j", ([text, says]) => expect(check(text)).toThrow(says));

test.for([
  `${HEADER}# MAGIC %md-sandbox\n# MAGIC\n# MAGIC %sql is a magic\n\n# COMMAND ----------\n# DBTITLE 1,Go\nx = 1`,
  'template = """\n# MAGIC %sql\n"""',
  "# MAGIC bytes of a PNG file\nx = 1",
])("lets %j run", (text) => expect(check(text)).not.toThrow());
