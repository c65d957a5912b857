"""Geometry to tagged mesh. The only user of gmsh, which loads when a mesh is built."""
