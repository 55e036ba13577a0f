/** Past this many scenarios, the features that passed stay folded, and the page opens as a list of them. */
const UNFOLDED_UP_TO = 100;

/** The steps whose table has no heading. */
const HEADLESS = /^\S+ +(I run |there is a file .* with the following lines)/;

/** A script for the page. Cucumber lists a feature by its path alone, and folds it if it passed. */
export const CONTENTS_SCRIPT = `
const names = new Map(CUCUMBER_MESSAGES.flatMap(({ gherkinDocument: file }) => (file ? [[file.uri, file.feature?.name]] : [])));
const unfold = CUCUMBER_MESSAGES.filter(({ testCase }) => testCase).length <= ${UNFOLDED_UP_TO};
onDraw(() => {
  for (const step of document.querySelectorAll("#content li[data-status]:has(> div > table)")) {
    step.classList.toggle("headless", ${HEADLESS}.test(step.querySelector("h3").textContent));
  }
  for (const heading of document.querySelectorAll("#content h3 > button[aria-expanded]:not(:has(.feature))")) {
    const path = heading.lastElementChild;
    const name = Object.assign(document.createElement("strong"), { className: "sparkin feature" });
    name.textContent = names.get(path.textContent) ?? "";
    path.before(name);
    // One at a time: the page must take in each click before the next, and then it draws again.
    if (unfold && heading.getAttribute("aria-expanded") === "false") return heading.click();
  }
});`;
