"""The paper's numbered statements, one a file. `review.paper` gives their verdicts."""

# In the paper's order. Each is a module of this package with `STATEMENT` and `check(lab)`.
CLAIMS: tuple[str, ...] = (
    "theorem-1",
    "lemma-1",
    "lemma-2",
    "lemma-3",
    "lemma-4",
    "lemma-5",
    "theorem-2",
    "lemma-6",
    "lemma-7",
    "lemma-8",
    "lemma-9",
    "theorem-3",
    "lemma-10",
    "lemma-11",
    "lemma-12",
    "theorem-4",
)
