"""Fail unless `sage --coverage` finds a docstring with a doctest on everything in the package."""

import re
import subprocess
import sys

report = subprocess.run(["sage", "--coverage", "sage_ringalg"], capture_output=True, text=True, check=True).stdout
scores = re.findall(r"^SCORE (\S+): \S+ \((\d+) of (\d+)\)", report, re.MULTILINE)
short = [name for name, tested, total in scores if tested != total]
if short or not scores:
    sys.exit(f"{report}\nsage --coverage is below 100% in: {', '.join(short)}")
print(f"sage --coverage: 100% of {sum(int(total) for *_, total in scores)} functions in {len(scores)} files")
