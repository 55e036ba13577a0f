-- Adds the GMT and local times to JSON logs. The :offset, unless it is null, replaces each line's own.
SET TIME ZONE 'UTC';

CREATE OR REPLACE TEMPORARY VIEW logs (epoch bigint, offset double, message string)
USING json OPTIONS (path '${source}');

INSERT OVERWRITE DIRECTORY '${target}' USING json
SELECT message,
       from_unixtime(epoch) AS gmt,
       from_unixtime(epoch + round(coalesce(:offset, offset) * 3600)) AS local
FROM logs;
