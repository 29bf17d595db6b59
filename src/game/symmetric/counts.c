#include "game/symmetric/counts.h"

#include <math.h>

#include "base/memory.h"

double counts_how_many(size_t players, size_t actions) {
    const size_t fewer = LESSER(players, actions - 1);
    const size_t more = GREATER(players, actions - 1);
    double ways = 1;
    for (size_t k = 1; k <= fewer && isfinite(ways); k++)
        ways = ways * (double)(more + k) / (double)k;
    return ways;
}

uint32_t *counts_first(uint32_t players, uint32_t actions) {
    uint32_t *counts = mem_new(actions, sizeof *counts);
    counts[0] = players;
    return counts;
}

uint32_t *counts_of_profile(const uint32_t *profile, uint32_t players, uint32_t actions) {
    uint32_t *counts = mem_new(actions, sizeof *counts);
    for (uint32_t j = 0; j < players; j++)
        counts[profile[j]]++;
    return counts;
}

/* The terms are binomial coefficients, and so follow from Pascal's rule. */
count_layout counts_layout(size_t players, size_t actions) {
    const size_t listed = actions > 2 ? actions - 2 : 0;
    const count_layout l = {(uint32_t)players, (uint32_t)actions,
                            (size_t)counts_how_many(players - 1, actions),
                            mem_new(listed * (players + 1), sizeof(size_t))};
    for (uint32_t a = (uint32_t)listed; a-- > 0;)
        for (uint32_t beyond = 1; beyond <= players; beyond++)
            l.binomials[a * (players + 1) + beyond] =
                counts_term(&l, a, beyond - 1) + counts_term(&l, a + 1, beyond);
    return l;
}

void counts_layout_clear(count_layout *l) {
    mem_free(l->binomials);
}
