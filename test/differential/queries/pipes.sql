FROM staff |> WHERE pay > 0 |> SELECT id, name, pay * 2 AS twice |> ORDER BY twice DESC, id |> LIMIT 2
FROM staff |> SELECT id + 1, CAST(id AS string), desk.town, upper(name)
FROM staff |> EXTEND id * 2 AS a, a + 1 AS b, id - 1 |> DROP skills, desk |> SET name = upper(name), a = a + length(name)
FROM staff s |> SET id = 0 |> SELECT s.name, id
FROM staff s |> SET id = 0 |> SELECT s.id
FROM staff s |> DROP id |> WHERE s.id > 1
FROM staff |> SELECT name |> WHERE id > 1
FROM staff |> SELECT name |> ORDER BY id
FROM staff |> SELECT name AS who, id |> AS people |> WHERE people.id < 3 |> SELECT people.who
FROM staff |> AGGREGATE count(*), sum(pay) AS total GROUP BY team, id % 2 AS odd |> WHERE total > 0
FROM staff |> AGGREGATE GROUP BY team + 1
FROM staff |> AGGREGATE max(id)
FROM staff |> AGGREGATE id GROUP BY team -- refused
FROM staff |> SELECT count(*) -- refused
FROM staff |> WHERE count(*) > 1
FROM staff |> SELECT DISTINCT team |> ORDER BY 1 NULLS LAST |> OFFSET 1
FROM staff |> SELECT id, rank() OVER w AS r WINDOW w AS (ORDER BY pay) |> WHERE r < 3
FROM staff s |> LEFT JOIN teams t USING (team) |> EXTEND 1 AS one |> WHERE t.team > 0 |> SELECT s.id, t.team, title, one
FROM staff s |> LEFT JOIN teams t USING (team) |> SELECT id |> SELECT t.team
FROM staff s |> LEFT JOIN teams t USING (team) |> SELECT DISTINCT id |> SELECT t.team -- refused
FROM staff s |> LEFT JOIN teams t USING (team) |> DROP name |> ORDER BY t.team, id |> SELECT * EXCEPT (desk)
FROM staff s |> LEFT JOIN teams t USING (team) |> SELECT id |> SELECT t.*
FROM staff |> SELECT id, team |> JOIN teams ON staff.team = teams.team |> SELECT id, title
SELECT id FROM staff |> UNION ALL SELECT seats FROM teams |> EXCEPT (SELECT 1) |> WHERE id > 0
TABLE teams |> SELECT title, seats |> PIVOT (sum(seats) FOR title IN ('Data', 'Web')) |> UNPIVOT (seats FOR title IN (Data, Web))
FROM staff |> SELECT id, explode(skills) AS skill |> WHERE skill = 'sql'
SELECT id, (FROM teams t |> WHERE t.team = s.team |> AGGREGATE max(seats)) AS seats FROM staff s
VALUES (1), (2) t(n) |> ORDER BY n LIMIT 1 -- refused
FROM staff |> SET nothing = 1
FROM staff |> ORDER BY id DESC |> SELECT name |> LIMIT 1
FROM staff |> AGGREGATE count(*) AS n GROUP BY team |> ORDER BY max(id)
FROM staff |> SELECT 1 AS a |> SELECT staff.id
