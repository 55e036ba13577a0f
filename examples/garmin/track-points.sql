-- One row for each track point. Laps count from 1.
SELECT activity, lap_index + 1 AS lap, point.Time AS time, point.DistanceMeters AS distance,
       point.Position.LatitudeDegrees AS latitude, point.Position.LongitudeDegrees AS longitude,
       point.HeartRateBpm.Value AS heart_rate
FROM activities
LATERAL VIEW posexplode(laps) AS lap_index, points
LATERAL VIEW explode(points) AS point
ORDER BY time
