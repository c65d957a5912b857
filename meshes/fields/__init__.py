"""Values on a mesh: read at any points, or written for ParaView."""
