-- Reports of the kind that warehouses run.
SELECT title, year(hired) AS since, sum(pay * (1 - 0.05)) AS net, avg(pay) AS mean, count(*) AS heads FROM staff s, teams t WHERE s.team = t.team AND hired < DATE'2025-01-01' - INTERVAL 90 DAYS GROUP BY title, year(hired) ORDER BY net DESC, title, since LIMIT 10
SELECT name FROM staff s WHERE pay > (SELECT 0.9 * avg(pay) FROM staff o WHERE o.team = s.team) AND NOT EXISTS (SELECT * FROM teams t WHERE t.team = s.team AND seats = 0) ORDER BY name
SELECT title, desk.town AS town, sum(pay) AS cost, grouping(title) + grouping(desk.town) AS level, rank() OVER (PARTITION BY grouping(title) + grouping(desk.town) ORDER BY sum(pay) DESC) AS place FROM staff JOIN teams USING (team) GROUP BY ROLLUP (title, desk.town) ORDER BY level DESC, place, title, town
SELECT team, sum(pay) * 100 / sum(sum(pay)) OVER () AS share FROM staff GROUP BY team HAVING sum(pay) > (SELECT sum(pay) * 0.01 FROM staff) ORDER BY share
WITH yearly AS (SELECT team, year(hired) AS y, sum(pay) AS cost FROM staff GROUP BY 1, 2) SELECT a.team, CASE WHEN a.cost > 0 THEN round(b.cost / a.cost, 2) END AS growth FROM yearly a, yearly b WHERE a.team = b.team AND a.y + 2 = b.y
SELECT heads, count(*) AS n FROM (SELECT title, count(id) FROM teams t LEFT JOIN staff s ON s.team = t.team AND name NOT LIKE '%y' GROUP BY title) AS sizes (title, heads) GROUP BY heads ORDER BY n DESC, heads
SELECT count(*) AS n FROM (SELECT team FROM staff INTERSECT SELECT team FROM teams EXCEPT SELECT team FROM teams WHERE seats = 0)
