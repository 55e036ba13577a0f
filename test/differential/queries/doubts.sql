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
