#!/usr/bin/python3
"""Times sl.saddle against the SciPy baseline, and measures threads, scaling, memory and start-up.

    searches.py SADDLELAB

Every time is the least of several runs, each in a new process, so nothing is warm.
"""
import json
import os
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).parent
CASES = ["gl1d", "lb2d", "nucleus2d", "nucleus3d"]


def measure(command: list[str], repeats: int) -> dict:
    """The report of the fastest run, with its peak memory in bytes."""
    reports = []
    for _ in range(repeats):
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{' '.join(command)} failed")
        reports.append({**json.loads(output), "bytes": usage.ru_maxrss * 1024})
    return min(reports, key=lambda report: report["seconds"])


def search(binary: str, threads: int, repeats: int, *case: str) -> dict:
    return measure([binary, "--threads", str(threads), str(HERE / "saddle.lua"), *case], repeats)


def against_baseline(binary: str) -> None:
    print(f"{'case':10} {'SciPy ms':>9} {'trips':>6} {'ours ms':>9} {'trips':>6} {'ratio':>6}"
          f" {'2 threads':>10}")
    for case in CASES:
        theirs = measure([sys.executable, str(HERE / "scipy_saddle.py"), case], 5)
        one, two = search(binary, 1, 15, case), search(binary, 2, 15, case)
        if abs(one["energy"] - theirs["energy"]) > 1e-10:
            sys.exit(f"{case}: the energies differ: {one['energy']} and {theirs['energy']}")
        print(f"{case:10} {1e3 * theirs['seconds']:9.1f} {theirs['round_trips']:6}"
              f" {1e3 * one['seconds']:9.2f} {one['round_trips']:6.0f}"
              f" {theirs['seconds'] / one['seconds']:6.1f} {theirs['seconds'] / two['seconds']:10.1f}")


def large_grids(binary: str) -> None:
    runs = {(n, threads): search(binary, threads, 5, "nucleus3d", str(n))
            for n in (64, 128, 140) for threads in (1, 2)}
    seconds = {key: run["seconds"] for key, run in runs.items()}
    gain = seconds[128, 1] / seconds[128, 2]
    print(f"128^3: {seconds[128, 1]:.2f} s on one thread; two are {gain:.2f} times faster")
    print(f"128^3: peak memory of {runs[128, 2]['bytes'] / (8 * 128 ** 3):.1f} fields")
    for threads in (1, 2):
        growth = seconds[140, threads] / seconds[64, threads]
        print(f"140^3 over 64^3, {threads} thread(s): {growth:.1f} times the time")


def start_up(binary: str) -> None:
    times = []
    for _ in range(30):
        started = time.perf_counter()
        subprocess.run([binary, "-e", 'require "saddlelab"'], check=True)
        times.append(time.perf_counter() - started)
    print(f"start-up: {1e3 * min(times):.1f} ms")


if __name__ == "__main__":
    against_baseline(sys.argv[1])
    large_grids(sys.argv[1])
    start_up(sys.argv[1])
