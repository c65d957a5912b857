"""The release number, and those of the libraries."""

__version__ = "1.0.0"


def versions() -> dict[str, str]:
    """The releases installed here of all that can move a number."""
    import platform
    from importlib import metadata

    found = {"bondfire": __version__, "python": platform.python_version()}
    for library in ("numpy", "scipy", "gmsh", "fenics-dolfinx", "scikit-fem"):
        try:
            found[library] = metadata.version(library)
        except metadata.PackageNotFoundError:
            continue
    return found
