"""What an assessment body asks for: benchmarks, fitted curves and the contents of dossiers."""
