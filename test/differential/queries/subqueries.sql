SELECT id, (SELECT max(pay) FROM staff), EXISTS (SELECT 1 FROM teams WHERE seats > 9) FROM staff
SELECT id, (SELECT count(*) FROM staff o WHERE o.boss = s.id) AS n FROM staff s
SELECT id, (SELECT count(*) + 1 FROM staff o WHERE o.boss = s.id) AS n FROM staff s
SELECT id, (SELECT avg(pay) FROM staff o WHERE o.id < s.id) AS n FROM staff s
SELECT id, (SELECT title FROM teams t WHERE t.team = s.team) AS title FROM staff s
SELECT id, (SELECT o.id FROM staff o WHERE o.boss = s.id ORDER BY o.id LIMIT 1) AS first FROM staff s
SELECT id FROM staff s WHERE pay > (SELECT 0.9 * avg(pay) FROM staff o WHERE o.team = s.team)
SELECT (SELECT desk FROM staff WHERE id = 1) AS d, (SELECT skills FROM staff WHERE id = 9) AS s
SELECT (SELECT 1, 2)
SELECT id FROM staff s WHERE NOT EXISTS (SELECT * FROM teams t WHERE t.team = s.team AND seats + id > 3)
SELECT id FROM staff s WHERE id = 5 OR EXISTS (SELECT 1 FROM staff o WHERE o.boss = s.id GROUP BY o.team HAVING count(*) > 0)
SELECT id FROM staff WHERE team IN (SELECT team FROM teams)
SELECT id FROM staff WHERE team NOT IN (SELECT team FROM teams)
SELECT id FROM staff WHERE team NOT IN (SELECT team FROM teams WHERE team > 10)
SELECT id FROM staff WHERE team NOT IN (SELECT team FROM teams WHERE false)
SELECT id FROM staff s WHERE id IN (SELECT seats FROM teams t WHERE t.team = s.team)
SELECT id FROM staff WHERE (team, id) IN (SELECT team, seats FROM teams)
SELECT id FROM staff WHERE (team, id) NOT IN (SELECT team, seats FROM teams)
SELECT id, id IN (SELECT seats FROM teams) AS listed FROM staff
SELECT team FROM staff GROUP BY team HAVING sum(pay) > (SELECT avg(pay) FROM staff)
SELECT sum((SELECT max(seats) FROM teams t WHERE t.team = s.team)) AS n FROM staff s
SELECT id FROM staff WHERE id IN (SELECT boss FROM staff WHERE team IN (SELECT team FROM teams))
SELECT id, team IN (SELECT team FROM teams) AS listed FROM staff -- refused
SELECT id FROM staff s WHERE EXISTS (SELECT 1 FROM teams WHERE EXISTS (SELECT 1 WHERE s.id = 1)) -- refused
SELECT id FROM staff s WHERE team = (SELECT team FROM teams WHERE s.id > 1 ORDER BY team DESC LIMIT 1) -- refused
SELECT id FROM staff s JOIN teams t ON EXISTS (SELECT 1 FROM range(9) r WHERE r.id = s.id AND r.id = t.seats) -- refused
SELECT r.id, (SELECT name FROM staff s WHERE s.boss = r.id ORDER BY s.id LIMIT 1) AS first FROM range(3) r -- refused
SELECT t.title, (SELECT name FROM staff s WHERE s.team = t.team AND pay + 1 > 5 ORDER BY s.id LIMIT 1) AS first FROM teams t
SELECT t.title, (SELECT name FROM staff s WHERE s.team = t.team + 10 ORDER BY s.id LIMIT 1) AS first FROM teams t -- refused
-- A correlated LIMIT keeps no order.
SELECT id FROM staff s WHERE id NOT IN (SELECT seats FROM teams WHERE seats <= s.id LIMIT 2) -- refused
SELECT id FROM staff s WHERE id NOT IN (SELECT seats FROM teams WHERE seats <= s.id LIMIT 9)
-- In ON.
SELECT id, title FROM staff s LEFT JOIN teams t ON s.team = t.team AND t.seats IN (SELECT id FROM staff)
SELECT id, title FROM staff s LEFT JOIN teams t ON s.team = t.team AND s.id NOT IN (SELECT boss FROM staff) -- refused
SELECT id, title FROM staff s FULL JOIN teams t ON s.team = t.team AND (s.boss NOT IN (SELECT seats FROM teams) OR t.seats = 0) -- refused
SELECT id, title FROM staff s RIGHT JOIN teams t ON s.team = t.team AND EXISTS (SELECT 1 FROM staff b WHERE b.boss = s.id)
SELECT id FROM staff s ANTI JOIN teams t ON s.team = t.team AND NOT EXISTS (SELECT 1 FROM staff b WHERE b.id = t.seats)
SELECT id FROM staff s SEMI JOIN teams t ON s.team = t.team AND EXISTS (SELECT 1 FROM teams WHERE seats > 4)
SELECT id, title FROM staff s LEFT JOIN teams t ON s.team = t.team AND t.seats = (SELECT min(seats) FROM teams)
SELECT id, title FROM staff s LEFT JOIN teams t ON (s.id, s.team) IN (SELECT seats, team FROM teams) AND t.seats = 0
SELECT id FROM staff s JOIN teams t ON s.team = t.team AND s.id = (SELECT max(id) FROM staff b WHERE b.team = s.team) -- refused
SELECT id FROM staff s LEFT JOIN teams t ON s.team = t.team AND s.id = (SELECT max(id) FROM staff b WHERE b.team = s.team) -- refused
SELECT id FROM staff s LEFT JOIN teams t ON s.id + t.seats IN (SELECT id FROM staff) -- refused
SELECT id, title FROM staff s JOIN teams t ON s.team = t.team AND (s.boss NOT IN (SELECT seats FROM teams) OR t.seats = 0) -- refused
SELECT id, title FROM staff s LEFT JOIN teams t ON s.team = t.team AND s.id NOT IN (SELECT seats FROM teams)
-- As a key of a window.
SELECT row_number() OVER (ORDER BY (SELECT NULL)) FROM staff
SELECT id, row_number() OVER (PARTITION BY id ORDER BY (SELECT 1)) AS n, count(*) OVER (PARTITION BY (SELECT 1)) AS c FROM staff
SELECT id, row_number() OVER (ORDER BY (SELECT NULL)) AS n FROM staff -- refused
SELECT count(*) AS n FROM (SELECT row_number() OVER (PARTITION BY team ORDER BY (SELECT NULL)) AS n FROM staff) WHERE n = 1
SELECT team, rank() OVER (ORDER BY (SELECT max(id) FROM staff), team) AS r FROM staff GROUP BY team
-- Spark's optimizer fails where it renames a union's columns inside a correlated subquery.
SELECT (SELECT count(*) FROM staff s WHERE s.team = t.team) AS n FROM teams t UNION ALL SELECT id FROM staff
SELECT team FROM (SELECT team FROM teams t WHERE EXISTS (SELECT 1 FROM staff s WHERE s.team = t.team) UNION ALL SELECT team FROM staff) GROUP BY team HAVING count(*) > 1
SELECT (SELECT count(*) FROM staff s WHERE s.team = t.team) AS n FROM (SELECT team FROM teams UNION SELECT team FROM staff) t
SELECT (SELECT count(*) FROM staff s WHERE s.team = t.team) AS n FROM (SELECT team FROM teams UNION ALL SELECT team FROM staff) t -- refused
SELECT (SELECT count(*) FROM staff s WHERE s.team = t.team) AS n, team FROM teams t EXCEPT ALL SELECT id, team FROM staff -- refused
SELECT max(n) FROM (SELECT (SELECT count(*) FROM staff s WHERE s.team = t.team) AS n, team FROM teams t UNION ALL SELECT id, team FROM staff) GROUP BY team HAVING count(*) > 0 -- refused
SELECT (SELECT max(seats) + s.id FROM teams) AS n FROM staff s -- refused
SELECT (SELECT max(seats) FROM teams) + s.id AS n FROM staff s
SELECT id FROM staff s WHERE EXISTS (SELECT 1 FROM teams t GROUP BY t.team HAVING max(seats) = s.id)
SELECT id FROM staff s WHERE EXISTS (SELECT 1 FROM teams t WHERE s.team = t.team + floor(rand())) -- refused
SELECT sum((SELECT floor(rand()))) AS n FROM staff -- refused
SELECT explode((SELECT array(max(seats)) FROM teams)) AS n FROM staff
SELECT explode((SELECT array(max(seats)) FROM teams t WHERE t.team = s.team)) AS n FROM staff s -- refused
SELECT n FROM staff LATERAL VIEW explode(array(EXISTS (SELECT 1 FROM teams))) AS n -- refused
