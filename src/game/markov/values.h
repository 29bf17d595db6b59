/* The values of a joint policy. They are the only solution of V = r + discount * P V, so any that
 * pass substitution are right, wherever they came from. A play's *worth* is the right side of that.
 */
#ifndef RTMX_GAME_MARKOV_VALUES_H
#define RTMX_GAME_MARKOV_VALUES_H

#include "game/markov/guess.h"
#include "number/subtotal.h"

struct policy_values {
    uint32_t *plays; /* the target's, in each state */
    valuation values;
    bool optimal;
    size_t tied; /* states */
    /* If the values are short: how far they can be out, and what each lean adds to an entry. */
    bool is_short;
    mpq_t error, shift[2];
};

/* ---- values.c ---- */

/* The mean of a vector after a play, not discounted. It has an entry for each class, or with NULL
 * for each state. */
void values_expect(subtotal *mean, const markov *m, uint32_t play, mpq_t *vector,
                   const uint32_t *class_of);

/* A play's worth, in the valuation's units, to the players from `first` up to `end`. `wholes` has
 * the sum of their values. */
typedef struct {
    const markov *m;
    const valuation *v;
    uint32_t first, end;
    mpq_t *wholes;
    subtotal future;
} appraiser;

appraiser appraiser_of(const markov *m, const valuation *v, uint32_t player);
void appraise(subtotal *worth, appraiser *a, uint32_t play);

/* Whether these are the policy's values. It is safe on any numbers, if the shape is right. */
bool values_hold(const valuation *v, const markov *m, const uint32_t *plays);

/* Values that hold, to be cleared in any case. Without a task it cannot fail: it falls back on
 * dense elimination, which suits the few states that dominance allows. */
bool values_find(task *t, valuation *v, const markov *m, const uint32_t *plays);

/* Appends the worth of one play less that of another, to each player. If `v` is NULL, only the
 * rewards count. The goal says how to lean. */
void values_difference(runs *vector, const goal *aim, const valuation *v, uint32_t kept,
                       uint32_t other);

/* Whether two plays lead to the same states by the same chances, or the future counts for nothing.
 */
bool have_one_future(const markov *m, uint32_t play, uint32_t other);

/* As `values` of game_dynamics. */
mpq_t *values_list(task *t, const goal *aim, const matrix *shares);

/* ---- optimum.c ---- */

/* It has the plays of a policy, or of a guess at the optimal one, and no values yet. */
policy_values *policy_values_begin(task *t, const uint32_t *policy, const markov *m, bool optimal);
void policy_of_plays(uint32_t *policy, const markov *m, const uint32_t *plays);

policy_values *policy_values_new(task *t, uint32_t *policy, const rtmx_game *game, bool optimal);
void policy_values_free(policy_values *ahead);

/* ---- short_values.c: as `follow_nearly` and `adopt` of game_dynamics ---- */

policy_values *short_values_find(task *t, uint32_t *policy, const rtmx_game *game, bool optimal,
                                 const mpq_t tolerance, size_t digits);
policy_values *short_values_adopt(task *t, const uint32_t *policy, const rtmx_game *game,
                                  mpq_t *values);

#endif
