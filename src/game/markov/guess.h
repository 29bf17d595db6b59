/* What the rules ask for and never believe. Each answer is put into the equation that it should
 * satisfy, so a fault in a guess_ file costs time or ends in an internal error. No guess says
 * whether it succeeded, and each bounds its attempts, since they may all fail.
 *
 * A joint policy is given as the play in each state. */
#ifndef RTMX_GAME_MARKOV_GUESS_H
#define RTMX_GAME_MARKOV_GUESS_H

#include "game/markov/markov.h"

/* ---- guess_classes.c ---- */

/* Numbers the sets of states that have the same rewards and the same chances of each set, in order
 * of their first states. */
void guess_classes(uint32_t *class_of, const markov *m, const uint32_t *plays);

/* ---- guess_values.c ---- */

/* Every player's value in every state, as whole numbers of one unit. */
typedef struct {
    uint32_t classes, *class_of; /* states that share their values */
    size_t count;
    mpq_t *wholes; /* [player][class] */
    mpq_t parts;   /* a whole number: how many units make 1 */
} valuation;

/* Fills in `wholes` and `parts`, or gives up. The task may be NULL. */
void guess_values(task *t, valuation *v, const markov *m, const uint32_t *plays);
void valuation_clear(valuation *v);

/* ---- guess_optimum.c ---- */

/* Policy iteration on the total reward, in doubles. */
void guess_optimum(task *t, uint32_t *plays, const markov *m);

/* ---- guess_rough.c ---- */

/* Solves x = right + discount * P x in doubles. The solution takes the place of the right side. */
void guess_rough(double *right, const markov *m, const uint32_t *plays);

/* ---- guess_nearby.c ---- */

/* Values in doubles for policies that differ only in a few *free* states. Each new policy costs
 * little if it changes only the last of those. */
typedef struct nearby nearby;

/* Borrows the free states, and the reward of each play. `plays` says what is played elsewhere. If
 * the game never ends, the values may be `relative`: all less one number, which keeps them small.
 */
nearby *nearby_new(const markov *m, const double *rewards, const uint32_t *plays,
                   const uint32_t *free, size_t count, bool relative);
nearby *nearby_copy(const nearby *other);
void nearby_free(nearby *self);

/* The first `kept` free states have the plays that they had at the last call. */
const double *nearby_values(nearby *self, const uint32_t *plays, size_t kept);

/* ---- guess_divisor.c ---- */

/* A denominator of the values as functions of the discount: coefficients, from the constant 1 up.
 * Returns how many, which is one more than the numerators have; or 0 if that is past the limit.
 * Another attempt may find what this one missed. */
size_t guess_divisor(mpq_t *divisor, const markov *m, const uint32_t *plays, uint32_t attempt);

#endif
