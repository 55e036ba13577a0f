"""Joins a PySpark job to a scenario's session, inside an interpreter that is kept for the next one."""
