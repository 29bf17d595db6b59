/* With k defectors of total weight W, each unit of weight earns h(k, W). So among the co-players'
 * profiles with one (k, W), a deviation's cost is linear in the defectors' load: the sum of their
 * weights times the shares that they pay the deviator. A knapsack recurrence finds the lightest set
 * for each (k, W), and the heaviest sets are the complements of those. */
#ifndef RTMX_GAME_FUNCTIONAL_KNAPSACK_H
#define RTMX_GAME_FUNCTIONAL_KNAPSACK_H

#include "base/limits.h"
#include "model/profile.h"

typedef struct {
    uint32_t players, weight, counted;
    mpq_t unit; /* c / n */
} functional;

/* h, in units. */
typedef struct {
    uint32_t top, bottom;
} rate;

rate functional_rate(const functional *self, uint32_t defectors, uint32_t weight);

/* The recurrence, over one arithmetic or the other. State k * width + W holds a set and its load.
 */
typedef struct knapsack {
    const functional *game;
    uint32_t player;
    size_t width, states;
    uint64_t *set; /* 0 where no set has that size and weight, and in state 0 */
    size_t low[LIMIT_FUNCTIONAL_PLAYERS],
        high[LIMIT_FUNCTIONAL_PLAYERS]; /* the range of W for each k */
    void (*relax)(struct knapsack *sack, size_t to, size_t from, size_t count, uint32_t item);
    double *rough, rough_item[LIMIT_FUNCTIONAL_PLAYERS];
    mpz_t *exact, *exact_item, trial;
} knapsack;

/* What one (k, W) means for the deviator. Its cost, if its target is C, is
 * c.top / c.bottom * (X + own) - d.top / d.bottom * (X + 2 own), where X is the load of all its
 * co-players plus that of the defectors. */
typedef struct {
    rate c, d;
    bool heaviest; /* then `state` is that of the complement */
    size_t state;
} outcome;

/* The caller sets `relax` and the loads of one arithmetic, and frees those and `set`. */
knapsack knapsack_for(const functional *self, uint32_t player);
void knapsack_pack(knapsack *sack);

/* False if no k co-players have that total weight. */
bool knapsack_outcome(outcome *o, const knapsack *sack, uint32_t k, size_t weight, bool target_c);
deviation knapsack_deviation(const goal *aim, const knapsack *sack, const outcome *o);

#endif
