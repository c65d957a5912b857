"""The report of a rebar joint's check, in parts that a project's report shares."""
