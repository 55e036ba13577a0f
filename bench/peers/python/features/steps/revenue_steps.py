"""The steps of the same feature files that sparkin runs."""

from pathlib import Path

from behave import given, then, when
from behave.runner import Context
from tables import assert_rows, frame


@given('a table "{name}":')  # type: ignore[untyped-decorator]
def give_table(context: Context, name: str) -> None:
    frame(context.spark, name, [row.cells for row in context.table]).createOrReplaceTempView(name)


@when('I run "{job}"')  # type: ignore[untyped-decorator]
def run_job(context: Context, job: str) -> None:
    context.result = context.spark.sql(Path(job).read_text())


@then("the result is:")  # type: ignore[untyped-decorator]
def check_result(context: Context) -> None:
    assert_rows(context.spark, context.result, [row.cells for row in context.table])
