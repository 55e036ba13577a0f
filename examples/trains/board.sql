-- The trains that leave a station in the next two hours. Times are HH:MM, so they wrap round at midnight.
WITH waits AS (
  SELECT *,
         to_timestamp(IF(estimate LIKE '__:__', estimate, scheduled), 'HH:mm') AS leaves,
         pmod((hour(leaves) - hour(now())) * 60 + minute(leaves) - minute(now()), 24 * 60) AS minutes
  FROM services
  WHERE station = :station
)
SELECT scheduled, destination, estimate, minutes
FROM waits
WHERE minutes <= 120
ORDER BY minutes, destination
