SELECT name, title FROM staff s JOIN teams t ON s.team = t.team
SELECT name, title FROM staff s LEFT JOIN teams t ON s.team = t.team AND seats > 0
SELECT name, title FROM staff s RIGHT JOIN teams t ON s.team <=> t.team
SELECT name, title FROM staff s FULL JOIN teams t ON s.team < t.team AND id + seats > 6
SELECT id FROM staff s SEMI JOIN teams t ON s.team = t.team
SELECT id FROM staff s ANTI JOIN teams t ON s.team = t.team AND id * 2 > seats
SELECT id, title FROM staff CROSS JOIN teams
SELECT id, title FROM staff LEFT JOIN teams
SELECT a.id, b.id, title FROM staff a, staff b, teams t WHERE a.boss = b.id AND b.team = t.team AND a.pay * seats > 100
SELECT * FROM (SELECT id, team FROM staff) JOIN teams USING (TEAM)
SELECT * FROM (SELECT id, team FROM staff) s RIGHT JOIN teams t USING (team)
SELECT s.*, t.*, team, t.team FROM (SELECT id, bigint(team) AS team FROM staff) s FULL JOIN teams t USING (team)
SELECT * FROM (SELECT id, team FROM staff) NATURAL LEFT JOIN teams
SELECT * FROM (SELECT id, team FROM staff) ANTI JOIN teams USING (team)
SELECT team, u.team, t.title FROM staff JOIN teams t USING (team) LEFT JOIN teams u USING (team)
SELECT * FROM staff JOIN teams USING (id)
SELECT id FROM staff JOIN teams ON seats
SELECT id, title FROM staff s JOIN teams t ON lower(s.name) < lower(t.title) AND s.team + 0 = t.team
SELECT id, title FROM staff s JOIN teams t ON s.team = t.team AND seats <> 0 AND id / seats < 1
SELECT a.id, b.id FROM staff a JOIN staff b ON a.desk = b.desk OR a.skills = b.skills
SELECT id, n FROM staff s, LATERAL (SELECT count(*) AS n FROM staff o WHERE o.boss = s.id)
SELECT s.id, top FROM staff s LEFT JOIN LATERAL (SELECT o.id AS top FROM staff o WHERE o.boss = s.id ORDER BY o.id DESC LIMIT 1) l
SELECT id, twice FROM staff, LATERAL (SELECT id * 2 AS twice)
SELECT id, skill FROM staff, LATERAL explode(skills) AS e(skill)
SELECT id FROM staff s JOIN teams t ON s.team = t.team AND id IN (SELECT boss FROM staff)
SELECT id FROM staff UNION ALL SELECT seats * 1.5 FROM teams
SELECT team FROM staff UNION SELECT team FROM teams UNION SELECT 99L ORDER BY team DESC NULLS FIRST LIMIT 3
SELECT team FROM staff INTERSECT SELECT team FROM teams
SELECT team FROM staff INTERSECT ALL SELECT team FROM staff WHERE id < 5
SELECT team FROM staff EXCEPT ALL SELECT team FROM teams
SELECT team FROM teams MINUS SELECT team FROM staff UNION ALL SELECT 1 INTERSECT SELECT 1
SELECT id FROM staff UNION ALL SELECT '7'
SELECT desk, skills FROM staff UNION SELECT desk, skills FROM staff
SELECT -0.0D AS z UNION SELECT 0.0D
SELECT 1 UNION SELECT 1, 2
SELECT 1 UNION SELECT array(1)
SELECT DISTINCT map(1, 2)
(SELECT id FROM staff ORDER BY id DESC LIMIT 2) UNION ALL (SELECT id FROM staff ORDER BY id LIMIT 1 OFFSET 1)
SELECT id, skill FROM staff LEFT JOIN LATERAL explode(skills) u(skill) -- refused
SELECT id, skill FROM staff LEFT JOIN LATERAL (SELECT explode(skills) AS skill) -- refused
SELECT id, skill FROM staff LEFT JOIN LATERAL explode(skills) u(skill) ON true
SELECT id, skill FROM staff LEFT JOIN LATERAL (SELECT explode(skills) AS skill) ON 1 = 1
SELECT (SELECT max(seats) FROM teams) AS n UNION ALL SELECT t.team FROM staff s JOIN teams t USING (team) -- refused
SELECT s.id FROM staff s JOIN teams t ON s.team = t.team + floor(rand())
SELECT s.id FROM staff s LEFT JOIN teams t ON s.name = concat(t.title, uuid())
SELECT s.id FROM (SELECT *, floor(rand()) AS salt FROM staff) s JOIN teams t ON s.team = t.team + salt
SELECT s.id FROM staff s JOIN teams t ON s.team = (SELECT max(team) FROM teams WHERE rand() < 2) -- refused
SELECT id FROM staff, LATERAL explode(array(id, floor(rand()))) -- refused
SELECT id FROM staff JOIN LATERAL (SELECT id AS n) ON rand() < 2 -- refused
SELECT id FROM staff JOIN LATERAL (SELECT id AS n) ON n IN (SELECT seats FROM teams) -- refused
SELECT id, skill FROM staff, LATERAL (SELECT explode(skills) AS skill)
SELECT id, skill FROM staff, LATERAL (SELECT explode(skills) AS skill FROM teams) -- refused
SELECT n FROM staff, LATERAL (SELECT n FROM (SELECT id, seats FROM teams) UNPIVOT (n FOR k IN (id, seats))) -- refused
