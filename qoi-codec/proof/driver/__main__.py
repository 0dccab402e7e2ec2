"""The command line."""

import argparse
import os
import subprocess
import sys
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from . import planted
from .build import PROOF, build, clippy
from .errors import Undecided
from .explore import claims
from .module import Module
from .verdict import Status, decide


def prove(prefixes: tuple[str, ...], jobs: int) -> Status:
    built = build()
    names = sorted(claims(Module(built.ir.read_text())))
    for prefix in prefixes:
        if not any(name.startswith(prefix) for name in names):
            raise Undecided(f"no claim starts with {prefix!r}. There are: {' '.join(names)}")
    planted.require_one_for_each(names)

    statuses = []
    # A new process for each claim, so that none depends on what the solver did before.
    with ProcessPoolExecutor(jobs, max_tasks_per_child=1) as pool:
        for verdict in pool.map(
            partial(decide, built), [name for name in names if name.startswith(prefixes)]
        ):
            print(verdict.report, flush=True)
            statuses.append(verdict.status)
    print(f"{statuses.count(Status.PROVED)} of {len(statuses)} claims proved")
    return Status.FAILED if Status.FAILED in statuses else max(statuses)


def lint() -> Status:
    commands = [
        ["ruff", "check", "--quiet"],
        ["ruff", "format", "--quiet", "--diff"],
        ["mypy", "driver"],
        ["rustfmt", "--edition=2024", "--check", *map(str, PROOF.glob("claims/*.rs"))],
    ]
    failures = [subprocess.run(command, cwd=PROOF, check=False).returncode for command in commands]
    clippy()
    return Status.FAILED if any(failures) else Status.PROVED


def main() -> Status:
    parser = argparse.ArgumentParser(
        prog="qoi-codec/proof/run",
        description="Proves claims about the codec's compiled code.",
        epilog="It exits with 1 if a claim fails, and with 2 if one could not be decided.",
    )
    parser.add_argument("prefixes", nargs="*", metavar="CLAIM_PREFIX", help="only claims that start so")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="claims at a time")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--planted-bugs", action="store_true", help="show that each planted bug is caught")
    mode.add_argument("--lint", action="store_true", help="run ruff, mypy, rustfmt and clippy")
    arguments = parser.parse_args()
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    prefixes = tuple(arguments.prefixes or [""])
    try:
        if arguments.lint:
            return lint()
        return planted.catch(prefixes) if arguments.planted_bugs else prove(prefixes, arguments.jobs)
    except Undecided as error:
        print(f"error: {error}", file=sys.stderr)
    except Exception:
        # Python's own status would be 1, which means a counterexample.
        traceback.print_exc()
    return Status.UNDECIDED


if __name__ == "__main__":
    sys.exit(main())
