"""From starting a kernel to its first result: ours, and JJava's own without the toolkit."""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from jupyter_client.manager import start_new_kernel

RUNS = 7
CELLS = {"1 + 1": ("1 + 1", "2"), "a first toolkit call": ("naive().name().length() - 3", "2")}


def seconds_to_result(kernel: str, code: str, expected: str) -> float:
    started = time.perf_counter()
    manager, client = start_new_kernel(kernel_name=kernel, stderr=subprocess.DEVNULL)
    try:
        messages: list[dict[str, dict[str, dict[str, str]]]] = []
        client.execute_interactive(code, output_hook=messages.append, timeout=120)
        seconds = time.perf_counter() - started
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    results = [message["content"]["data"]["text/plain"] for message in messages if "data" in message["content"]]
    if results != [expected]:
        sys.exit(f"{kernel} gave {results} for {code}.")
    return seconds


def main() -> None:
    # The stock kernel starts whichever Java is on the PATH.
    os.environ["PATH"] = f"{Path(os.environ['JAVA_HOME'], 'bin')}{os.pathsep}{os.environ['PATH']}"
    os.environ["JUPYTER_PATH"] = os.environ["MUSKOX_STOCK_KERNEL"]
    cases = {}
    for name, (code, expected) in CELLS.items():
        runs = [
            (seconds_to_result("muskox", code, expected), seconds_to_result("java", "1 + 1", "2")) for _ in range(RUNS)
        ]
        cases[name] = dict(zip(("ours", "bare"), map(statistics.median, zip(*runs, strict=True)), strict=True))
    print(json.dumps(cases))


if __name__ == "__main__":
    main()
