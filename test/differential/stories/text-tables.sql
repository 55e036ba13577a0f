CREATE TABLE c (s string, i int, t timestamp, x double, m decimal(5,2), b boolean) USING csv
SELECT * FROM c
INSERT INTO c VALUES ('', 1, TIMESTAMP'2024-01-01 01:02:03.123456', 1e-7, 1.5, true), (' a ', NULL, NULL, double('nan'), NULL, NULL), ('a,"b"\\', 3, NULL, -0.0D, 0, false), (NULL,NULL,NULL,NULL,NULL,NULL)
INSERT INTO c SELECT * FROM c WHERE false
SELECT * FROM c
CREATE TABLE c1 USING csv OPTIONS (header 'true', sep ';') AS SELECT * FROM VALUES ('a'), (NULL), (''), ('s') t(s)
SELECT * FROM c1
CREATE TABLE c3 (s string, k string) USING csv PARTITIONED BY (k)
INSERT INTO c3 VALUES ('a', ' 007'), (NULL, 'x'), ('b', NULL), ('#c', '1')
INSERT OVERWRITE c3 PARTITION (k = '1') VALUES ('z')
SELECT * FROM c3
CREATE TABLE j (s string, t timestamp, x double, a array<int>, st struct<p:int>, m map<string,int>, f float, bi binary) USING json
INSERT INTO j VALUES ('', TIMESTAMP'2024-01-01 01:02:03.123456', double('inf'), array(1,NULL), named_struct('p', int(NULL)), map('a',NULL), 0.1, X'00'), (NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL)
ALTER TABLE j ADD COLUMNS (z int)
SELECT * FROM j
CREATE TABLE f1 USING csv OPTIONS (path '${files}/csv', header 'true', inferSchema 'true')
SELECT default.f1.id, name FROM f1
CREATE TABLE f2 (x int, y string) USING csv LOCATION '${files}/csv/a.csv'
SELECT * FROM f2
CREATE TABLE IF NOT EXISTS f3 USING json LOCATION '${files}/js'
REFRESH TABLE f3
SELECT * FROM f3
DROP TABLE f3
CREATE TABLE f4 USING json LOCATION '${files}/pp' -- refused
