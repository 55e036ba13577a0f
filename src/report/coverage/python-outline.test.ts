import { expect, test } from "vitest";
import { outlineOf } from "./python-outline.js";

const SOURCE = `"""A docstring,
if it is one."""
import os  # it's (open

@wraps(
    "#)",
)
def f(a):
    'So is this.'
    if a and \\
            os:
        return '''
for'''
    else:
        for b in a: pass
    if a:  # pragma: no cover
        a()
    iffy = 1`;

test.for(["\n", "\r\n"])("statements and forks are found by their first lines %j", (end) => {
  expect(outlineOf(SOURCE.replaceAll("\n", end))).toEqual({ statements: [3, 5, 8, 10, 12, 15, 18], forks: [10, 15] });
});
