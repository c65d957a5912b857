"""Print each violation as a case file, and then the counts. The exit status is 1 if there is any."""

import argparse
from collections import Counter

from benchmarks.verdicts.hunt import VIOLATED, hunt


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.verdicts", description=__doc__)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    for finding in hunt(arguments.cases, arguments.seed):
        counts[finding.name, finding.outcome] += 1
        if finding.evidence:
            print(f"# Case {finding.number} violates {finding.name}\n{finding.evidence}\n", flush=True)
    for (name, outcome), count in sorted(counts.items()):
        print(f"{count:6}  {name}: {outcome}")
    violations = sum(count for (_, outcome), count in counts.items() if outcome == VIOLATED)
    print(f"{counts.total()} cases, {violations} violations")
    return int(violations > 0)


if __name__ == "__main__":
    raise SystemExit(main())
