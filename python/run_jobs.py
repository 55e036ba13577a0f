"""Runs PySpark jobs for sparkin, one after another, as asked on standard input."""

import sys

from sparkin_job.main import main

if __name__ == "__main__":
    # This folder is no part of a job's path.
    sys.path[:] = [entry for entry in sys.path if entry != sys.path[0]]
    main()
