"""The reports of `gapcheck paper`."""
