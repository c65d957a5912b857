"""Many problems at once, on several cores or on the ranks of MPI."""
