CREATE TEMP FUNCTION net(price decimal(8,2), rate double DEFAULT 0.2) RETURNS decimal(8,2) RETURN price * (1 - rate)
CREATE FUNCTION label(n int COMMENT 'a count') RETURNS string LANGUAGE SQL DETERMINISTIC CONTAINS SQL COMMENT 'x' RETURN CASE WHEN n > 2 THEN 'many' ELSE 'few' END
CREATE OR REPLACE TEMPORARY FUNCTION shout(s string) RETURN upper(s) || label(length(s))
CREATE TEMP FUNCTION ratio(a int, b int) RETURN a / b
SELECT id, net(pay) AS a, net(pay, 0.5) AS b, label(id) AS c, shout(name) AS d FROM staff WHERE label(id + 1) = 'many'
SELECT label(id) FROM staff -- refused
SELECT label(id * 2) AS l, count(*) AS n, label(count(*)) AS m, max(shout(name)) AS s FROM staff GROUP BY label(id * 2)
SELECT label(team + 1) AS l, net(sum(pay)) AS n FROM staff GROUP BY team
SELECT label(id) AS l, count(*) AS n FROM staff GROUP BY l
SELECT label(id) AS l, count(*) AS n FROM staff GROUP BY 1 ORDER BY l
SELECT label(id) AS l, count(*) AS n FROM staff GROUP BY ALL HAVING count(*) > 2
SELECT label(id) AS l, count(*) AS n FROM staff GROUP BY label(id) ORDER BY count(*), max(id) -- refused
SELECT label(id) AS l, count(*) AS n FROM staff GROUP BY ROLLUP (label(id))
SELECT label(team) AS l FROM staff GROUP BY ROLLUP (team)
SELECT sum(label(id) || '' = 'few') AS l FROM staff
SELECT label(1) AS l, count(*) AS n FROM staff
SELECT label(max(id)) AS l FROM staff WHERE false
SELECT label(1) AS l FROM staff GROUP BY label(1)
SELECT id FROM staff ORDER BY label(id), id -- refused
SELECT id, max(label(id)) OVER (PARTITION BY label(team)) AS m FROM staff
SELECT label(id) AS l, l || 'x' AS m FROM staff
SELECT id, explode(skills) AS s, label(id) AS l FROM staff
SELECT id FROM staff s WHERE EXISTS (SELECT 1 FROM teams WHERE label(seats) = 'many' AND seats = s.id)
SELECT id, (SELECT max(label(seats)) FROM teams WHERE seats < s.id) AS m FROM staff s
SELECT id FROM staff WHERE label(id) IN (SELECT label(seats) FROM teams WHERE seats > 3)
SELECT ratio(10, seats) AS r FROM teams -- refused
SELECT CASE WHEN seats <> 0 THEN ratio(10, seats) END AS r FROM teams
SELECT CASE WHEN seats <> 0 THEN label(10 / seats) END AS r FROM teams -- refused
SELECT CASE WHEN code <> 'n/a' THEN label(code) END AS r FROM teams -- refused
SELECT label(shout(name) = 'x') AS r FROM staff
SELECT team, CASE WHEN min(seats) <> 0 THEN label(10 / min(seats)) END AS r FROM teams GROUP BY team -- refused
SELECT label(1, 2) AS r -- refused
SELECT label(array(1)) AS r -- refused
SELECT label(NULL) AS r, label('3') AS s, label(2.9) AS t
SELECT round(1.256, length(label(1))) AS r -- refused
CREATE TEMP FUNCTION label(n int) RETURN 1 -- refused
CREATE TEMP FUNCTION xpath(n int) RETURN 1 -- refused
CREATE TEMP FUNCTION bad(n int) RETURN m -- refused
CREATE TEMP FUNCTION bad2(n int) RETURNS date RETURN array(n) -- refused
CREATE TEMP FUNCTION dflt(n int DEFAULT 1.5, s string DEFAULT 1) RETURN n || s
CREATE TEMP FUNCTION each(a array<int>, k int) RETURN transform(a, x -> x + k)
SELECT each(array(id, 1), id) AS e FROM staff
CREATE TEMP FUNCTION town(d struct<town:string,floor:int>) RETURN (d.town)
SELECT town(desk) AS t FROM staff
CREATE TEMP FUNCTION one() RETURNS bigint RETURN 1
SELECT one() AS o
CREATE TEMP VIEW fv AS SELECT one() AS o
CREATE OR REPLACE TEMP FUNCTION one() RETURNS bigint RETURN 2
SELECT * FROM fv
DROP TEMPORARY FUNCTION one
DROP FUNCTION IF EXISTS one
SELECT one() AS o
DROP FUNCTION label
SELECT shout('a') AS s -- refused
