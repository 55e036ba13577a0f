import { escapeHtml, fitForXml } from "./html.js";

/** What the reports call the failure of a run that no scenario accounts for. */
export const WHOLE_RUN = {
  file: "(sparkin).feature",
  feature: "sparkin",
  scenario: "The run as a whole",
  step: "the run ends well",
};

const junit = (reason: string): string => {
  const text = escapeHtml(fitForXml(reason));
  return `<?xml version="1.0"?>
<testsuite name="sparkin" time="0" tests="1" skipped="0" failures="1" errors="0">
  <testcase classname="${WHOLE_RUN.feature}" name="${WHOLE_RUN.scenario}" time="0">
    <failure type="RunFailed" message="${text.split("\n")[0]}">${text}</failure>
  </testcase>
</testsuite>
`;
};

const html = (reason: string): string => `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>Scenarios: the run failed</title>
<body style="font-family: sans-serif; margin: 2em">
<h1 style="color: #b00020">The run failed: it did not finish</h1>
<pre style="white-space: pre-wrap">${escapeHtml(reason)}</pre>
</body>
</html>
`;

function json(reason: string): string {
  const node = (keyword: string, name: string) => ({ id: name, keyword, name, description: "", line: 1, tags: [] });
  const step = { keyword: "* ", name: WHOLE_RUN.step, line: 1, result: { status: "failed", error_message: reason } };
  const elements = [{ ...node("Scenario", WHOLE_RUN.scenario), type: "scenario", steps: [step] }];
  return JSON.stringify([{ ...node("Feature", WHOLE_RUN.feature), uri: WHOLE_RUN.file, elements }], null, 2);
}

function message(reason: string): string {
  const timestamp = { seconds: Math.floor(Date.now() / 1000), nanos: 0 };
  return `${JSON.stringify({ testRunFinished: { success: false, message: reason, timestamp } })}\n`;
}

/** For each format that programs and people judge a run by: a red report that needs no run, and loads nothing. */
export const UNFINISHED = { junit, html, json, message };

export type VerdictFormat = keyof typeof UNFINISHED;

export const givesVerdict = (format: string): format is VerdictFormat => Object.hasOwn(UNFINISHED, format);
