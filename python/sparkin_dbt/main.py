"""Takes one request after another."""

import gc
import sys
import types

from sparkin_job.channel import Channel

from sparkin_dbt.dialogue import Dialogue


def forbid_network(event: str, _arguments: object) -> None:
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        raise OSError("sparkin lets dbt make no connection")


def main() -> None:
    adapter, scratch = sys.argv[1:]
    channel = Channel()
    channel.listen()
    sys.addaudithook(forbid_network)
    # dbt-spark checks that pyspark is there, but it is never asked for a session.
    sys.modules["pyspark"] = types.ModuleType("pyspark")
    # Loading dbt makes many objects and no garbage.
    gc.disable()
    try:
        from sparkin_dbt.shortcuts import leave_out_partial_parsing

        leave_out_partial_parsing()
        from sparkin_dbt.invocation import Dbt

        dbt = Dbt(adapter, scratch)
    except Exception as error:  # noqa: BLE001 - a release of dbt that sparkin does not know may raise anything
        channel.send(kind="failed", phase="load", message=f"{type(error).__name__}: {error}")
        return
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    while True:
        channel.send(**dbt.run(Dialogue(channel, channel.receive())))
