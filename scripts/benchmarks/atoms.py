"""LAMMPS and ASE on two cores: atoms.py liquid FILE STEPS, or atoms.py clusters FILE."""

import json
import multiprocessing
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

os.environ["OMP_NUM_THREADS"] = "1"

import ase.io  # noqa: E402
import numpy as np  # noqa: E402
from ase.calculators.lj import LennardJones  # noqa: E402
from ase.optimize import FIRE  # noqa: E402
from timing import report  # noqa: E402

NATURAL_TIME = 10.180505710759414
CORES = len(os.sched_getaffinity(0))
# LAMMPS's reduced units have no conversion factors, so eV, Angstrom and amu go in as they are.
SCRIPT = """units lj
read_data liquid.data
pair_style lj/cut 8.5
pair_coeff 1 1 0.0104 3.4
neighbor 1.0 bin
neigh_modify every 1 delay 0 check yes
timestep {step}
fix 1 all nve
thermo_style custom step pe ke
thermo_modify norm no
run {steps}
print "result $(pe) $(ke)"
"""


def liquid(file: Path, steps: int) -> None:
    """The time is that of LAMMPS's own loop, without its start and its first neighbour list."""
    atoms: Any = ase.io.read(file)
    lines = ["liquid", f"{len(atoms)} atoms", "1 atom types"]
    lines += [f"0 {edge} {axis}lo {axis}hi" for edge, axis in zip(atoms.cell.lengths(), "xyz", strict=True)]
    lines += ["", "Masses", "", f"1 {atoms.get_masses()[0]}", "", "Atoms", ""]
    lines += [f"{i + 1} 1 {x} {y} {z}" for i, (x, y, z) in enumerate(atoms.get_positions(wrap=True))]
    lines += ["", "Velocities", ""]
    lines += [f"{i + 1} {x} {y} {z}" for i, (x, y, z) in enumerate(atoms.get_velocities())]
    file.with_name("liquid.data").write_text("\n".join(lines) + "\n")
    file.with_name("liquid.in").write_text(SCRIPT.format(step=10 / NATURAL_TIME, steps=steps))
    programs = Path(sys.executable).parent
    env = {**os.environ, "LD_LIBRARY_PATH": str(programs.parent / "lib")}
    timings = {}
    for name, options in (("LAMMPS", []), ("LAMMPS, OPT package", ["-sf", "opt"])):
        command = [f"{programs}/mpiexec", "-n", str(CORES), f"{programs}/lmp", "-in", "liquid.in", *options]
        logs = "".join(subprocess.check_output(command, cwd=file.parent, env=env, text=True) for _ in range(3))
        timings[name] = {
            "seconds": min(map(float, re.findall(rf"Loop time of (\S+) on {CORES} procs", logs))),
            "digest": [float(number) for number in re.findall(r"^result (\S+) (\S+)", logs, re.MULTILINE)[0]],
        }
    print(json.dumps(timings))


def relaxed(atoms: Any) -> float:
    atoms.calc = LennardJones(epsilon=0.2, sigma=2.5, rc=30)
    FIRE(atoms, logfile=None).run(fmax=0.01)
    return float(atoms.get_potential_energy())


def clusters(file: Path) -> None:
    structures = ase.io.read(file, ":")
    with multiprocessing.Pool(CORES) as pool:
        report({"ASE": lambda: pool.map(relaxed, structures, 10)}, lambda energies: [np.mean(energies)], runs=1)


if __name__ == "__main__":
    if sys.argv[1] == "liquid":
        liquid(Path(sys.argv[2]), int(sys.argv[3]))
    else:
        clusters(Path(sys.argv[2]))
