"""Runs the local Spark Connect server in the working directory: keeper.py REQUEST_AS_JSON

Once Spark is up, state.json says how to reach it. Spark is stopped when that file is removed, or has not been touched
for the idle time. If the keeper is killed, Spark sees its standard input close and stops too.
"""

import json
import os
import secrets
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from lock import try_lock

ALREADY_KEPT = 3
FOLDER = Path.cwd()
STATE = FOLDER / "state.json"
WORK = FOLDER / "work"


def prepare_work_folder(log_settings: str) -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    (WORK / "conf").mkdir(parents=True, exist_ok=True)
    (WORK / "conf" / "log4j2.properties").write_text(log_settings)
    (WORK / "temporary").mkdir(exist_ok=True)
    os.environ["SPARK_CONF_DIR"] = str(WORK / "conf")
    os.environ["SPARK_LOCAL_DIRS"] = str(WORK / "temporary")
    os.chdir(WORK)


def launch_java(settings: dict[str, str]) -> Any:
    # The user's PYTHONPATH, by which pyspark may have been found, is not passed on.
    home = Path(os.environ["SPARK_HOME"])
    sys.path.extend(map(str, [home.parent, *home.glob("python/lib/py4j*.zip")]))
    from pyspark import SparkConf
    from pyspark.java_gateway import launch_gateway

    conf = SparkConf(loadDefaults=False).setAll(list(settings.items()))
    # Without this, Windows opens a console for a child of a process that has none.
    options: dict[str, int] = {}
    if sys.platform == "win32":
        options["creationflags"] = subprocess.CREATE_NO_WINDOW
    return launch_gateway(conf, options)


def start_connect(jvm: Any, server_source: str | None) -> int:
    """Starts Spark and its Connect service, and returns the port."""
    session = jvm.org.apache.spark.sql.SparkSession.builder().getOrCreate()
    if server_source is not None:
        compiler = jvm.org.codehaus.janino.SimpleCompiler()
        compiler.cookFile(server_source)
        return int(compiler.getClassLoader().loadClass("ConnectServer").newInstance().start())
    service = getattr(getattr(jvm.org.apache.spark.sql.connect.service, "SparkConnectService$"), "MODULE$")
    service.start(session.sparkContext())
    return int(service.localPort())


def publish(state: dict[str, object]) -> None:
    partial = WORK / "state.json"
    with open(os.open(partial, os.O_WRONLY | os.O_CREAT, 0o600), "w") as file:
        json.dump(state, file)
    partial.replace(STATE)


def is_wanted(idle_seconds: float) -> bool:
    try:
        return time.time() - STATE.stat().st_mtime < idle_seconds
    except OSError:
        return False


def stop_java(java: "subprocess.Popen[bytes]") -> None:
    if java.stdin:
        java.stdin.close()
    try:
        java.wait(20)
    except subprocess.TimeoutExpired:
        java.kill()
        java.wait()


def keep(request: dict[str, Any]) -> None:
    token = secrets.token_hex(32)
    os.environ["SPARK_CONNECT_AUTHENTICATE_TOKEN"] = token
    gateway = launch_java(request["settings"])
    try:
        port = start_connect(gateway.jvm, request["serverSource"])
        publish({**request["state"], "pid": os.getpid(), "sparkPid": gateway.proc.pid, "port": port, "token": token})
        while gateway.proc.poll() is None and is_wanted(request["idleSeconds"]):
            time.sleep(0.25)
    finally:
        STATE.unlink(missing_ok=True)
        stop_java(gateway.proc)


def main() -> None:
    if not try_lock(str(FOLDER / "lock")):
        sys.exit(ALREADY_KEPT)
    STATE.unlink(missing_ok=True)
    log = os.open(FOLDER / "spark.log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND, 0o600)
    os.dup2(log, 1)
    os.dup2(log, 2)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    request = json.loads(sys.argv[1])
    prepare_work_folder(request["logSettings"])
    try:
        keep(request)
    finally:
        os.chdir(FOLDER.anchor)
        shutil.rmtree(WORK, ignore_errors=True)


if __name__ == "__main__":
    main()
