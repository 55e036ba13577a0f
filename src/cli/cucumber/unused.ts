// Stands in for cucumber-js's own command and its reader of cucumber.* files, neither of which may ever run.
export default class Unused {}
