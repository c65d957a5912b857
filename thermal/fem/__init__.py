"""From a mesh to a network of volumes and links, assembled once."""
