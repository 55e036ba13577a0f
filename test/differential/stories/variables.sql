DECLARE least = 2
DECLARE VARIABLE day DATE DEFAULT DATE'2021-01-01' + 1
DECLARE VAR d2 DATE = '2021-01-01'
DECLARE i2 int = 1.5
DECLARE i3 int = 5L
DECLARE i4 string = 5
DECLARE i5 decimal(4,1) = 1.25
DECLARE i6 tinyint = 300 -- refused
DECLARE empty string
DECLARE least = 3
DECLARE OR REPLACE twice = least * 2
SELECT least, d2, session.least AS s, system.session.day, empty, twice, i2, i3, i4, i5
SELECT least + 1 -- refused
SELECT CAST(least AS string) -- refused
SELECT id FROM staff WHERE id > least AND hired > day ORDER BY id * least LIMIT least
SELECT 7 AS least, least + 1 AS next, session.least + 1 AS other
DECLARE id = 100
SELECT id, session.id AS v FROM staff WHERE id < 3
SELECT team FROM staff GROUP BY team HAVING id > 50 -- refused
SELECT team, least, count(*) AS n FROM staff GROUP BY team, least HAVING n >= least
SELECT least, count(*) AS n FROM staff GROUP BY ALL
SELECT * FROM range(least) -- refused
SELECT * FROM VALUES (least, day)
SELECT round(1.256, least) AS r, lag(id, least) OVER (ORDER BY id) AS l FROM staff
CREATE TEMP VIEW big AS SELECT id FROM staff WHERE id > least
SET VAR least = (SELECT max(id) - 1 FROM staff), empty = 'x'
SELECT *, empty FROM big
SET VARIABLE (least, empty) = (SELECT id, name FROM staff WHERE id = 3)
SELECT least, empty
SET VAR (least, empty) = (SELECT id, name FROM staff)
SET VAR least = (SELECT id FROM staff) -- refused
SET VAR (least, empty) = (SELECT id, name FROM staff WHERE false)
SELECT least, empty
SET VAR least = 1.9, twice = least
SELECT least, twice
SET VAR least = '1'
SET VAR least = 1 / 0 -- refused
SET VAR least = 3000000000 -- refused
SET VAR least = max(1)
SET VAR nobody = 1
SET VAR least = id, empty = twice + 1
SELECT least, empty
CREATE VIEW lasting AS SELECT least AS l -- refused
DROP TEMPORARY VARIABLE least
DROP TEMPORARY VAR least
DROP TEMPORARY VAR IF EXISTS least
SELECT least
SELECT * FROM big -- refused
