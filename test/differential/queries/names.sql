SELECT ID, Staff.Name, desk.town, staff.desk.FLOOR, (id) FROM staff
SELECT CAST(id AS string), id::double, CAST(id + 1 AS bigint), try_cast(name AS int), int(pay), CAST(desk.floor AS string) FROM staff
SELECT 1L, 1.50, 1e2, 1.5F, 'a', NULL, true, X'0a', -1, 1Y, 2BD, 1e-7, 0.00000001, .5, 100000000000000000000, 1e2BD, 0.0, -0.0D
SELECT id IS NULL, id IS DISTINCT FROM boss, id <> boss, id > 1 IS TRUE, CASE id WHEN 1 THEN 'x' END, id NOT IN (1, 2) FROM staff
SELECT struct(id, id + 1, desk.town, 1 AS z), desk['town'], array(desk)[0].town, desks.floor FROM (SELECT *, array(desk) AS desks FROM staff)
SELECT struct(*) AS s, array(t.team, seats) AS a FROM teams t
SELECT id, desk.* FROM staff
SELECT * EXCEPT (skills, DESK) FROM staff
SELECT s.* EXCEPT (skills, desk), title FROM staff s JOIN teams t ON s.team = t.team
SELECT a FROM (SELECT id AS a FROM staff) WHERE a > 3
SELECT id FROM (SELECT id, id FROM staff)
SELECT a FROM (SELECT id AS a, id AS a FROM staff)
SELECT id + 1 AS a, a * 2 AS b, b + a AS c FROM staff ORDER BY c DESC
SELECT boss AS id, id + 1 AS next FROM staff
SELECT team, sum(pay) AS total, total * 2 AS twice FROM staff GROUP BY team
SELECT id AS a, boss AS a, a + 1 AS b FROM staff
SELECT nmae FROM staff
SELECT nothing
SELECT id.x FROM staff
SELECT desk.room FROM staff
SELECT nobody.* FROM staff
SELECT * EXCEPT (nothing) FROM staff
SELECT team FROM staff, teams
SELECT staff.id FROM staff s
SELECT * FROM nowhere
SELECT * FROM (SELECT 1, 2) t(a)
SELECT x, y FROM (SELECT id, name FROM staff) AS t(x, y)
SELECT * FROM VALUES 1, 2.5
SELECT * FROM VALUES (struct(1, 2))
SELECT * FROM VALUES (1), ('a')
SELECT * FROM VALUES (1, 2), (1)
SELECT * FROM (VALUES (1, NULL), (2, 'b')) v(n, s) WHERE v.n > 0
SELECT r.id, typeof(id) FROM range(10, 0, -3) r
SELECT * FROM (WITH staff AS (SELECT 7 AS id), more(n) AS (SELECT id + 1 FROM staff) SELECT * FROM more, staff)
SELECT transform(skills, name -> concat(name, id)), filter(array(1, 2), (id, i) -> id > i + boss) FROM staff
SELECT transform(array(desk), d -> transform(array(1, 2), x -> x + d.floor)) AS r FROM staff
SELECT upper(x -> x) -- refused
SELECT 1 WHERE 1
SELECT name LIKE ANY ('A%', '%o') AS a, name NOT LIKE ALL ('A%', '%o') AS b FROM staff
TABLE teams
FROM teams SELECT title WHERE seats > 1
SELECT struct(desk['town'], array(desk)[0].floor) AS s, (desk).town FROM staff
-- Where Spark looks further than the select list.
SELECT desk.town, town FROM staff -- refused
SELECT 2 AS id, 3 AS id FROM staff ORDER BY id -- refused
SELECT 'x' AS desk FROM staff GROUP BY desk ORDER BY desk.floor -- refused
SELECT name FROM staff ORDER BY id, 2 -- refused
SELECT id FROM (SELECT id, id FROM staff UNION SELECT 1, 1) -- refused
-- Columns whose names nobody sees.
SELECT id FROM staff s WHERE EXISTS (SELECT (t.team, 1) FROM teams t WHERE t.team = s.team)
SELECT id, (SELECT s.id + 1) AS next FROM staff s
SELECT true AS known UNION ALL SELECT id IN (SELECT 1) FROM staff
SELECT CAST(name AS varchar(1)), CAST(id AS CHAR(3)), try_cast(pay AS character(2)) FROM staff
SELECT id FROM staff LIMIT id -- refused
SELECT /*+ REPARTITION(2, K) */ id AS k, name FROM staff ORDER BY k DESC
SELECT /*+ REBALANCE, COALESCE(1) */ team, count(*) AS n FROM staff GROUP BY team
SELECT /*+ REPARTITION(0) */ id FROM staff -- refused
SELECT /*+ REPARTITION(2) */ team FROM staff GROUP BY team ORDER BY count(*) -- refused
SELECT first(id) AS id FROM (SELECT /*+ REPARTITION(3) */ id FROM staff) -- refused
-- A sort reaches through brackets, and past an alias that has no parts.
(SELECT name FROM staff) ORDER BY id DESC
(SELECT name FROM staff ORDER BY id LIMIT 3) ORDER BY id DESC
(SELECT team FROM staff GROUP BY team) ORDER BY count(*), team
(SELECT DISTINCT team FROM staff) ORDER BY id
(WITH named AS (SELECT * FROM staff) SELECT name FROM named) ORDER BY id -- refused
SELECT max(name) AS c FROM (SELECT name, array(-id) AS c FROM staff) GROUP BY c ORDER BY c[0]
SELECT 'x' AS c FROM (SELECT array(id - 2) AS c FROM staff) GROUP BY c HAVING c[0] > 0
SELECT 'x' AS c FROM (SELECT array(id - 2) AS c FROM staff) GROUP BY c HAVING c[0] > 0 ORDER BY c[0] -- refused
SELECT array(1) AS name FROM staff GROUP BY name HAVING name[0] > 0 -- refused
SELECT name AS desk FROM staff ORDER BY desk['floor'], id
SELECT name AS desk FROM staff ORDER BY (desk).floor, id -- refused
SELECT name FROM staff ORDER BY name[0] -- refused
SELECT name FROM staff SORT BY ALL -- refused
-- EXCEPT looks among the star's own columns.
SELECT s.* EXCEPT (team, skills, desk) FROM staff s JOIN teams t ON s.team = t.team
SELECT t.* EXCEPT (team), s.* EXCEPT (s.skills, desk) FROM staff s JOIN teams t USING (team)
SELECT s.* EXCEPT (t.team) FROM staff s JOIN teams t ON s.team = t.team
SELECT desk.* EXCEPT (town) FROM staff
SELECT uper(name) FROM staff
SELECT sentences(name) FROM staff -- refused
SELECT t.seats FROM teams t UNION ALL SELECT 1 ORDER BY t.seats
SELECT t.seats FROM teams t UNION ALL SELECT 1.5 ORDER BY t.seats
SELECT transform(array(1), n -> ''), transform_keys(map('a', 1), (k, v) -> string(''))
SELECT hash(*) AS h FROM teams WHERE struct(*) IS NOT NULL
SELECT title FROM teams ORDER BY hash(*) -- refused
SELECT count(*) AS n FROM teams GROUP BY struct(*) -- refused
SELECT count(*) AS n FROM teams a JOIN teams b ON hash(a.*) = hash(b.*) -- refused
SELECT '2' BETWEEN '1' AND 3 AS n, string(id) BETWEEN '1' AND 3 AS m FROM range(1)
