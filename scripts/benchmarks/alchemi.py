"""nvalchemi-toolkit on the CPU, in float64: alchemi.py liquid FILE STEPS, or alchemi.py clusters FILE."""

import contextlib
import json
import sys
import time
from typing import Any

import ase.io
import torch
from nvalchemi.data import AtomicData, Batch
from nvalchemi.dynamics import FIRE, NVE, ConvergenceHook
from nvalchemi.dynamics.base import DynamicsStage
from nvalchemi.hooks import NeighborListHook
from nvalchemi.models.lj import LennardJonesModelWrapper


def batch_of(structures: list[Any]) -> Any:
    items = []
    for atoms in structures:
        item = AtomicData.from_atoms(atoms, dtype=torch.float64)
        item.forces = torch.from_numpy(atoms.get_forces() if atoms.calc else 0 * atoms.positions)
        item.energy = torch.zeros(1, 1, dtype=torch.float64)
        item.velocities = torch.from_numpy(atoms.get_velocities())
        items.append(item)
    return Batch.from_data_list(items)


def dynamics(steps: int) -> Any:
    liquid = sys.argv[1] == "liquid"
    model = LennardJonesModelWrapper(*((0.0104, 3.4, 8.5) if liquid else (0.2, 2.5, 30.0)))
    config, stage = model.model_config.neighbor_config, DynamicsStage.BEFORE_COMPUTE
    hooks = [NeighborListHook(config, skin=1.0, max_neighbors=128 if liquid else 32, stage=stage)]
    if liquid:
        return NVE(model, dt=10.0, n_steps=steps, hooks=hooks)
    return FIRE(model, dt=0.1, n_steps=steps, hooks=hooks, convergence_hook=ConvergenceHook.from_fmax(0.01))


def main() -> None:
    structures = list(ase.io.read(sys.argv[2], ":"))
    with contextlib.redirect_stdout(sys.stderr):
        # This compiles its kernels.
        dynamics(2).run(batch_of(structures))
        batch = batch_of(structures)
        started = time.perf_counter()
        batch = dynamics(int(sys.argv[3]) if sys.argv[1] == "liquid" else 1000).run(batch)
        seconds = time.perf_counter() - started
    digest = [float(batch.energy.mean())]
    if sys.argv[1] == "liquid":
        digest.append(float((batch.atomic_masses[:, None] * batch.velocities**2).sum() / 2))
    print(json.dumps({"nvalchemi-toolkit": {"seconds": seconds, "digest": digest}}))


if __name__ == "__main__":
    main()
