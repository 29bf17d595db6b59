/* The stated limits on input. rtmx(5) lists the same values. */
#ifndef RTMX_BASE_LIMITS_H
#define RTMX_BASE_LIMITS_H

enum {
    LIMIT_PAYOFFS = 1 << 30,          /* in one table */
    LIMIT_TABLE_PLAYERS = 64,         /* in a table */
    LIMIT_ACTIONS = 1000000,          /* for one player */
    LIMIT_PLAYERS = 10000000,         /* in a network or a symmetric game */
    LIMIT_ARCS = 20000000,            /* in a network, counting each direction */
    LIMIT_UNLISTED_PLAYERS = 1000000, /* that a file declares, beyond one for each of its bytes */
    LIMIT_CIRCULAR_PLAYERS = 10000,   /* its weights have n / 2 bits */
    LIMIT_FUNCTIONAL_PLAYERS = 64,    /* a set of them is one word */
    LIMIT_CHOICES = 1000,             /* of a rule */
    LIMIT_SYMMETRIC_DEVIATIONS = 50000000, /* of one player, that a symmetric game tells apart */
    LIMIT_MIXED_PLAYERS = 64, /* there, if the target has more than two different actions */
    LIMIT_EQUILIBRIUM_WORK = 20000000, /* counts of its actions, in a search for the status quo */
    LIMIT_COALITION_WORK = 1000000000, /* its coalitions that differ, times their members */
    LIMIT_POOLED_RANGE = 20000000,     /* its deviations times its players, for a narrow range */
    LIMIT_STATES = 1000000,            /* in a Markov game */
    LIMIT_MARKOV_REWARDS = 50000000,   /* its profiles in all states, times its players */
    LIMIT_TRANSITIONS = 50000000,      /* its probabilities that are not 0 */
    LIMIT_POLICIES = 1 << 20,          /* of one player's co-players, under dominance */
    LIMIT_DOMINANT_STATES = 1000,      /* likewise */
    LIMIT_BOARD = 8,                   /* cells to a side in the Coin Game */
    LIMIT_DIGITS = 10000,              /* in one number of a game */
    LIMIT_RESULT_DIGITS = 10000000,
    LIMIT_ANSWER_DIGITS = 1000000000, /* in all the numbers of a network's result */
    LIMIT_EXPONENT = 10000,
    LIMIT_SWELLING = 1 << 25, /* bytes by which exponents may swell the numbers of one file */
    LIMIT_NESTING = 100,
    LIMIT_TALLIED_EPISODES = 10000000, /* that the tallies of a log stand for */
    LIMIT_EXPANDED_PLAYERS = 20,       /* for work that needs the table of a structured game */
    LIMIT_LISTED_PLAYERS = 1000,       /* for anything with n * n entries */
    LIMIT_ENTROPY_PLAYERS = 200,       /* without symmetry */
    LIMIT_MARGIN_PLAYERS = 32,         /* for the best margin, where rows must be searched for */
    LIMIT_MARGIN_ARCS = 250000,        /* in a network without symmetry, for its best margin */
    LIMIT_HARD_MARGIN_ARCS = 2000, /* if that has long fractions, or needs the general simplex */
    LIMIT_PLACES = 1000,
    LIMIT_PRECISION = 1 << 20,
    LIMIT_THREADS = 1024,
    LIMIT_POINTS = 1000000 /* in a sweep */
};

#endif
