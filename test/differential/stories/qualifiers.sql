CREATE SCHEMA db
CREATE TABLE db.t USING parquet AS SELECT 2 AS x
CREATE TABLE t USING parquet AS SELECT 1 AS x
SELECT spark_catalog.db.t.x, default.t.x AS y FROM t, db.t
USE db
SELECT db.t.x FROM t, db.t
SELECT db.t.x FROM t
SELECT db.t.* FROM t, db.t
CREATE TEMP VIEW t AS SELECT 3 AS x
SELECT db.t.x FROM t, db.t
SELECT t.x FROM t, db.t
