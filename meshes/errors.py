"""What meshing can raise."""


class GeometryError(ValueError):
    """The shape that was asked for cannot exist, or a user's mesh lacks something."""


class MesherError(RuntimeError):
    """gmsh is missing or failed, or its mesh is not the shape that was asked for."""
