"""What the benchmarks share."""

import platform
from pathlib import Path
from time import perf_counter

from heatgui.solver import use_one_thread


def begin():
    use_one_thread()
    info = Path("/proc/cpuinfo")
    names = (
        [line.partition(":")[2] for line in info.read_text().splitlines() if "model name" in line]
        if info.exists()
        else []
    )
    print(f"{names[0].strip() if names else platform.processor()}, Python {platform.python_version()}, one thread\n")


def timed(work):
    began = perf_counter()
    result = work()
    return perf_counter() - began, result


def quickest(*works, rounds):
    """The least time of each. They take turns, so that a busy moment hits all alike."""
    return [min(times) for times in zip(*([timed(work)[0] for work in works] for _ in range(rounds)), strict=True)]


def table(header, rows):
    """In Markdown, a row as soon as it is known."""
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
