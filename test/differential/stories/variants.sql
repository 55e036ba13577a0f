CREATE TEMP VIEW raw AS SELECT * FROM VALUES (1, '{"a":1,"s":"x","n":null,"o":{"k":[1,2.50,"3"]},"t":"2024-02-29 10:00:00","b c":true}'), (2, '{"a":"2","s":"x"}'), (3, 'null'), (4, NULL), (5, '[1,{"a":2}]'), (6, '"text"') AS t(id, j)
CREATE TEMP VIEW t AS SELECT id, parse_json(j) AS v FROM raw
SELECT id, v, v IS NULL, is_variant_null(v), schema_of_variant(v), to_json(v), typeof(v) FROM t
SELECT v:a, v:A, v:a::int, v:o.k[1], v:o.k[2]::bigint, v:['b c']::boolean, (v:s), try_cast(v:s AS int), v:t::timestamp, v:n, v:o:k FROM t
SELECT v:[1].a, v:[0] AS first, v : o . k [ 0 ], v:o['k'][5], v:select, -v:a::int AS minus, v:a::int + 1 AS more FROM t
SELECT v:[0] FROM t -- refused
SELECT v:`b c` AS x FROM t -- refused
SELECT v:o[id] AS x FROM t -- refused
SELECT v:["a"] AS x FROM t -- refused
SELECT j:a FROM raw -- refused
SELECT v.a FROM t
SELECT struct(v:a, v:a::int, v:o.k[0]) AS x, named_struct('v', v) AS y, array(v, NULL) AS z FROM t
SELECT variant_get(v, '$.a'), variant_get(v, '$.a', 'int'), try_variant_get(v, '$.o', 'map<string,array<int>>'), CAST(v AS string) FROM t
SELECT variant_get(v, concat('$[', id - 5, ']'), 'int') AS x FROM t WHERE id = 5 -- refused
SELECT if(id > 9, variant_get(parse_json('1'), 'x'), NULL) AS x FROM raw -- refused
SELECT variant_get(v, 'a') FROM t -- refused
SELECT variant_get(v, '$', 'interval day') FROM t
SELECT CAST(v AS map<int,int>) FROM t
SELECT v:s::int FROM t
SELECT v:s::string AS s, count(*), count(v), sum(v:a::int) AS total FROM t GROUP BY v:s::string ORDER BY v:s::string -- refused
SELECT v:s::string, count(*) FROM t GROUP BY ALL
SELECT v:s::string, count(*) FROM t GROUP BY 1 ORDER BY s
SELECT v:s::string, count(*) FROM t GROUP BY v:s::string HAVING v:s::string = 'x' -- refused
SELECT variant_get(v, '$.a', 'int') AS a FROM t GROUP BY variant_get(v, '$.a', 'INT') -- refused
SELECT id, first(v) AS f, collect_list(v) AS l FROM t GROUP BY id
SELECT id, lag(v) OVER (ORDER BY id) AS l, coalesce(v:a, v, NULL) AS c, CASE WHEN id = 1 THEN v END AS w FROM t
SELECT id FROM t WHERE v:a::int > 1 OR v:n IS NOT NULL
SELECT a.id, b.v FROM t a JOIN t b ON a.v:a::int = b.id
SELECT v FROM t UNION ALL SELECT parse_json('1.0') UNION ALL SELECT NULL
SELECT (SELECT v FROM t WHERE id = 2) AS x
SELECT id, e.* FROM t, LATERAL variant_explode(v) e
SELECT id, pos, key, value::string FROM t, LATERAL variant_explode_outer(t.v:o.k)
SELECT id, e.* FROM t LEFT JOIN LATERAL (SELECT * FROM variant_explode(v) WHERE pos > 0) e -- refused
SELECT id, n FROM t, LATERAL (SELECT count(*) n FROM variant_explode(v)) -- refused
SELECT id, a.key, b.key, b.value FROM t, LATERAL variant_explode(v) a, LATERAL variant_explode(a.value) b
SELECT * FROM variant_explode(parse_json('{"b":1,"a":null}'))
SELECT * FROM variant_explode('[1]')
SELECT variant_explode(v) FROM t -- refused
SELECT id, x, x::double AS d FROM t LATERAL VIEW explode(v:o.k::array<variant>) e AS x
SELECT transform(v:o.k::array<variant>, x -> x::string) AS x, size(v:o.k::array<variant>) AS n, (v:o::map<string,variant>)['k'] AS k FROM t
SELECT to_json(named_struct('v', v, 'l', array(v:a))) AS x FROM t
SELECT c, schema_of_variant(c) FROM VALUES (parse_json('1')), (NULL), (CAST('1' AS variant)) AS t(c)
SELECT v:s::string AS s, count(v), sum(v:a::int) AS total FROM t GROUP BY v:s::string HAVING total > 0 ORDER BY s
SELECT v:s::string AS s, count(*) FROM t GROUP BY s
SELECT v:s::string AS s, count(*) FROM t GROUP BY ROLLUP (v:s::string) -- refused
SELECT v:s::string AS s, grouping(v:s::string) AS g FROM t GROUP BY CUBE (v:s::string) -- refused
SELECT count(*) FROM t GROUP BY variant_get(v, '$.s', 'string') HAVING variant_get(v, '$.s', 'string') = 'x'
SELECT id FROM t ORDER BY v:a::int DESC LIMIT 1
SELECT id, v FROM t ORDER BY v:a::int DESC LIMIT 1
SELECT v:a::int AS a FROM t ORDER BY v:a::int DESC LIMIT 1
SELECT DISTINCT v:a::int AS a FROM t ORDER BY v:a::int DESC LIMIT 1
FROM t |> SELECT id, v |> WHERE v:a::int = 1 |> EXTEND v:s |> AGGREGATE count(*) AS n GROUP BY v:a::int
SELECT v:o AS o, o:k[0]::int AS k, k + 1 AS l FROM t
SELECT parse_json(j) AS p, p:a::int FROM raw
SELECT first(v) AS f, f:a::int AS a, first(v):s AS s FROM t GROUP BY id
SELECT id, sum(v:a::int) OVER (PARTITION BY v:s::string ORDER BY v:a::int) AS x, lag(v:a) OVER (ORDER BY id) AS l FROM t
SELECT id, explode(v:o.k::array<string>) AS x FROM t
SELECT transform(array(v), x -> x:a::int) AS x, filter(array(v), x -> x:s IS NULL) AS y FROM t
SELECT * FROM VALUES (parse_json('{"a":1}'):a::int), (2) -- refused
SELECT * FROM t PIVOT (sum(v:a::int) FOR id IN (1, 2))
SELECT * FROM (SELECT id, v:a, v:s FROM t) UNPIVOT (x FOR k IN (a, s))
SELECT id FROM raw WHERE id IN (SELECT v:a::int FROM t) AND EXISTS (SELECT 1 FROM t WHERE t.v:a::int = raw.id)
SELECT (SELECT max(v:a::int) FROM t WHERE t.id = raw.id) AS x, (SELECT parse_json(raw.j):a::int) AS y FROM raw
SELECT (SELECT v FROM t WHERE t.id = raw.id) AS x FROM raw
SELECT id, e.value FROM raw, LATERAL variant_explode(parse_json(j):o) e
SELECT id, x FROM t, LATERAL variant_explode(v) AS e(p, k, x) -- refused
SELECT id, key FROM t LEFT JOIN LATERAL variant_explode(v) ON true -- refused
SELECT id, col FROM t CROSS JOIN LATERAL explode(v:o.k::array<variant>)
SELECT count(*) FILTER (WHERE v:a::int > 1) AS n, count(DISTINCT v:s::string) AS d FROM t
SELECT variant_get(v, '$.s', 'string') AS s, count(*) FROM t GROUP BY ROLLUP (variant_get(v, '$.s', 'string'))
SELECT v:a::int + 1 AS a, is_variant_null(v:n) AS n FROM t GROUP BY v:a::int, is_variant_null(v:n)
SELECT window(v:t::timestamp, '1 day') AS w FROM t
SELECT 1 + sum(sum(v:a::int)) OVER (ORDER BY v:s::string) AS x FROM t GROUP BY v:s::string
SELECT v:s::string AS s, explode(collect_set(v:s::string)) AS x FROM t GROUP BY v:s::string
SELECT v:a::int AS a, a + 1 AS b FROM t GROUP BY v:a::int
SELECT id FROM (SELECT * FROM t) a JOIN raw USING (id) WHERE v:a::int > 0 ORDER BY a.id, v:a::int
SELECT count(*) FROM t GROUP BY v:a::int |> WHERE v:a::int = 1
SELECT v:a::int IN (1, 2) AS x, v:a::int BETWEEN 1 AND 1 AS y, nullif(v:a::int, 1) AS z, (v:o::struct<k:array<string>>).k[0] AS w FROM t
SELECT variant_get(parse_json('1'), '$', parse_json('"int"')::string) AS x -- refused
CREATE TEMP FUNCTION first_a(j string) RETURNS int RETURN parse_json(j):a::int
CREATE TEMP FUNCTION twice(n int) RETURNS int RETURN n * 2
SELECT first_a(j) AS x, twice(parse_json(j):a::int) AS y FROM raw
CREATE TEMP VIEW picked AS SELECT v:a, v:s::string FROM t
CACHE TABLE picked
SELECT * FROM picked
SELECT v FROM t ORDER BY v
SELECT DISTINCT v FROM t -- refused
SELECT v FROM t UNION SELECT v FROM t -- refused
SELECT v FROM t EXCEPT ALL SELECT v FROM t -- refused
SELECT count(*) FROM t GROUP BY struct(v) -- refused
SELECT count(DISTINCT v) FROM t -- refused
SELECT collect_list(DISTINCT v) AS x FROM t -- refused
SELECT rank() OVER (PARTITION BY v ORDER BY id) AS x FROM t -- refused
SELECT * FROM t a JOIN t b USING (v) -- refused
SELECT id FROM t WHERE v:s = 'x' -- refused
SELECT id FROM t WHERE v IN (SELECT v FROM t) -- refused
SELECT id FROM t WHERE EXISTS (SELECT 1 FROM raw WHERE raw.id = v:a::int) -- refused
SELECT hash(v) FROM t -- refused
SELECT concat(v, 'x') FROM t -- refused
SELECT coalesce(v, 'x') FROM t -- refused
SELECT map(v, 1) FROM t -- refused
SELECT transform_keys(map('1', 1), (k, x) -> parse_json(k)) AS x -- refused
SELECT CAST(array(v) AS string) FROM t -- refused
SELECT CAST(NULL AS map<variant,int>) AS x -- refused
SELECT CAST(struct(1) AS variant)
SELECT CAST(array(NULL) AS variant)
SELECT CAST(1Y AS variant), CAST(100.00 AS variant), CAST(1e-8 AS variant), CAST(0.00000001 AS variant), CAST(-0D AS variant), CAST(X'41' AS variant), CAST(NULL AS variant), try_cast(array('1') AS variant)
CREATE TEMP VIEW typed AS SELECT posexplode(array(1Y::variant, 100.00::variant, 0.050::variant, -1.5::variant, 1e20::variant, 0.1F::variant, 'NaN'::double::variant, true::variant, ' 12 '::variant, 'yes'::variant, '2024-02-29T01:02:03Z'::variant, X'31'::variant, DATE'2024-02-29'::variant, TIMESTAMP'2024-02-29 10:00:00.120'::variant, TIMESTAMP_NTZ'2024-02-29 10:00:00'::variant, 3000000000::variant, parse_json('{}'), parse_json('null'))) AS (id, v)
SELECT id, to_json(v), schema_of_variant(v), try_cast(v AS string) s, try_cast(v AS int) i, try_cast(v AS boolean) b, try_cast(v AS decimal(5,1)) d, try_cast(v AS float) f, try_cast(v AS binary) y, try_cast(v AS date) dt, try_cast(v AS timestamp) ts, try_cast(v AS timestamp_ntz) ntz, try_cast(v AS array<int>) a, try_cast(v AS struct<x:int>) st FROM typed
SELECT a.id, b.id, schema_of_variant(CAST(array(a.v, b.v) AS variant)) AS x FROM typed a, typed b WHERE a.id < b.id
SELECT j, to_json(try_parse_json(j)), schema_of_variant(try_parse_json(j)) FROM VALUES (''), (' '), ('1 2'), ('1,'), ('truex'), ('true,'), ('01'), ('-'), ('-0'), ('1.'), ('.5'), ('+1'), ('NaN'), ('[1,]'), ('{"a":1,}'), ('[1] ]'), ('/**/1'), ('"a"b'), ('"\\u0001\\n\\/é😀"'), ('"\t"'), ('9223372036854775808'), ('100000000000000000000000000000000000000'), ('0.00000000000000000000000000000000000001'), ('1.00000000000000000000000000000000000000'), ('100.0'), ('0.0'), ('-0e0'), ('1E2'), ('{"｡":1,"😀":2,"":3,"1":4}'), ('[{"a":1},{"A":2}]'), ('[{"a":1},{"A":"x"}]'), ('[[],[1],null]'), ('[1,0.12345678901234567890]') AS t(j)
CREATE TABLE d (id int, v variant) USING delta
INSERT INTO d SELECT * FROM t
INSERT INTO d VALUES (7, parse_json('1.5')), (8, NULL)
UPDATE d SET v = v:o WHERE v:a::int = 1
MERGE INTO d USING (SELECT id * 5 AS id, v FROM t WHERE id < 3) s ON d.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *
DELETE FROM d WHERE is_variant_null(v)
SELECT id, v, schema_of_variant(v) FROM d
INSERT INTO d VALUES (9, '1') -- refused
ALTER TABLE d ADD COLUMNS (w variant) -- refused
CREATE TABLE p USING parquet AS SELECT id, v, array(v) AS l, struct(v) AS s FROM typed
SELECT *, to_json(v) FROM p
CREATE TABLE q USING delta AS SELECT id, v, array(v) AS l, struct(v) AS s FROM typed
SELECT *, to_json(v) FROM q
CREATE TABLE c USING csv AS SELECT * FROM t -- refused
DECLARE x = parse_json('1') -- refused
SET spark.sql.ansi.enabled = false
SELECT CAST(parse_json('"x"') AS int)
SELECT CAST(parse_json('0.00000001') AS string) AS a, try_cast(parse_json('true') AS timestamp) AS b, schema_of_variant(CAST(array(1::variant, 1F::variant) AS variant)) AS c
SET TIME ZONE 'America/St_Johns'
SELECT v, to_json(v), v::date AS d FROM (SELECT TIMESTAMP'2024-02-29 01:00:00Z'::variant AS v)
