"""Solving on several cores, and on the ranks of MPI."""
