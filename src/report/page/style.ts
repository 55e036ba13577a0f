/** Laid over Cucumber's. Its class names are generated, so its elements are picked by their place. Tints suit its dark theme too. */
export const STYLE = `
.html-formatter { max-width: 1100px; padding: 1em; box-sizing: border-box; }
#report > article > section:last-child:has(> h2 + p):not(:nth-child(2)) { display: none; }
#report li[data-status] > div:last-child { max-width: 100%; overflow-x: auto; }
#report li[data-status] table { border-collapse: collapse; margin: 0.3em 0; font-size: 0.9em; }
#report li[data-status] tr { border: 0; }
#report li[data-status] :is(td, th) { border: 1px solid #8886; padding: 0.25em 0.7em; color: inherit; white-space: pre-wrap; }
#report li[data-status]:not(.headless) > div > table tr:first-child, .sparkin thead { background: #8882; font-weight: 600; }
#report li:has(> details[hidden]:only-child) { display: none; }
.sparkin.feature + span { opacity: 0.65; font-size: 0.85em; }
.sparkin.feature { margin-right: 0.5em; }
.sparkin.badge { display: inline-block; margin: 0 0 0.4em; padding: 0.1em 0.7em; border-radius: 1em; background: #8882; font-size: 0.8em; }
.sparkin.job summary { cursor: pointer; font-size: 0.85em; }
.sparkin.job pre { margin: 0.3em 0; padding: 0.7em; background: #8882; font-size: 0.8em; overflow-x: auto; }
figure.sparkin { margin: 0; }
.sparkin :is(th, td) { text-align: left; vertical-align: top; }
.sparkin th[scope="row"] { font-weight: 400; font-style: italic; }
.sparkin .wrong { background: #f5b80040; outline: 2px solid #d99a00; outline-offset: -2px; }
.sparkin :is(.missing, del) { background: #e5484d30; }
.sparkin :is(.unexpected, ins) { background: #3b82f630; }
.sparkin :is(del, ins) { padding: 0 0.2em; text-decoration: none; }
.sparkin ins { font-weight: 600; }
.sparkin small { display: block; }
.sparkin figcaption { display: flex; gap: 1.5em; font-size: 0.8em; }
`;
