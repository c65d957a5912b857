"""A checked fastening as a body with its temperatures, for the 3D view."""

from dataclasses import dataclass

from bondfire.fastening.results import Check


@dataclass(frozen=True, kw_only=True, eq=False)
class Solid:
    model: str  # axisymmetric or 3d
    minutes: tuple[float, ...]


def solid_of(result: Check) -> Solid | None:
    """Of ``check(..., keep_field=True)``. None where no temperatures were needed."""
    found = result.temperatures
    if not (found and found.model and found.solution and found.solution.mesh):
        return None
    return Solid(model=found.model.choice.model, minutes=found.minutes)
