/* The two forms in which a symmetric game holds its rewards, and what they share.
 *
 * In both, a cost is linear in the shares that the co-players pay the deviating player. So once it
 * is known how many take each action, the cost is least when those who pay most take the action
 * whose reward falls least. That gives a cheapest deviation under any matrix. */
#ifndef RTMX_GAME_SYMMETRIC_FORMS_H
#define RTMX_GAME_SYMMETRIC_FORMS_H

#include <math.h>

#include "game/symmetric/symmetric.h"
#include "number/subtotal.h"

/* Rewards are compared after they are multiplied by a common denominator. */
typedef struct {
    uint64_t denominator; /* or 0 if none fits, and then they stay as they are */
    double largest;       /* of the rewards, in size */
} reward_scale;

typedef struct {
    const struct symmetric_form *form;
    uint32_t players, actions;
    cells rewards;
    reward_scale scale;
    bool prefers_alike;
    count_layout layout;        /* by counts */
    bool uses_least, uses_most; /* by totals */
} symmetric;

/* It lasts until the spare number changes. A cell's double is within a relative 2^-51, so a product
 * below 2^48 is within a quarter of the whole number that it stands for. */
static inline operand scaled_cell(mpq_t spare, const cells *c, size_t i, reward_scale scale) {
    const double denominator = (double)scale.denominator;
    if (scale.denominator && scale.largest * denominator < 0x1p48 && sizeof(long) >= 8) {
        const double near = c->near[i] * denominator;
        return OPERAND_WHOLE(near + copysign(0.5, near));
    }
    cells_get_scaled(spare, c, i, scale.denominator);
    return operand_of(spare);
}

/* ---- payers.c ---- */

/* The shares that a player receives, times a common denominator. */
typedef struct {
    mpz_t denominator;
    mpq_t kept;
    uint32_t count;   /* of the co-players */
    runs sorted;      /* theirs, zeros too, from the least to the greatest */
    uint32_t *before; /* for each run, and for the end: how many pay less */
    mpq_t *paid;      /* and what they pay in all */
    bool even;        /* all pay the same */
} payers;

void payers_init(payers *p, const runs *column, uint32_t player, uint32_t players);
void payers_clear(payers *p);

/* Adds a multiple of what is paid by so many of those who pay least. */
void payers_add_least(subtotal *sum, const payers *p, uint32_t count, long times);

typedef struct {
    uint32_t action, count;
} action_group;

/* The cheapest deviation so far. */
typedef struct {
    subtotal cost; /* times both denominators */
    uint32_t action;
    action_group *groups; /* of the co-players, starting with those who pay least */
    size_t count;         /* 0 until there is a deviation */
} cheapest;

static inline bool cheapest_is_beaten(const cheapest *best, const subtotal *cost) {
    return !best->count || operand_compare(subtotal_value(cost), subtotal_value(&best->cost)) < 0;
}

void cheapest_replace(cheapest *best, const subtotal *cost, uint32_t action,
                      const action_group *groups, size_t count);
deviation cheapest_deviation(const cheapest *best, const payers *p, const goal *aim,
                             uint32_t player);

/* ---- by_counts.c, by_totals.c ---- */

/* What a visitor wants next. Counts come in *series*, each of which is in dictionary order. */
typedef enum { VISIT_NEXT, VISIT_NEXT_SERIES, VISIT_NO_MORE } visit_wish;

typedef struct {
    /* `first` says that the counts start a series. It may change them, if it puts them back. */
    visit_wish (*visit)(void *context, uint32_t *counts, bool first);
    void *context;
} count_visitor;

typedef struct symmetric_form {
    /* Adds a multiple of a reward, in the game's scale. The counts include the player. */
    void (*add_reward)(subtotal *sum, const symmetric *self, uint32_t action,
                       const uint32_t *counts, long times, mpq_t spare);
    /* Returns the denominator of the rewards' scale. */
    uint64_t (*find_cheapest)(cheapest *best, const goal *aim, uint32_t player, const payers *p);

    /* Counts of co-players that stand for all, where all pay the same. */
    void (*each_opposition)(const symmetric *self, count_visitor v);
    /* Everyone's counts, wherever the total reward is greatest. */
    void (*each_optimum)(task *t, const symmetric *self, count_visitor v);
    /* Those at every pure equilibrium, and perhaps others. False if they are out of reach. */
    bool (*each_possible_equilibrium)(task *t, const symmetric *self, count_visitor v);
} symmetric_form;

extern const symmetric_form BY_COUNTS, BY_TOTALS;

/* ---- rules.c ---- */

/* Takes over the rewards. The caller has set the form and its own members. */
rtmx_game *symmetric_finish(symmetric made, cells *rewards);

/* ---- lists.c ---- */

void symmetric_welfare(subtotal *sum, const symmetric *self, const uint32_t *counts, mpq_t spare);

/* As in game_kind. */
bool symmetric_optima(task *t, profile_list *list, const rtmx_game *game);
bool symmetric_equilibria(task *t, profile_list *list, const rtmx_game *game);
bool symmetric_worst_equilibrium(task *t, profile_list *list, const rtmx_game *game);
void symmetric_dominant(bool *dominant, const rtmx_game *game, uint32_t player);

/* ---- shapley.c ---- */

bool symmetric_shapley(task *t, mpq_t *values, const rtmx_game *game, const uint32_t *from,
                       const uint32_t *to);

#endif
