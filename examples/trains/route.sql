-- The stops of one service. A station may be listed once for each entrance, so its position is their mean.
SELECT s.stop, s.station, min(p.name) AS name, avg(p.latitude) AS latitude, avg(p.longitude) AS longitude
FROM services s
LEFT JOIN stations p ON p.crs = s.station
WHERE s.service = :service
GROUP BY s.stop, s.station
ORDER BY s.stop
