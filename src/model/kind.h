/* What a kind of game provides. A game and a target give a set of deviations, each with a vector
 * over the players. A deviation's cost under a matrix is that vector times its player's column, and
 * a matrix resolves the game when no deviation costs less than the margin.
 *
 * Everything here is a rule: it is exact, and the checker trusts it. The layers above have four
 * more tables for a kind, which no rule may call. They are attached as weak symbols, so that a
 * verifier can be linked without the search, the words and the writer, which it does not trust. */
#ifndef RTMX_MODEL_KIND_H
#define RTMX_MODEL_KIND_H

#include "base/task.h"
#include "model/deviation.h"
#include "model/matrix.h"
#include "number/cells.h"

typedef struct policy_values policy_values; /* see dynamics.h */

/* What the players are to be held to, and which deviations count against it. */
typedef struct {
    const rtmx_game *game;
    const uint32_t *target; /* like a key, it is not read by the solver or the checker */
    bool nash;              /* only deviations from the target itself count */
    orbits symmetry;        /* of the game and the target together */
    policy_values *ahead;   /* NULL unless the game has states */
    /* Where those values are only near the truth: -1 for the least that each entry of a vector can
     * be, 1 for the most, and 0 for the estimate. Otherwise it is 0. */
    int32_t lean;
} goal;

/* Asks which deviations cost less than a bound. No column of the matrix has mixed signs. */
typedef struct {
    const matrix *shares;
    mpq_srcptr bound;
    bool or_equal;
} query;

/* Takes the sign of a cost less the bound. */
static inline bool query_admits_order(const query *q, int32_t order) {
    return order < 0 || (order == 0 && q->or_equal);
}

static inline bool query_admits(const query *q, const mpq_t cost) {
    return query_admits_order(q, mpq_cmp(cost, q->bound));
}

/* A player's column of the matrix, for runs_clear. */
runs query_column(const query *q, uint32_t player);

/* One player's cheapest deviation under its column of the query's matrix. It has no key unless the
 * query admits its cost. */
typedef deviation least_rule(const goal *aim, uint32_t player, const query *q);

/* Appends the entries that are not 0, in order of players. */
typedef void vector_rule(runs *vector, const goal *aim, const deviation *d);

/* `vector` has an entry for every player. */
typedef void (*vector_visitor)(void *context, uint32_t player, mpq_t *vector);

/* Appends deviations among which, whatever the payoffs, there is a cheapest one of this player
 * under every matrix that has the goal's symmetry and no negative entry. False if they would be
 * more than `most`. */
typedef bool candidate_rule(deviations *found, const goal *aim, uint32_t player, size_t most);

/* What keys mean. Several kinds may share one form. It takes no shortcuts, and works from the
 * payoffs alone. Every member but `least_alone` is needed. */
typedef struct {
    /* It must be safe on any key at all. The other rules are given only those that it accepts. */
    bool (*is_deviation)(const goal *aim, const deviation *d);
    vector_rule *plain_vector;
    least_rule *least_alone;    /* under the Nash concept; or NULL if `violations` serves it too */
    candidate_rule *candidates; /* all of the player's deviations */

    /* Appends a few of a player's deviations, as unlike each other as they can be. */
    void (*samples)(deviations *found, const goal *aim, uint32_t player);

    /* Visits the vector of every deviation, in about so many operations on numbers. */
    uint64_t (*listing_effort)(const goal *aim);
    void (*list_vectors)(const goal *aim, vector_visitor visit, void *context);
} deviation_form;

/* Some profiles in dictionary order, out of a set that may be far larger. */
typedef struct {
    size_t limit, shown;
    uint32_t *profiles; /* [shown][players] */
    bool known;         /* false where the set is out of reach */
    bool more;          /* than are shown */
    bool counted;
    mpz_t count;
} profile_list;

/* What a kind of game may have no meaning for. */
typedef enum { USE_CLASSIFY, USE_DIAGRAM, ALL_USES } game_use;

typedef struct {
    const deviation_form *form;
    void (*release)(void *data);
    void (*payoffs)(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile);

    /* ---- A game to be solved has one of these two. ---- */

    least_rule *least;
    /* The same for all players in one pass: see game_violations. */
    bool (*violations)(task *t, deviations *found, const goal *aim, const query *q);

    /* ---- The rest may be NULL. ---- */

    vector_rule *vector;        /* quicker than the form's */
    least_rule *least_alone;    /* likewise */
    candidate_rule *candidates; /* fewer than the form's; not asked under the Nash concept */
    /* The payoffs at a profile at which many players have the same. False if it is not one. */
    bool (*compact_payoffs)(compact_vector *payoffs, const rtmx_game *game,
                            const uint32_t *profile);
    /* About how many operations `least` takes, if it is worth threads. */
    size_t (*least_effort)(const rtmx_game *game);
    /* Permutations of the players that map the deviations and their vectors onto themselves. */
    orbits (*symmetry)(const rtmx_game *game, const uint32_t *target);
    /* Refuses a goal that is past a limit of this kind. */
    bool (*admits)(task *t, const goal *aim);

    /* Sets the two ends of the game's noise (noise.h), from its radius and its tolerance. It is
     * noise_make_ends for a kind whose rules heed a game's `box` and `end_sign`. */
    bool (*make_ends)(task *t, rtmx_game *game);

    /* For a kind whose payoffs can be means of samples: the cells that hold them, and the cell of
     * each player's at a profile. The games of its noise are laid out in the same way. */
    const cells *(*stored)(const rtmx_game *game);
    void (*locate)(size_t *cell, const rtmx_game *game, const uint32_t *profile);

    /* The profiles of greatest total reward, and the pure Nash equilibria. */
    bool (*optima)(task *t, profile_list *list, const rtmx_game *game);
    bool (*equilibria)(task *t, profile_list *list, const rtmx_game *game);
    /* The first of those equilibria that have the least total reward. A kind needs this if its
     * players can have more than two actions. */
    bool (*worst_equilibrium)(task *t, profile_list *list, const rtmx_game *game);
    /* For a kind that cannot list its optima: one of them. False if that would be slow to find. */
    bool (*some_optimum)(uint32_t *profile, const rtmx_game *game);
    /* Each player's Shapley value, where a coalition is worth the total reward when its members
     * take their actions in `to` and the others keep to `from`. The values start at 0. */
    bool (*shapley)(task *t, mpq_t *values, const rtmx_game *game, const uint32_t *from,
                    const uint32_t *to);
    /* Marks the actions of a player that are a best response to everything. */
    void (*dominant)(bool *dominant, const rtmx_game *game, uint32_t player);
    /* Under maximin welfare: the optima, and a deviation that does not lower it, if there is one.
     */
    bool (*maximin)(task *t, profile_list *optima, deviations *harmless, const goal *aim);
    /* For a weighted sum of one game of two: the least that cooperating in it gains the player
     * (alpha) and its opponent (beta). These give kappa its meaning. */
    void (*stakes)(mpq_t alpha, mpq_t beta, const rtmx_game *game);

    /* The game after transfers, of the same kind. It borrows nothing. */
    rtmx_game *(*transferred)(const rtmx_game *game, const matrix *shares);
    /* Why its games cannot be put to a use, and what to do instead. */
    const char *refusals[ALL_USES];

    const struct game_dynamics *dynamics; /* if and only if its games have states */

    const struct game_search *search; /* model/search.h */
    const struct game_reader *reader; /* format/saved/result_json.h */
    const struct game_writer *writer; /* format/write/write.h */
    const struct game_words *words;   /* report/text/game_words.h */
} game_kind;

/* For the declaration of those four tables. */
#define ATTACHED __attribute__((weak))

#endif
