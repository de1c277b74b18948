"""chronos_2.py FILE WEIGHTS FIRST_DAY DAYS: Amazon's package on the same days, timed as a whole process."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CONTEXT = 2048
REVISION = "915ec4364a8c2ad819c5cbfaf17fb092943969b0"


def forecast(file: str, folder: str, first_day: str, days: int) -> list[float]:
    """Each day's mean of the medians. The package batches the days, and its products use every core."""
    import pandas as pd
    from chronos import Chronos2Pipeline

    table = pd.read_csv(file, index_col=0, parse_dates=True).astype("float32")
    first = int(table.index.searchsorted(pd.Timestamp(first_day)))
    inputs = [
        {
            "target": table.iloc[start - CONTEXT : start, 0].to_numpy(),
            "past_covariates": {name: table[name].to_numpy()[start - CONTEXT : start] for name in table.columns[1:]},
            "future_covariates": {name: table[name].to_numpy()[start : start + 24] for name in table.columns[1:]},
        }
        for start in range(first, first + 24 * days, 24)
    ]
    pipeline = Chronos2Pipeline.from_pretrained(folder, device_map="cpu")
    median = pipeline.quantiles.index(0.5)
    return [float(day[0, median].mean()) for day in pipeline.predict(inputs, prediction_length=24, batch_size=24)]


def main(file: str, weights: str, first_day: str, days: str) -> None:
    from huggingface_hub import hf_hub_download

    with tempfile.TemporaryDirectory() as folder:
        hf_hub_download("amazon/chronos-2", "config.json", revision=REVISION, local_dir=folder)
        Path(folder, "model.safetensors").symlink_to(weights)
        command = [sys.executable, __file__, "--work", file, folder, first_day]
        # The first start compiles the package's modules.
        subprocess.run([*command, "1"], check=True, stdout=subprocess.DEVNULL)
        started = time.perf_counter()
        digest = json.loads(subprocess.check_output([*command, days]))
        print(json.dumps({"chronos-forecasting": {"seconds": time.perf_counter() - started, "digest": digest}}))


if __name__ == "__main__":
    if sys.argv[1] == "--work":
        print(json.dumps(forecast(sys.argv[2], sys.argv[3], sys.argv[4], int(sys.argv[5]))))
    else:
        main(*sys.argv[1:])
