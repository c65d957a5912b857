"""The report of a design check, in parts that a project's report shares."""
