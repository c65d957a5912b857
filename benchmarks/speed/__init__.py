"""Speed against other programs. Each module with a ``main`` is one benchmark."""
