"""EOTA TR 082:2024-04: bonded fasteners in fire."""
