CREATE TABLE ch (c char(3), v varchar(3), d char(2)) USING delta
INSERT INTO ch VALUES ('a', 'b', 'a'), (NULL, NULL, 'x'), ('', '', 'é'), ('abc', 'abc', 'ab')
SELECT c, v, length(c), c = 'a', c = 'a    ', c IN ('a', 'zz', NULL), c LIKE 'a', c = v, c = d, d < c, upper(c) = 'A', c > 'a', c = concat('a', ''), c <=> 'a', CASE c WHEN 'a' THEN 1 END, c BETWEEN 'a' AND 'a', nullif(c, 'a'), 'a' = c, c = NULL, c IN (SELECT 'a') OR true AS x, CAST(c AS string) = 'a', 'a' IN (c, v) FROM ch
SELECT e = 'a' FROM (SELECT c AS e FROM ch)
SELECT e = 'a' FROM (SELECT c AS e FROM ch UNION ALL SELECT 'a')
SELECT e = 'a' FROM (SELECT 'a' AS e UNION SELECT c FROM ch)
SELECT e = 'a' FROM (SELECT min(d) AS e FROM ch)
SELECT c, c = 'a' FROM ch GROUP BY c HAVING c <> ''
SELECT c = 'a', count(*) FROM ch GROUP BY c = 'a'
SELECT c = 'a' FROM (SELECT c FROM ch GROUP BY ROLLUP (c))
SELECT c = 'a' FROM ch GROUP BY ROLLUP (c)
SELECT c = 'a' FROM (SELECT DISTINCT c FROM ch)
SELECT c FROM ch JOIN (SELECT d AS c FROM ch) USING (c)
SELECT c FROM ch x WHERE EXISTS (SELECT 1 FROM ch y WHERE y.d = x.c)
CREATE TEMP VIEW chv AS SELECT c FROM ch
SELECT c = 'a' FROM chv
WITH w(k) AS (SELECT c FROM ch) SELECT k = 'a' FROM w
SELECT * FROM (SELECT c, v FROM ch) PIVOT (count(v) FOR c IN ('a', 'abc'))
SELECT e = 'a' FROM (SELECT CAST(c AS string) AS e FROM ch)
SELECT decode(c, 'a', 1, 0) AS x, equal_null(c, 'a') AS y FROM ch -- refused
CREATE TABLE cp (c char(3), v varchar(3)) USING parquet
INSERT INTO cp VALUES ('a', 'b')
SELECT c, v, c = 'a' FROM cp
SELECT equal_null(c, 'a') AS y FROM ch -- refused
INSERT INTO ch VALUES ('abcd', 'b', 'c') -- refused
UPDATE ch SET v = 'z' WHERE c = 'a' -- refused
