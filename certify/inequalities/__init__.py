"""The prover of inequalities, and the paper's constants."""
