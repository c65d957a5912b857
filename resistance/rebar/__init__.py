"""Post-installed reinforcing bars: EN 1992-1-1, the CSTB report and ETA 22/0892."""
