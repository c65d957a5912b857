"""The heat problem of a fastening, and its temperatures."""
