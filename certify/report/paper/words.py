"""What the paper's page tells a reader who has not read the paper."""

ABOUT = (
    "This is gapcheck's report on “Approximation Algorithms for Single and Multi-Commodity "
    "Connected Facility Location”, by Fabrizio Grandoni and Thomas Rothvoß (IPCO 2011).",
    "In connected facility location you open some facilities, link them by a tree, and serve each "
    "client from the nearest one. The least possible cost is the optimum, and the paper asks how "
    "near a fast algorithm can come to it. It gives two algorithms, and shows that some ratios to "
    "the optimum are “hard”: no fast algorithm is believed to reach them. gapcheck tried to prove "
    "each statement, and ran the algorithms on inputs whose optima it computed exactly.",
)

PROBLEMS = (
    ("Set cover", "Cover n elements with the fewest of some given sets."),
    (
        "UnifFL",
        "Uniform facility location. Open facilities that all cost the "
        "same, and serve each client from the nearest. There are only two distances.",
    ),
    (
        "SROB",
        "Single-sink rent-or-buy, which is CFL with facilities that cost nothing. Join each "
        "client to a root. Each client may rent an edge at its length, or it is bought for "
        "all at M times that.",
    ),
    (
        "CFL",
        "Connected facility location. Pay to open facilities, for each client's distance to the "
        "nearest, and M times the length of a tree that links them.",
    ),
    ("MROB", "Multi-commodity rent-or-buy. As SROB, but pairs of nodes are to be joined."),
    (
        "MCFL",
        "Multi-commodity connected facility location. As MROB, but a path may enter and leave "
        "the bought edges only at open facilities.",
    ),
    (
        "SSBB",
        "Single-sink buy-at-bulk. Carry each client's demand to a root, on cables that come in "
        "several sizes.",
    ),
    (
        "VPN",
        "Virtual private network. Fix paths, and reserve enough capacity for any traffic within "
        "the limits on what each node sends and receives.",
    ),
)

SYMBOLS = (
    ("α-approximation", "An algorithm that costs at most α times the optimum."),
    ("NP ⊆ DTIME(…)", "Every problem in NP can be solved in that time, which few believe."),
    ("E[…]", "The mean over the algorithm's random choices."),
    ("c(T), c(v, U)", "The length of the edges T, and the distance from v to the nearest of U."),
    ("M", "How many times dearer it is to buy an edge than to rent it."),
    ("OPT, APX", "The cost of an optimal solution, and that of the algorithm's."),
    ("O*, C*, S*", "What an optimal solution pays to open, to connect, and for its tree."),
    ("FL, PFL", "Facility location, and the same where a client may pay a penalty instead."),
    ("O, C, S, P", "The opening, connection, tree and penalty costs of the step in the subscript."),
    ("α, λ_F, λ_C", "Algorithm 1's sampling constant, and its factors on O and on C."),
    ("ρ_st, ρ_pfl", "The ratios of the algorithms that are used for Steiner trees and for PFL."),
    ("C′, P′, r", "The sampled clients, the sampled pairs, and the root."),
)
