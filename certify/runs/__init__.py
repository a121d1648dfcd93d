"""Long runs: work in pieces, on processes or a cluster, with a journal to resume from."""
