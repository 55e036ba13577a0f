-- Errors that Spark must raise, and guards that must hold.
SELECT 10 / seats AS r FROM teams
SELECT sum(10 / seats) AS r FROM teams
SELECT r FROM (SELECT CAST(code AS int) AS r FROM teams) ORDER BY r
SELECT title FROM teams WHERE 10 / seats > 1
SELECT title FROM teams WHERE seats <> 0 AND 10 / seats > 1
SELECT title FROM (SELECT * FROM teams WHERE seats <> 0) WHERE 10 / seats > 1
SELECT CASE WHEN seats = 0 THEN 0 ELSE 10 / seats END AS r, if(false, 1 / 0, 1) AS s FROM teams
SELECT 10 / seats AS r FROM teams WHERE seats > 0
SELECT id FROM staff s JOIN teams t ON s.team = t.team WHERE seats <> 0 AND 10 / seats > 1
SELECT CAST(code AS int) AS c FROM staff s JOIN teams t ON s.team = t.team
-- Errors that hang on Spark's plan.
SELECT count(*) FROM (SELECT 10 / seats FROM teams) -- refused
SELECT r FROM (SELECT seats, 10 / seats AS r FROM teams) WHERE seats > 0 -- refused
SELECT 10 / seats AS r FROM teams LIMIT 1 -- refused
SELECT id FROM staff s JOIN teams t ON s.team = t.team WHERE CAST(code AS int) > 0 -- refused
SELECT * FROM (SELECT CAST(code AS int) AS c FROM staff s JOIN teams t ON s.team = t.team) WHERE c > 0 -- refused
SELECT id FROM staff s, teams t WHERE s.team = t.team AND id = CAST(code AS int) -- refused
SELECT id, (SELECT max(CAST(code AS int)) FROM teams t WHERE t.team = s.team) AS c FROM staff s -- refused
SELECT 1 / 0 AS r FROM range(0) -- refused
SELECT 10 / seats AS a, CAST(code AS int) AS b FROM teams -- refused
-- Answers that hang on the order of rows.
SELECT id FROM staff WHERE pay = 80 ORDER BY pay LIMIT 1 -- refused
SELECT id, row_number() OVER (ORDER BY pay) AS n FROM staff -- refused
SELECT id, sum(id) OVER (ORDER BY hired ROWS UNBOUNDED PRECEDING) AS n FROM staff -- refused
SELECT id, last(id) OVER (ORDER BY hired) AS n FROM staff -- refused
SELECT first(id) FROM staff JOIN teams USING (team) -- refused
SELECT team FROM staff GROUP BY team LIMIT 1 -- refused
SELECT collect_set(id)[0] AS one FROM staff -- refused
SELECT max_by(id, hired) FROM staff WHERE id < 4 -- refused
SELECT sort_array(collect_set(id)) AS ids, collect_set(team) AS teams FROM staff
SELECT sum(DISTINCT 10 / seats) FILTER (WHERE seats > 0) AS s FROM teams -- refused
SELECT approx_count_distinct(r.id * 7) AS n FROM range(300) r
-- What AND does not shield: Spark computes these parts first, or tests IS NOT NULL last.
SELECT title FROM teams WHERE seats <> 0 AND 10 / seats BETWEEN 1 AND 3
SELECT seats <> 0 AND nullif(10 / seats, 2) > 1 AS r FROM teams -- refused
SELECT seats <> 0 AND 10 / seats > 1 AS p, seats <> 0 AND 10 / seats > 2 AS q FROM (SELECT max(seats) AS seats FROM teams GROUP BY title) -- refused
SELECT CASE WHEN id <> 0 AND 10 / id > 5 THEN 1 WHEN id <> 0 AND 10 / id > 2 THEN 2 END AS r FROM range(3) -- refused
SELECT c FROM (SELECT max(code) AS c FROM teams GROUP BY title) WHERE try_cast(c AS int) IS NOT NULL AND CAST(c AS int) > 0 -- refused
SELECT code FROM teams WHERE try_cast(code AS int) IS NOT NULL AND CAST(code AS int) > 0 -- refused
SELECT id FROM range(3) WHERE id <> 0 AND 10 / id BETWEEN 1 AND 6 AND (10 / id > 1 OR 10 / id < 0)
SELECT CASE WHEN id = 0 THEN 0 WHEN 10 / id > 5 THEN 1 WHEN 10 / id BETWEEN 2 AND 5 THEN 2 END AS r, id <> 0 AND 10 / id > 1 AS p FROM range(3)
-- Conditions that Spark carries across a join.
SELECT title FROM (SELECT * FROM staff WHERE 10 / id > 1) s JOIN teams t ON s.id = t.seats -- refused
SELECT c FROM (SELECT CAST(code AS int) AS c FROM staff JOIN teams USING (team)) JOIN range(9) ON c = id -- refused
-- The middle one of three tied rows is the same from both ends.
SELECT title FROM (SELECT title, row_number() OVER (ORDER BY 1 + 1) AS n FROM teams WHERE team > 0) WHERE n = 2 -- refused
SELECT team FROM teams WHERE team > 0 GROUP BY team LIMIT 1 OFFSET 1 -- refused
SELECT title FROM teams WHERE team > 0 ORDER BY team > 0 LIMIT 1 OFFSET 1 -- refused
SELECT 1 div nvl(0, 1) AS r FROM range(0) -- refused
SELECT string(x) AS x, string(a) AS a FROM (SELECT * FROM VALUES (-0.0D, array(-0.0D)), (1D, array(2D)) t(x, a) ORDER BY x)
SELECT string(x) AS x, string(lag(x) OVER (PARTITION BY x ORDER BY x, n)) AS p FROM VALUES (-0.0D, 1), (-0.0D, 2), (1D, 3) t(x, n)
SELECT code FROM teams WHERE nullif(seats, 5) NOT IN (0, 1) AND CAST(code AS int) > 0 -- refused
SELECT code FROM teams WHERE team < 30 AND CAST(code AS int) > 0
SELECT a.title FROM teams a JOIN teams b ON CAST(a.code AS int) <=> b.seats AND a.code = b.code AND a.seats < 5 -- refused
SELECT n FROM (SELECT CAST(code AS int) AS n FROM teams JOIN staff USING (team)) WHERE n < (SELECT max(id) FROM staff) -- refused
SELECT CAST(word AS int) AS n FROM (SELECT 'x' AS word FROM teams UNION ALL SELECT 'y' FROM staff)
SELECT make_date(title, code, CAST(code AS int)) AS d FROM (SELECT * FROM teams WHERE team = 30 ORDER BY team)
SELECT array_join(array('a', 'b'), '-', name) AS s FROM (SELECT * FROM staff ORDER BY id) -- refused
SELECT aggregate(array(1), array(0), (a, x) -> array(x, NULL)) AS a -- refused
SELECT aggregate(skills, CAST(array() AS array<string>), (a, x) -> concat(array(x), a)) AS a FROM staff
SELECT abs(INTERVAL '-178956970-8' YEAR TO MONTH)
SELECT try_add(id + 2147483647, 1) AS n FROM (SELECT * FROM staff ORDER BY id) -- refused
SELECT try_multiply(id, 2147483647) * -1 AS n FROM (SELECT * FROM staff ORDER BY id) -- refused
SELECT try_add(id + boss, 2147483643) AS n FROM (SELECT * FROM staff ORDER BY id)
SELECT to_csv(struct(name)) AS s FROM (SELECT * FROM staff ORDER BY id) -- refused
SELECT array_repeat(id, 2147483647) AS a FROM staff -- refused
SELECT make_timestamp(id, 13, 1, 0, 0, 0, 'Nowhere') AS t FROM staff -- refused
SELECT n FROM (SELECT DISTINCT CAST(code AS int) AS n FROM staff JOIN teams ON id > seats AND seats < 5) WHERE n > 0 -- refused
SELECT title FROM teams JOIN staff USING (team) WHERE CAST(code AS int) > (SELECT count(*) FROM staff s WHERE s.boss = seats) -- refused
SELECT array_max(array(1), x -> x) AS n -- refused
SELECT aggregate(array(1), 0, (a, x) -> a.total, (a, b) -> a) AS n
SELECT from_csv('1', 'm map<string, int>', map('mode', 'DROPMALFORMED')) AS r -- refused
-- Spark does not compute what IN looks for when the subquery alone decides.
SELECT title FROM teams WHERE 10 / seats NOT IN (SELECT boss FROM staff) -- refused
SELECT title FROM teams WHERE 10 / seats IN (SELECT id FROM staff WHERE id > 9) -- refused
SELECT 10 / id IN (SELECT id FROM range(5) WHERE id * id = 7) AS r FROM range(3) -- refused
SELECT title FROM teams WHERE code RLIKE '^[0-9]+$' AND CAST(code AS int) IN (SELECT boss FROM staff)
-- Doubles that cancel, so that the order of adding shows.
SELECT sum(x) AS s FROM VALUES 1e16D, 1D, -1e16D, 1D t(x) -- refused
SELECT sum(x) = 0 AS balanced FROM VALUES 10.1D, 20.2D, -30.3D t(x) -- refused
SELECT abs(avg(x)) AS s FROM VALUES 0.1D, 0.7D, -0.8D, 0D t(x) -- refused
SELECT avg(x) AS s FROM VALUES 1e308D, 1e308D, -1e308D t(x) -- refused
SELECT abs(round(sum(x), 2)) AS s, abs(sum(x)) < 0.005 AS balanced FROM VALUES 10.1D, 20.2D, -30.3D t(x)
SELECT sum(x) AS s, sum(y) AS t, sum(x / 0.3) FILTER (WHERE x < 20) AS u FROM VALUES (10.5D, 0.1D), (20.25D, -0.1D), (-30.75D, NULL) t(x, y)
SELECT skewness(x) AS s FROM VALUES 0.1D, 0.2D, 0.3D t(x) -- refused
SELECT stddev(x) AS s FROM VALUES 1700000000.1D, 1700000000.2D, 1700000000.7D, 1700000001.1D t(x) -- refused
SELECT round(stddev(x), 3) AS s FROM VALUES 1700000000.1D, 1700000000.2D, 1700000000.7D, 1700000001.1D t(x)
SELECT skewness(id) AS s, regr_intercept(id * 2, id) AS i, corr(id, abs(id - 1)) AS c FROM range(3)
SELECT from_json('["x"]', 'array<timestamp_ntz>') AS r -- refused
-- Casts and comparisons whose outcome hangs on which parts Spark thinks may be null.
SELECT NULL AS x EXCEPT SELECT NULL -- refused
SELECT count(*) FROM (SELECT NULL AS a FROM teams) JOIN (SELECT NULL AS b FROM teams) ON a <=> b -- refused
SELECT lag(array(1.5), 1, array(1)) OVER (ORDER BY id) AS r FROM staff -- refused
SELECT * FROM staff PIVOT (count(id) FOR skills IN (NULL AS none)) -- refused
SELECT * FROM VALUES (1.5F), (2S)
-- What Spark computes below a join, or outside a FILTER.
SELECT id FROM staff s JOIN teams t ON id = seats ANTI JOIN range(3) r ON 7 % seats < r.id -- refused
SELECT title FROM teams t SEMI JOIN staff s ON id = seats WHERE team > (SELECT count(*) FROM range(9) r WHERE r.id = 10 div seats) -- refused
SELECT sum(if(10 / seats BETWEEN 1 AND 3, 1, 0)) FILTER (WHERE seats > 0) AS n FROM teams -- refused
SELECT avg(10 / seats) FILTER (WHERE seats > 0) AS a FROM teams -- refused
SELECT avg(if(seats > 0, 10 / seats, NULL)) AS a, avg(10 / team) FILTER (WHERE seats > 0) AS b FROM teams
SELECT extract(DAY FROM make_interval(0, 0, 0, 2147483647, 31)) AS d -- refused
SELECT nullif('a', CAST(NULL AS int)) AS r -- refused
SELECT s.id FROM staff s WHERE EXISTS (SELECT 1 FROM teams t WHERE t.seats = s.id AND 7 % s.id = 1) -- refused
SELECT (SELECT max(CAST(code AS int)) FROM teams) AS m FROM range(3) WHERE id * id = 7 -- refused
SELECT title FROM teams WHERE seats <> 5 AND code >= 1 AND code <= 8
SELECT id FROM staff s JOIN teams t ON s.team = t.team WHERE seats < 3 AND code BETWEEN 1 AND 8
SELECT title FROM teams t LEFT JOIN staff s ON int(code) = id AND title <> 'Ops' -- refused
SELECT title FROM teams t ANTI JOIN staff s ON int(code) = id AND title <> 'Ops' -- refused
SELECT title FROM teams WHERE 10 / seats NOT IN (3, NULL) -- refused
SELECT map(-0.0D, id) AS m FROM (SELECT * FROM staff ORDER BY id) -- refused
SELECT string(tan(99.995)) AS t -- refused
SELECT string(round(tan(99.995), 6)) AS t
SELECT array(20)[int(NULL)] AS v FROM staff -- refused
SELECT hash(cot(id)) AS h FROM staff -- refused
SELECT if(NULL, desk, 1) AS v FROM staff -- refused
SELECT CAST(array() AS array<struct<a:int>>).a -- refused
SELECT nullif(3, count_if(pay > 1)) AS r FROM staff GROUP BY team -- refused
SELECT team FROM staff GROUP BY team HAVING 1 BETWEEN 0 AND count_if(pay > 1) FILTER (WHERE id > 1) + 1 -- refused
SELECT count(*) / nullif(count_if(pay > 90), 0) AS r, count_if(pay > 1) BETWEEN 1 AND 2 AS s FROM staff GROUP BY team
SELECT team, boss FROM staff GROUP BY CUBE(team, boss) HAVING grouping_id() BETWEEN 1 AND 3 -- refused
SELECT team FROM staff GROUP BY ROLLUP(team) ORDER BY nullif(grouping(team), 0), team -- refused
SELECT team, grouping(team) BETWEEN 0 AND 1 AS r FROM staff GROUP BY ROLLUP(team) HAVING 1 BETWEEN grouping(team) AND 3
SELECT b.team FROM staff JOIN LATERAL (SELECT count(*) AS n FROM teams) a JOIN teams b USING (team) -- refused
SELECT 7 % n AS r FROM (SELECT 0 AS n FROM staff WHERE id NOT IN (SELECT team FROM teams)) -- refused
SELECT if(n = 0, 0, 7 % n) AS r FROM (SELECT 1 - 1 AS n FROM staff)
SELECT title FROM teams RIGHT JOIN (SELECT 3 AS n FROM staff) ON seats = 2 WHERE n < code -- refused
SELECT int(b.code) AS r FROM teams a FULL JOIN (SELECT '7' AS code FROM staff UNION SELECT '8') b ON a.code = b.code AND b.code < 'a' WHERE int(b.code) > 0 -- refused
SELECT id FROM staff WHERE id + 2147483643 NOT IN (CAST(NULL AS int)) -- refused
SELECT (SELECT max(seats) FROM teams WHERE int(code) = id + 1) AS r FROM staff WHERE id > 9 -- refused
SELECT (SELECT max(seats) FROM teams WHERE code <> 'n/a' AND int(code) = id + 5) AS r FROM staff
SELECT sequence(-9223372036854775807L, 5L, 9223372036854775807L) AS r -- refused
SELECT 1 / seats AS r FROM teams WHERE title IN (SELECT title FROM teams WHERE seats > 9 AND boolean('a')) OR seats = 0 -- refused
SELECT coalesce(id, hour(split_part('a', 'b', 0))) AS r FROM staff -- refused
SELECT coalesce(hired, date(concat('2024-', '01-02'))) AS r FROM staff
SELECT to_binary('YQ=', typeof(id)) AS r FROM staff -- refused
SELECT team AS t FROM staff GROUP BY ROLLUP(team) ORDER BY count(team) -- refused
SELECT id FROM staff ANTI JOIN teams ON id = seats WHERE skills[0] < name AND skills[0] NOT IN ('a', NULL) -- refused
SELECT (SELECT max(id) FROM staff) AS r UNION ALL SELECT sum(max(id)) OVER (ORDER BY team) FROM staff GROUP BY team HAVING team > 0 -- refused
SELECT sum(max(id)) OVER (ORDER BY team) AS r FROM staff GROUP BY team HAVING team > 0
SELECT (SELECT max(id) FROM staff) AS r, 1 AS s UNION ALL SELECT team, sum(max(id)) OVER (ORDER BY team) FROM staff GROUP BY team HAVING team > 0 -- refused
SELECT string(cbrt(id + 40)) AS r FROM staff -- refused
SELECT try_make_timestamp(2024, 1, id, 0, 0, -2147483648) AS r FROM staff -- refused
SELECT try_make_timestamp(2024, 1, id, 0, 0, 99999) AS r FROM staff
SELECT skills[0] AS r FROM staff JOIN teams ON seats = 2 AND id < seats INTERSECT SELECT 'go' FROM teams -- refused
SELECT (SELECT name FROM staff WHERE staff.team = t.team) AS r FROM (SELECT * FROM teams ORDER BY title DESC LIMIT 1) t -- refused
SELECT (SELECT title FROM teams WHERE teams.team = s.team) AS r FROM (SELECT * FROM staff ORDER BY id DESC LIMIT 2) s -- refused
SELECT (SELECT max(seats) FROM teams) AS r, id FROM (SELECT * FROM staff ORDER BY id DESC LIMIT 2)
SELECT (SELECT count(*) FROM staff WHERE staff.team = t.team) AS r FROM ((SELECT * FROM teams ORDER BY title LIMIT 2) UNION ALL SELECT * FROM teams) t -- refused
SELECT title FROM teams LEFT JOIN (SELECT 1 AS n, id * 30 AS k FROM staff) ON team = k WHERE n IS NULL AND int(code) > 0 -- refused
SELECT title FROM teams JOIN (SELECT 1 AS n, id * 10 AS k FROM staff WHERE id = 1) ON team = k WHERE seats >= n AND 10 / seats > 0 -- refused
-- A select list is computed below a LIMIT, and a LIMIT that cuts off nothing may be removed.
SELECT CAST(code AS int) AS r FROM (SELECT * FROM teams LIMIT 1) -- refused
SELECT CAST(code AS int) AS r FROM (SELECT * FROM teams OFFSET 3) -- refused
SELECT r FROM (SELECT CAST(code AS int) AS r FROM (SELECT * FROM teams ORDER BY team LIMIT 2)) WHERE r > 0
SELECT CAST(code AS int) AS r FROM (SELECT * FROM teams ORDER BY team DESC LIMIT 2 OFFSET 1)
SELECT int(s) AS r FROM (SELECT * FROM VALUES '1', 'x' t(s) LIMIT 1)
SELECT code FROM (SELECT code FROM teams SEMI JOIN staff USING (team) LIMIT 9) WHERE int(code) > 0 -- refused
-- Groups that no outer row asks for, and a join that Spark does first.
SELECT (SELECT sum(team) / sum(seats) FROM teams t WHERE t.team = s.team) AS r FROM staff s WHERE id = 1 -- refused
SELECT t.title FROM teams t, range(3) a, staff b WHERE t.team = b.team AND a.id = b.id AND b.id / (t.seats * b.id) > 0 -- refused
-- A job's own VALUES are filtered by Spark's interpreter, which computes first what is written twice.
SELECT n FROM VALUES 0, 5 t(n) WHERE n <> 0 AND 10 / n BETWEEN 1 AND 3 -- refused
SELECT n FROM (SELECT * FROM VALUES 0, 5 t(n) WHERE n <> 0) WHERE 10 / n BETWEEN 1 AND 3
-- Everyday guards.
SELECT team, sum(seats) AS s FROM teams GROUP BY team HAVING sum(seats) > 0 AND 10 / sum(seats) > 1
SELECT * FROM (SELECT team, sum(seats) AS s FROM teams GROUP BY team HAVING sum(seats) > 0) WHERE 10 / s > 1
SELECT * FROM (SELECT *, row_number() OVER (ORDER BY title) AS n FROM teams) WHERE n = 1 AND int(code) > 1
SELECT CASE WHEN try_cast(code AS int) IS NOT NULL AND CAST(code AS int) > 7 THEN 1 END AS r FROM teams
SELECT id FROM staff s JOIN teams t ON s.team = t.team AND seats <> 0 WHERE id / seats > 0
SELECT id FROM staff s LEFT JOIN teams t ON s.team = t.team WHERE seats <> 0 AND id / seats > 0
SELECT id FROM staff s LEFT JOIN teams t ON s.team = t.team AND seats <> 0 AND id / seats > 0
SELECT title FROM teams WHERE seats = 0 OR 10 / seats > 1
SELECT id FROM staff s JOIN teams t ON s.team = t.team WHERE seats = 0 OR id / seats > 0
SELECT id FROM staff s JOIN (SELECT team, 10 / seats AS r FROM teams WHERE seats > 0) t ON s.team = t.team WHERE r > 1
SELECT id FROM staff s JOIN (SELECT int(code) AS c FROM teams WHERE code RLIKE '^[0-9]+$') t ON s.id = c
SELECT title FROM teams t WHERE seats <> 0 AND 10 / seats > 1 AND EXISTS (SELECT 1 FROM staff s WHERE s.team = t.team)
-- A key that Spark does not find again.
SELECT count(*) AS n FROM staff GROUP BY ROLLUP (nullif(1, 2)) HAVING grouping(nullif(1, 2)) = 0 -- refused
-- BETWEEN does not round a literal, as a comparison does.
SELECT 99999999999999999999BD BETWEEN seats AND team AS a, 99999999999999999999BD >= CAST(NULL AS int) AS b, 99999999999999999999BD BETWEEN CAST(NULL AS int) AND 999999999999999999999BD AS c, 1.5 BETWEEN 1 AND 2 AS d FROM (SELECT seats, 5 AS team FROM teams)
SELECT date_format(code, typeof(seats + 0.5)) AS d FROM teams -- refused
-- Spark folds a condition with the constant that another pins its column to, though no row has that value.
SELECT title FROM teams WHERE seats = -7 AND 10 / (seats + 7) > 1 -- refused
SELECT title FROM teams WHERE NOT (seats <> -7 OR 10 % (seats + 7) <=> 0) -- refused
SELECT title FROM teams WHERE (seats IN (-7) AND 10 / (seats + 7) > 1) OR team > 1 -- refused
SELECT title FROM (SELECT title, code AS c FROM teams WHERE code = 'none') WHERE CAST(c AS int) > 1 -- refused
SELECT title FROM teams WHERE seats = 0 OR 10 / seats > 1
SELECT title FROM teams WHERE seats = 0 UNION ALL SELECT title FROM teams WHERE seats <> 0 AND 10 / seats > 1
-- A constant crosses a join, and is folded on the other side.
SELECT id FROM (SELECT * FROM staff WHERE team = 0) s JOIN (SELECT * FROM teams WHERE 7 % team > 0) t ON s.team = t.team -- refused
SELECT to_timestamp_ntz('2024', title) AS t FROM teams WHERE team = 30 -- refused
SELECT to_timestamp_ntz('2024', 'Ops') AS t
SELECT 7 % count_if('1' > '1') AS n FROM staff WHERE id > 9 GROUP BY team -- refused
SELECT 7 / count(id + NULL) AS n FROM staff WHERE id > 9 GROUP BY team -- refused
SELECT 7 / count(CASE WHEN id > 0 THEN 1 END) AS n FROM staff GROUP BY team
SELECT 7 / count(*) FILTER (WHERE 1 > 2) AS n FROM staff WHERE id > 9 GROUP BY team -- refused
SELECT nullif('a', 1 div 0) AS n -- refused
SELECT array_repeat(1 div 0, int('a')) AS n -- refused
SELECT nullif('a', 1) AS n
SELECT 7 % n AS m FROM (SELECT count(*) * 0 AS n FROM staff WHERE id > 9 GROUP BY team) -- refused
SELECT n FROM (SELECT DISTINCT count(*) AS n, max(7 % seats) AS m FROM teams) -- refused
SELECT id FROM staff s LEFT ANTI JOIN teams t ON s.id = t.seats WHERE 7 % s.id NOT IN (SELECT 1 FROM teams) -- refused
SELECT id, elt(1, 'a', CAST(1 / 0 AS string)) AS e FROM staff -- refused
