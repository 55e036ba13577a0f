import { expect, test } from "vitest";
import { harmless } from "./colour.js";
import { PythonSnippetSyntax } from "./python-snippet.js";

test("no control character reaches the terminal", () => {
  expect(harmless("a\x1b[2J\x9b2J\x7f\n")).toBe("a\\u001b[2J\\u009b2J\\u007f\n");
});

test.for([
  ["注文が {int} 件", "given_注文が_件"],
  ["{int}", "given_step"],
])("the snippet for %s does not hide its decorator", ([source, name]) => {
  const generatedExpressions = [{ source, parameterNames: ["int"], parameterInfos: [] }];
  const request = { functionName: "Given", stepParameterNames: [], generatedExpressions };
  expect(new PythonSnippetSyntax().build(request)).toContain(`def ${name}(`);
});
