"""The head field as a VTK file, for ParaView and its like."""

from pathlib import Path

import numpy as np

from slugcorr.core.errors import InputError
from slugcorr.io.files import PathLike, refuse_to_replace, writing
from slugcorr.solver.simulate import Simulation


def write_vtk(simulation: Simulation, path: PathLike) -> None:
    """Write a simulation's head field to a file.

    Each cell of the ground has its `head` (m, from rest) and its `k` (m/s). x is the radius and
    y is minus the depth, both in m.

    Parameters
    ----------
    simulation
        A result of `simulate`.
    path
        The file to write or replace. Its name ends in .vtk or .vtu, which sets the format.

    Returns
    -------
    None

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from slugcorr import copy_example, read_case, simulate
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = copy_example("layered", folder)
    ...     path = pathlib.Path(folder, "heads.vtu")
    ...     write_vtk(simulate(read_case(f"{folder}/case.toml")), path)
    ...     path.exists()
    True
    """
    import meshio

    path, field = Path(path), simulation.head_field
    if path.suffix.lower() not in (".vtk", ".vtu"):
        raise InputError(f"{path}: a VTK file's name must end in .vtk or .vtu.")
    refuse_to_replace([path], [simulation.case.source])
    radius, depth = np.meshgrid(field.radii, field.depths)
    points = np.column_stack([radius.ravel(), -depth.ravel(), np.zeros(radius.size)])
    corner, ground = np.arange(radius.size).reshape(radius.shape), ~np.isnan(field.head)
    quads = np.stack([corner[1:, :-1], corner[1:, 1:], corner[:-1, 1:], corner[:-1, :-1]], axis=-1)
    values = {"head": [field.head[ground]], "k": [field.k[ground]]}
    with writing(path) as scratch:
        mesh = meshio.Mesh(points, [("quad", quads[ground])], cell_data=values)
        mesh.write(scratch, file_format=path.suffix.lower()[1:])
