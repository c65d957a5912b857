"""A user's own gmsh mesh: reading it, and refusing one that would come out too cold."""
