-- The alerts to send now: trains that are cancelled, or 15 minutes or more late.
WITH delays AS (
  SELECT *,
         timestampdiff(MINUTE, to_timestamp(scheduled, 'HH:mm'), try_to_timestamp(estimate, 'HH:mm')) AS gap,
         -- The nearer way round the clock: from 23:55, 00:10 is 15 minutes late and 23:50 is 5 early.
         pmod(gap + 720, 1440) - 720 AS late
  FROM services
)
SELECT service, station, IF(estimate = 'Cancelled', 'cancelled', 'late') AS problem
FROM delays
WHERE (estimate = 'Cancelled' OR late >= 15)
  AND weekday(now()) < 5
  AND hour(now()) BETWEEN 6 AND 21
EXCEPT
SELECT service, station, problem FROM sent_alerts WHERE sent > now() - INTERVAL 24 HOURS
