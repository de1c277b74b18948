"""What every peer script shares: best-of-n timing, and the JSON that "muskox bench" reads."""

import json
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any


def report(peers: Mapping[str, Callable[[], Any]], digest: Callable[[Any], Iterable[float]], runs: int) -> None:
    """Print each peer's best time and a digest of its result. The digest is not timed."""
    timings = {}
    for name, work in peers.items():
        seconds = []
        for _ in range(runs):
            started = time.perf_counter()
            result = work()
            seconds.append(time.perf_counter() - started)
        timings[name] = {"seconds": min(seconds), "digest": [float(number) for number in digest(result)]}
    print(json.dumps(timings))
