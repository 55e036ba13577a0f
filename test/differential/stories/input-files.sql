CREATE TEMP VIEW people USING csv OPTIONS (path '${files}/csv', header 'true')
SELECT id, replace(input_file_name(), '${files}', '') AS file FROM people
SELECT * FROM (SELECT input_file_name() FROM people) WHERE false
SELECT *, replace(input_file_name(), '${files}', '') AS file FROM json.`${files}/pp` WHERE k = 1 AND input_file_name() LIKE '%.json'
SELECT replace(input_file_name(), '${files}', '') AS file FROM text.`file:${files}/js/a.json`
SELECT replace(input_file_name(), '${files}', '') AS file, count(*) FROM text.`${files}/*/a.*` GROUP BY file
SELECT right(input_file_name(), 5) AS file, count(*) FROM people GROUP BY input_file_name() HAVING count(*) > 1 ORDER BY file
SELECT right(input_file_name(), 5) AS file, max(id) FROM people GROUP BY right(input_file_name(), 5)
SELECT right(input_file_name(), 5) AS file, max(id) FROM people GROUP BY ALL
SELECT right(input_file_name(), 5) AS file, max(id) FROM people GROUP BY 1
SELECT DISTINCT right(input_file_name(), 5) AS file FROM people
SELECT right(input_file_name(), 5) AS file FROM people ORDER BY id LIMIT 1
SELECT right(input_file_name(), 5) AS file, explode(array(1, 2)) AS n FROM people
SELECT right(input_file_name(), 5) AS file, n FROM people LATERAL VIEW explode(array(1, 2)) e AS n WHERE input_file_name() <> ''
WITH p AS (SELECT id + 1 AS n FROM people WHERE id > 1) SELECT n, right(input_file_name(), 5) AS file, upper(file) AS big FROM p
WITH p AS (SELECT id, right(input_file_name(), 5) AS file FROM people) SELECT a.file, count(b.file) FROM p a JOIN p b USING (id) JOIN people USING (id) GROUP BY 1
SELECT right(input_file_name(), 5) AS file FROM people UNION ALL SELECT right(input_file_name(), 6) FROM json.`${files}/js`
FROM people |> WHERE id = 1 |> EXTEND right(input_file_name(), 5) AS file
CREATE TEMP VIEW strict (id int, name int) USING csv OPTIONS (path '${files}/csv', header 'true', mode 'DROPMALFORMED')
SELECT id FROM strict WHERE input_file_name() <> ''
SELECT id FROM (SELECT * FROM strict WHERE input_file_name() <> '') WHERE id > 0
SELECT id FROM (SELECT *, input_file_name() AS file FROM strict) WHERE file <> ''
INSERT OVERWRITE DIRECTORY '${files}/out' USING parquet SELECT id FROM people
SELECT id, replace(substring_index(input_file_name(), '/part-', 1), '${files}', '') AS folder FROM parquet.`${files}/out`
CREATE TABLE located USING json LOCATION '${files}/js'
SELECT replace(input_file_name(), '${files}', '') AS file FROM located
SELECT input_file_name() -- refused
SELECT input_file_name() FROM staff -- refused
SELECT input_file_name() FROM people a JOIN people b USING (id) -- refused
SELECT input_file_name() FROM (SELECT DISTINCT id FROM people) -- refused
SELECT input_file_name() FROM (SELECT * FROM people LIMIT 1) -- refused
SELECT input_file_name() FROM (SELECT /*+ REPARTITION(2) */ * FROM people) -- refused
SELECT input_file_name() FROM people WHERE id IN (SELECT 1) -- refused
SELECT input_file_name(), count(*) FROM people -- refused
SELECT input_file_name(), count(*) FROM people GROUP BY id -- refused
SELECT max(input_file_name()) FROM people GROUP BY id -- refused
SELECT input_file_name(), rank() OVER (ORDER BY id) AS r FROM people -- refused
SELECT id FROM people ORDER BY input_file_name() -- refused
