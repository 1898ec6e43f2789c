"""
Run the Sage doctests:  python doctests/run.py SAGE [options of sage -t]

Some versions of ``sage -t`` succeed when they find nothing to test; this does not.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main(sage: str, *options: str) -> int:
    # The launcher of a venv looks for its Python on the path.
    path = os.pathsep.join(
        filter(None, [os.path.dirname(sage) and os.path.abspath(os.path.dirname(sage)), os.environ["PATH"]])
    )
    command = [
        sage,
        "-t",
        "--force-lib",
        "--environment=sage_ehom._doctest_environment",
        *options,
        "sage_ehom",
        "doctests",
    ]
    environment = {**os.environ, "PATH": path, "PYTHONPATH": str(ROOT)}
    result = subprocess.run(
        command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    count = sum(map(int, re.findall(r"\[(\d+) tests?, ", result.stdout)))
    if result.returncode or not count:
        print(result.stdout)
        print("doctests failed" if count else "no doctest ran")
        return 1
    print(f"{count} doctests passed")
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
