type Level = "warn" | "error" | "fatal" | "off";

/** The text of a log4j2.properties that logs to standard error. `loggers` have levels of their own. */
export function logSettings(level: Level, loggers: Readonly<Record<string, Level>> = {}, prefix = ""): string {
  const own = Object.entries(loggers).map(
    ([name, its], at) => `logger.own${at}.name = ${name}\nlogger.own${at}.level = ${its}\n`,
  );
  return `rootLogger.level = ${level}
rootLogger.appenderRef.console.ref = console
appender.console.type = Console
appender.console.name = console
appender.console.target = SYSTEM_ERR
appender.console.layout.type = PatternLayout
appender.console.layout.pattern = ${prefix}%p %c{1}: %m%n%ex
${own.join("")}`;
}
