"""Solutions kept on disk, so that no heat problem is solved twice."""
