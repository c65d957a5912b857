"""What meshing can raise."""


class GeometryError(ValueError):
    """The shape that was asked for cannot exist, or a user's mesh lacks something."""


class MesherError(RuntimeError):
    """gmsh is missing or failed, or its mesh is not the shape that was asked for."""


def check_length(name: str, value_mm: float, low_mm: float, high_mm: float, why: str = "") -> None:
    """Refuse a length outside its range, and NaN. ``why`` continues the message."""
    if not low_mm <= value_mm <= high_mm:
        raise GeometryError(f"{name} = {value_mm:g} must be from {low_mm:g} to {high_mm:g} mm{why}")
