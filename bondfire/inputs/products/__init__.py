"""Product files: mortars, bonded screws and rebar mortars."""
