SELECT count(*), count(pay), sum(pay), avg(pay), min(name), max(hired), sum(DISTINCT pay), count(DISTINCT team, pay) FROM staff
SELECT count(*), sum(id), avg(id), collect_list(id), max(name), stddev(id) FROM staff WHERE id > 9
SELECT 1 AS one FROM staff HAVING count(*) > 1
SELECT 1 AS one FROM (SELECT count(*) FROM staff)
SELECT year(hired), year(hired) + 1, count(*) FROM staff GROUP BY year(hired)
SELECT upper(name) AS u, count(*) FROM staff GROUP BY u ORDER BY 2, u
SELECT team, pay, count(*) FROM staff GROUP BY 2, 1
SELECT team, desk.town, max(id) - min(id), 1 FROM staff GROUP BY ALL ORDER BY ALL DESC
SELECT count(*), 1 FROM staff WHERE id > 9 GROUP BY ALL
SELECT desk.town, count(*) FROM staff GROUP BY desk
SELECT transform(skills, s -> upper(s)) AS u FROM staff GROUP BY transform(skills, s -> upper(s))
SELECT team, sum(pay) AS pay FROM staff GROUP BY team HAVING sum(pay) > 50 AND pay < 100
SELECT -team AS team FROM staff GROUP BY team HAVING team = 10
SELECT team FROM staff GROUP BY team HAVING max(id) > 2 ORDER BY min(id) DESC -- refused
SELECT team, max(id) FROM staff GROUP BY team HAVING max(id) > 2 ORDER BY min(id) DESC
SELECT max(id) FROM staff GROUP BY team HAVING min(id) > 2 ORDER BY team
SELECT team, sum(pay) FILTER (WHERE id > 1), count(DISTINCT pay) FILTER (WHERE id < 3) FROM staff GROUP BY team
SELECT sum(10 / team) FILTER (WHERE seats > 0) FROM teams
SELECT team, collect_list(name), first(pay), last(name, true) FROM staff GROUP BY team
SELECT team, collect_list(id) FROM (SELECT * FROM staff ORDER BY id DESC) GROUP BY team
SELECT z, count(*) FROM VALUES (-0.0D), (0.0D), (double('NaN')), (double('NaN')) t(z) GROUP BY z
SELECT team, pay, sum(id), grouping(pay), grouping_id() FROM staff GROUP BY ROLLUP (team, pay)
SELECT team, pay, sum(team), grouping_id(team, pay) FROM staff GROUP BY team, pay WITH CUBE HAVING grouping(team) = 1
SELECT team, pay, boss, count(*), grouping_id() FROM staff GROUP BY boss, GROUPING SETS ((team), (pay, team), (), (team))
SELECT team, pay, count(*), grouping_id() FROM staff GROUP BY pay, team GROUPING SETS (team, pay) ORDER BY grouping(pay), 1, 2
SELECT count(*) FROM staff WHERE id > 9 GROUP BY ROLLUP (team)
SELECT grouping_id(pay) FROM staff GROUP BY CUBE (team, pay)
SELECT name, count(*) FROM staff
SELECT name FROM staff GROUP BY team
SELECT team FROM staff GROUP BY team HAVING pay > 1
SELECT team FROM staff GROUP BY team ORDER BY pay
SELECT team FROM staff GROUP BY 2
SELECT count(*) FROM staff GROUP BY 1
SELECT 1 FROM staff GROUP BY count(*)
SELECT sum(sum(id)) FROM staff
SELECT id FROM staff WHERE sum(id) > 1
SELECT DISTINCT pay, desk.town FROM staff ORDER BY 2, staff.pay
SELECT DISTINCT id + 1 FROM staff ORDER BY id + 1
SELECT name FROM staff ORDER BY pay DESC, -id
SELECT -id AS id FROM staff ORDER BY id
SELECT -id AS id FROM staff s ORDER BY s.id
SELECT id FROM staff ORDER BY desk, id
SELECT id FROM staff ORDER BY skills DESC
SELECT id FROM staff ORDER BY 2
SELECT id FROM staff ORDER BY map(1, 2)
SELECT id FROM staff LIMIT 1 + 1 OFFSET 2
SELECT id FROM staff LIMIT -1
SELECT id FROM staff DISTRIBUTE BY team SORT BY pay
SELECT * FROM (SELECT team, boss, pay FROM staff) PIVOT (sum(pay), count(*) AS n FOR boss IN (1, 2 AS two, NULL))
SELECT * FROM (SELECT team, boss, name FROM staff) PIVOT (max(name) AS m, count(*) AS n FOR boss IN (1, 7))
SELECT * FROM (SELECT team, boss, name FROM staff WHERE id < 5) PIVOT (first(name) FOR boss IN (1, 2))
SELECT * FROM (SELECT team, boss, id FROM staff) PIVOT (max(id) FOR (team, boss) IN ((10, 1) AS a, (20, 1) AS b))
SELECT * FROM (SELECT id, team, boss FROM staff) UNPIVOT (v FOR k IN (team, BOSS AS chief))
SELECT * FROM (SELECT id, team, boss, pay, name FROM staff) UNPIVOT INCLUDE NULLS ((a, b) FOR k IN ((id, team), (pay, boss)))
SELECT * FROM teams UNPIVOT (v FOR k IN (title, seats))
SELECT window.end, window(hired, '365 days', '200 days'), count(*) FROM staff GROUP BY window(hired, '365 days', '200 days')
SELECT team AS all, id FROM staff GROUP BY all
SELECT id + count(*) FROM staff GROUP BY ALL
SELECT * FROM teams GROUP BY team, title, seats, 4
SELECT id FROM staff GROUP BY GROUPING SETS (())
SELECT team FROM staff GROUP BY team HAVING count(*) - 1
SELECT 1 AS one, 1 + 1 AS two, lag(max(id), 1) OVER (ORDER BY team) AS before FROM staff GROUP BY 1, team
SELECT id + boss AS n, count(*) AS c FROM staff GROUP BY GROUPING SETS ((id + boss), (boss + id)) -- refused
SELECT window_time(window) AS last, n FROM (SELECT window, count(*) AS n FROM staff GROUP BY window(hired, '7 days'))
SELECT median(pay) OVER (ORDER BY id) AS m FROM staff -- refused
SELECT sum(team) OVER (ORDER BY team) AS s FROM staff GROUP BY ROLLUP (team) -- refused
SELECT team, sum(sum(pay)) OVER (PARTITION BY grouping(team)) AS s FROM staff GROUP BY ROLLUP (team)
SELECT count(id) AS id, sum(count(id)) OVER () AS n FROM staff GROUP BY team HAVING max(id) > 0 -- refused
SELECT count(*) AS team FROM staff JOIN teams ON id = seats HAVING team > 0 -- refused
SELECT count(*) AS n FROM staff GROUP BY CUBE (team, boss) HAVING team < 30 OR n > 1 -- refused
SELECT team AS unit, count(*) AS n FROM staff GROUP BY ROLLUP (team) HAVING grouping(team) = 1 -- refused
SELECT count(*) AS n FROM staff GROUP BY GROUPING SETS ((team), (team), ()) HAVING grouping_id() > 0 -- refused
SELECT team, count(*) AS n FROM staff GROUP BY CUBE (team) HAVING team < 30 OR grouping(team) = 1 ORDER BY team
SELECT team, avg(id) AS id FROM staff GROUP BY team HAVING id > 1.2 -- refused
SELECT team, sum(id) AS id FROM staff GROUP BY team HAVING id + 1 BETWEEN 1 AND 9 -- refused
SELECT team, avg(id) AS id, sum(pay) AS pay FROM staff GROUP BY team HAVING id > 1 AND pay >= 100
SELECT * FROM VALUES (double('NaN'), 2) t(d, e) PIVOT (sum(e) FOR d IN (double('NaN'))) -- refused
SELECT * FROM teams UNPIVOT (title FOR what IN (team, seats)) -- refused
SELECT window.start FROM staff GROUP BY window(hired, '5 minutes', '10 minutes') -- refused
SELECT first_value(name) IGNORE NULLS, last_value(name) IGNORE NULLS, any_value(name) IGNORE NULLS, last_value(name) RESPECT NULLS, last_value(name, true) FROM staff
SELECT max(t.team) FROM staff s LEFT JOIN teams t USING (team) GROUP BY CUBE (title) -- refused
SELECT team, max(s.team) AS m FROM staff s LEFT JOIN teams t USING (team) GROUP BY ROLLUP (team)
SELECT id, id FROM staff INTERSECT ALL SELECT seats, seats FROM teams -- refused
SELECT team FROM staff GROUP BY '3', team HAVING '3' NOT IN ('1', '2') ORDER BY sum(pay), team -- refused
SELECT team FROM staff GROUP BY team, pay + 1 HAVING pay + 1 > 0 ORDER BY sum(id), team -- refused
SELECT sum(grouping(team)) AS n FROM staff GROUP BY ROLLUP (team) -- refused
SELECT team FROM staff GROUP BY team DISTRIBUTE BY max(id) -- refused
