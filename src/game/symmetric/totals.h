/* A game whose actions are the numbers from 0 up, and in which the reward for action x is
 *
 *     own(x) + base(S) + slope(S) * x,
 *
 * where `own` is concave, and S is a *tally* of everyone's actions: their total, and if the game
 * uses them their least and their greatest. Public goods, Cournot's market, the common pool and
 * minimum effort all have this form. The rewards are own(x) for each x, and then base(S) and
 * slope(S) for each S, so their number grows only in proportion to the players. */
#ifndef RTMX_GAME_SYMMETRIC_TOTALS_H
#define RTMX_GAME_SYMMETRIC_TOTALS_H

#include "game/symmetric/forms.h"

/* Where the game does not use one of the last two, it is the first or the last action. */
typedef struct {
    size_t total;
    uint32_t least, most;
} tally;

/* The first tally, and the next that so many players can have. False after the last. */
tally tally_first(const symmetric *self);
bool tally_next(tally *s, const symmetric *self, uint32_t players);

tally tally_of_counts(const symmetric *self, const uint32_t *counts);

/* With one more player. */
static inline tally tally_joined(const symmetric *self, tally s, uint32_t action) {
    return (tally){s.total + action, self->uses_least ? LESSER(s.least, action) : s.least,
                   self->uses_most ? GREATER(s.most, action) : s.most};
}

/* The players of a tally, as far apart as they can be. The groups go from the least action up, and
 * some may be empty. */
enum { SPREAD_GROUPS = 3 };
void tally_spread(action_group groups[SPREAD_GROUPS], tally s, uint32_t players);

/* Adds those groups to counts, or with a sign of -1 takes them away again. */
void tally_add_spread(uint32_t *counts, tally s, uint32_t players, int32_t sign);

/* Of base(S). That of slope(S) is the next. */
static inline size_t tally_cell(const symmetric *self, tally s) {
    const size_t ends =
        (size_t)s.least * (self->uses_most ? self->actions : 1) + (self->uses_most ? s.most : 0);
    return self->actions + 2 * (ends * ((size_t)self->players * (self->actions - 1) + 1) + s.total);
}

/* Adds a multiple of a reward, in the game's scale. The tally includes the player. */
void tally_add_reward(subtotal *sum, const symmetric *self, uint32_t action, tally s, long times,
                      mpq_t spare);

/* ---- total_lists.c: as in symmetric_form ---- */

void totals_each_optimum(task *t, const symmetric *self, count_visitor v);
bool totals_each_possible_equilibrium(task *t, const symmetric *self, count_visitor v);

#endif
