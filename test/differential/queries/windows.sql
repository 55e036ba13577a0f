SELECT id, sum(pay) OVER (), sum(id) OVER (PARTITION BY team ORDER BY pay), rank() OVER (ORDER BY pay DESC), lag(id) OVER (ORDER BY id) FROM staff
SELECT id, avg(pay) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING), count(*) OVER (ORDER BY id ROWS 2 PRECEDING) FROM staff
SELECT id, sum(id) OVER (ORDER BY id ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING) AS s, collect_list(id) OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS l FROM staff
SELECT id, sum(id) OVER (ORDER BY team RANGE BETWEEN 10 PRECEDING AND CURRENT ROW) AS a, sum(id) OVER (ORDER BY pay DESC RANGE BETWEEN 40.5 PRECEDING AND 1 FOLLOWING) AS b FROM staff
SELECT id, count(*) OVER (ORDER BY hired RANGE BETWEEN 900 PRECEDING AND CURRENT ROW) AS a, count(*) OVER (ORDER BY hired RANGE BETWEEN INTERVAL 3 YEARS PRECEDING AND CURRENT ROW) AS b FROM staff
SELECT id, count(*) OVER (ORDER BY timestamp(hired) RANGE BETWEEN CURRENT ROW AND INTERVAL 900 DAYS FOLLOWING) AS a FROM staff
SELECT id, first(name) OVER w AS f, last(pay, true) OVER w AS l, nth_value(name, 2) OVER w AS n FROM staff WINDOW w AS (ORDER BY id DESC)
SELECT id, last(pay) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING) AS l, max(desk) OVER (ORDER BY id) AS d FROM staff
SELECT id, lead(pay, 2, -1) OVER (ORDER BY id), lag(skills, -1) OVER (ORDER BY id), lag(pay) IGNORE NULLS OVER (ORDER BY id) AS p FROM staff
SELECT id, ntile(2) OVER (ORDER BY id), cume_dist() OVER (ORDER BY pay), percent_rank() OVER (ORDER BY pay), dense_rank() OVER (ORDER BY desk) FROM staff
SELECT team, sum(pay) AS s, sum(sum(pay)) OVER () AS total, rank() OVER (ORDER BY count(*)) AS r FROM staff GROUP BY team HAVING count(pay) > 0
SELECT id, pay / sum(pay) OVER (ORDER BY id) AS share, share * 2 AS twice FROM staff
SELECT id, row_number() OVER (ORDER BY 1, id) AS n FROM staff
SELECT DISTINCT team, count(*) OVER (PARTITION BY team) AS n FROM staff
SELECT id FROM staff ORDER BY row_number() OVER (ORDER BY id DESC) -- refused
SELECT pay, row_number() OVER (ORDER BY pay) AS n FROM staff
SELECT id, size(collect_set(pay) OVER (PARTITION BY team)) AS n, median(id) OVER (PARTITION BY team) AS m FROM staff
SELECT rank() FROM staff
SELECT id, explode(skills) FROM staff
SELECT id, posexplode_outer(skills) AS (p, s) FROM staff ORDER BY id DESC, p
SELECT explode(array(1, 2)) AS a, explode(array(3, 4)) AS b
SELECT team, explode(collect_list(id)) FROM staff GROUP BY team
SELECT id, x.col, k, v FROM staff LATERAL VIEW OUTER explode(skills) x LATERAL VIEW explode(map(id, col)) y AS k, v
SELECT id FROM staff LATERAL VIEW explode(skills) x AS a, b
SELECT * FROM inline(array(struct(1, 'a'), NULL)) AS t(n, s)
