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
