"""Gives behave's steps one session for the whole run."""

from behave.runner import Context
from sessions import classic_session


def before_all(context: Context) -> None:
    session = classic_session()
    context.spark = session.__enter__()
    context.add_cleanup(session.__exit__, None, None, None)
