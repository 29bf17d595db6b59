/* A question about a game, and the claims and proofs that answer it. */
#ifndef RTMX_MODEL_RESULT_H
#define RTMX_MODEL_RESULT_H

#include <stdatomic.h>

#include "model/dynamics.h"
#include "model/noise.h"

/* When proved bounds may stand in for an exact g*. */
typedef enum {
    BOUND_NEVER,
    BOUND_PAST_LIMIT, /* if the exact answer would be refused */
    BOUND_IF_HUGE,    /* or would take long, for a reader who is shown only decimals */
    BOUND_IF_LONG     /* as the user has asked */
} bounding;

typedef struct {
    const rtmx_game *game;
    uint32_t *target; /* a profile, or one for each state */
    goal aim; /* whose deviations are to be met: those of the game, or of an end of its box */
    goal own; /* always of the game itself, for its names and for what is true of it */
    bool target_is_optimum; /* it was chosen as such, and not given */
    bool robust;            /* the aim is the worst end */
    mpq_t margin;
    bool excess; /* rows sum to at most 1 */
    pick_choice pick;
    optional within; /* how far apart bounds on g* may be; it exists if asked for, or if used */
    bounding may_bound;
    mpq_t *lawyer; /* the agreed weights, or NULL */
    fee_choice fees;
    uint32_t *status_quo; /* NULL unless it was given */
    profile_list best;    /* the first welfare optimum, if the kind of game knows it */
} problem;

/* Reads the task's options, for the target too if that is NULL; but the file of "policy" is the
 * caller's to read. The problem is to be cleared even after a failure. */
bool problem_read(task *t, problem *q, const rtmx_game *game, const uint32_t *target);
void problem_clear(problem *q);

/* The same for a saved result, whose own short values problem_adopt is then to take. */
bool problem_read_unvalued(task *t, problem *q, const rtmx_game *game, const uint32_t *target);
bool problem_adopt(task *t, problem *q, mpq_t *values);

/* Values the target of a game with states exactly, for a problem that did not come from
 * problem_read. */
bool problem_follow(task *t, problem *q);

/* Whether it asks for a particular one of the optimal matrices. */
static inline bool problem_is_choosing(const problem *q) {
    return q->excess || q->pick != PICK_VERTEX;
}

typedef struct {
    deviation d;
    mpq_t weight;
} weighted;

/* Weights on deviations, which bound an objective over all feasible matrices. */
typedef struct {
    weighted *items;
    size_t count;
    mpq_t spend_weight; /* on the limit to the sum of all entries, where there is one */
} proof;

/* What each proof bounds. */
typedef enum {
    PROOF_LEVEL, /* the least diagonal entry, from above */
    PROOF_SPEND, /* at that level, the sum of all entries, from below */
    PROOF_KEEP,  /* then the sum of the diagonal, from above */
    ALL_PROOFS
} proof_kind;

/* How the target stands among the welfare optima. */
typedef enum { STANDING_UNKNOWN, STANDING_UNIQUE, STANDING_TIED, STANDING_BELOW } standing;

/* Whether the status quo is still an equilibrium after the transfers. */
typedef enum { SURVIVAL_UNKNOWN, SURVIVAL_YES, SURVIVAL_NO } survival;

enum { ALL_LEVELS = RTMX_SELFISHNESS_LEVEL + 1, ALL_AMOUNTS = RTMX_FINAL_REWARD + 1 };

enum { BEFORE_TRANSFERS, AFTER_TRANSFERS, ALL_VALUES };

/* Everything that follows from the problem and the matrix, and so needs no proof of its own. */
typedef struct {
    rtmx_dilemma dilemma;
    standing optimum;
    optional level[ALL_LEVELS];
    mpq_t *amount[ALL_AMOUNTS]; /* NULL where one does not apply, and for RTMX_WEIGHT */

    /* What is played with no contract, or NULL. The other two also need a matrix. */
    uint32_t *status_quo;
    survival survives;
    bool *worse_off; /* than there, after every payment; or NULL */

    /* Of a game with states. */
    size_t tied_states;        /* in which another profile is as good, if the target is optimal */
    mpq_t *values[ALL_VALUES]; /* [state][player], or NULL */
} facts;

/* The claims that a saved result may leave out. */
enum {
    CLAIM_OPTIMUM = ALL_LEVELS,
    CLAIM_STATUS_QUO,
    CLAIM_WORSE_OFF,
    CLAIM_FORCING,
    CLAIM_BEST_MARGIN,
    CLAIM_RANGE
};

enum { BOUND_LOW, BOUND_HIGH, ALL_BOUNDS };

/* How one level's range is found. analysis/range.h has the reasons. */
typedef enum {
    RANGE_BY_BOX,      /* the levels at its two ends */
    RANGE_BY_EXCHANGE, /* tests of exchange, in which covariances count */
    RANGE_BY_PROGRAMS  /* two programs whose vectors are moved by their errors */
} range_method;

enum { RANGED_LEVELS = RTMX_G_STAR + 1 };

/* Where the levels of uncertain payoffs lie. The worst end is the low one. */
typedef struct {
    range_method method[RANGED_LEVELS];
    optional level[RANGED_LEVELS][ALL_ENDS];
    rtmx_result *programs[ALL_ENDS]; /* NULL unless a method needs them */
} level_range;

struct rtmx_result {
    problem question;
    rtmx_status status;
    facts said;
    optional s_bounds[ALL_BOUNDS]; /* on s*, in its place, where the aim leans */
    optional bounds[ALL_BOUNDS];   /* on g*, where the question allows a gap */
    uint64_t unsaid;               /* a bit for each claim that was left out */
    matrix *shares;                /* NULL if none resolves the game */
    runs players;                  /* the certificate's weights on them */
    proof proofs[ALL_PROOFS];
    bool folded;        /* each deviation in a proof stands for all its images under the symmetry */
    deviations forcing; /* the certificate of s* */
    /* The same question at the ends of the game's box, or NULL. Of the facts, they have s* and g*.
     */
    rtmx_result *ends[ALL_ENDS];
    level_range range; /* if it has those ends */
    bool is_end;       /* of a box or of a range */
    rtmx_game *moved;  /* the game of its aim, if it owns that */
    /* NULL, or where no matrix exists the same question at the best margin. It has only a matrix,
     * and in PROOF_LEVEL weights that bound the margin. */
    rtmx_result *closest;
    /* False for one that was read, until it has been verified. That does not count as changing the
     * result, which other threads may be reading. */
    atomic_bool *trusted;
};

void facts_init(facts *f);
void facts_clear(facts *f, const rtmx_game *game);

/* Takes over the deviation. */
void proof_add(proof *p, deviation d, const mpq_t weight);
void proof_empty(proof *p);

/* A result with no claims yet. It is to be freed even after a failure. */
bool result_new(task *t, rtmx_result **result, const rtmx_game *game, const uint32_t *target);

/* One that has not even a question, which is to be read into it. */
rtmx_result *result_empty(void);

/* Takes back every claim about the levels. */
void result_retract(rtmx_result *result);

/* A result with no claims yet, for the same target and concept in a game of the same shape. */
rtmx_result *result_alike(const problem *asked, const rtmx_game *game, const mpq_t margin);

/* Adds an end, with no claims yet, to a result whose game has a box. */
rtmx_result *result_add_end(rtmx_result *result, rtmx_end end);

/* Refuses an end, which means nothing without the result that it belongs to. */
bool result_is_whole(task *t, const rtmx_result *result);

/* Gives a result a `closest` with no claims yet, and returns that. */
rtmx_result *result_add_closest(rtmx_result *result);

bool result_needs(const rtmx_result *result, proof_kind kind);

#endif
