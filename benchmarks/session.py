"""What the package costs a session: the import, a sweep over many modules, and the time to obey an alarm."""

import compileall
import gc
import re
import subprocess
import sys
import time
from pathlib import Path

from cysignals.alarm import AlarmInterrupt, alarm

import sage_ehom
from sage_ehom import EilenbergMacLaneSpace, GModule

from sage.groups.matrix_gps.linear import GL
from sage.groups.perm_gps.permgroup_named import CyclicPermutationGroup

IMPORT = """
import importlib, importlib.util, time
whole = importlib.util.find_spec("sage.all")
for name in ["sage.all"] if whole else ["sage.all__sagemath_groups", "sage.all__sagemath_graphs"]:
    importlib.import_module(name)
start = time.monotonic()
import sage_ehom
print(time.monotonic() - start)
"""


def megabytes() -> int:
    """Return the resident memory."""
    gc.collect()
    return int(re.findall(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024


def main() -> None:
    """Print the three measurements."""
    # As after an install, the sources have been compiled to bytecode.
    compileall.compile_dir(Path(sage_ehom.__file__).parent, quiet=1)
    seconds = sorted(float(subprocess.check_output([sys.executable, "-c", IMPORT])) for _ in range(5))
    print(f"import: {seconds[2]:.2f} s (median of 5)")

    for count in range(1, 1001):
        G = CyclicPermutationGroup(2)
        EilenbergMacLaneSpace(GModule(G, [8 * count], [4 * count - 1]), 2).equivariant_homology(range(6))
        if count % 250 == 0 or count == 50:
            print(f"after {count} modules: {megabytes()} MB")

    delays = []
    C2 = CyclicPermutationGroup(2)
    for pi, n, degree in [(GModule(GL(3, 2)), 1, 13), (GModule(GL(3, 2)), 2, 10), (GModule(C2, [8], [3]), 2, 24)]:
        for ncpus, seconds_before in [(1, 1), (1, 4), (1, 15), (2, 4)]:
            start = time.monotonic()
            try:
                alarm(seconds_before)
                EilenbergMacLaneSpace(pi, n).equivariant_homology(degree, ncpus=ncpus)
            except AlarmInterrupt:
                delays.append(time.monotonic() - start - seconds_before)
    print(f"{len(delays)} alarms: obeyed within {max(delays):.2f} s")


if __name__ == "__main__":
    main()
