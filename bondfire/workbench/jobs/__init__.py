"""Running a task outside the server's process."""
