"""Materials, fires, assembly, time stepping and the cache. dolfinx loads when a solve starts."""
