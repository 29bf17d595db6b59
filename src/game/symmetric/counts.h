/* The ways to spread players over actions. Each is a list of *counts*, with one for each action.
 * They are in the dictionary order of their sorted profiles, so the first has everyone at action 0.
 */
#ifndef RTMX_GAME_SYMMETRIC_COUNTS_H
#define RTMX_GAME_SYMMETRIC_COUNTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How many there are, roughly if that is past 2^53. */
double counts_how_many(size_t players, size_t actions);

/* Both are for mem_free. */
uint32_t *counts_first(uint32_t players, uint32_t actions);
uint32_t *counts_of_profile(const uint32_t *profile, uint32_t players, uint32_t actions);

/* False after the last. */
static inline bool counts_next(uint32_t *counts, uint32_t actions) {
    uint32_t after = actions - 1;
    while (after > 0 && counts[after - 1] == 0)
        after--;
    if (after == 0)
        return false;
    const uint32_t last = counts[actions - 1];
    counts[actions - 1] = 0;
    counts[after - 1]--;
    counts[after] = last + 1;
    return true;
}

/* Where a game's rewards lie. There is a row for each way to spread a player's co-players, from the
 * last to the first, and a cell in it for each of the player's own actions. */
typedef struct {
    uint32_t players, actions;
    size_t rows;
    size_t *binomials; /* for counts_term */
} count_layout;

count_layout counts_layout(size_t players, size_t actions);
void counts_layout_clear(count_layout *l);

/* The position of some counts in their order is the sum of a term for each action but the last,
 * which depends only on how many players are beyond that action. */
static inline size_t counts_term(const count_layout *l, uint32_t action, uint32_t beyond) {
    return action + 2 == l->actions ? beyond
                                    : l->binomials[(size_t)action * (l->players + 1) + beyond];
}

/* Of an action, against the co-players' counts at this position. */
static inline size_t counts_cell_at(const count_layout *l, size_t position, uint32_t action) {
    return (l->rows - 1 - position) * l->actions + action;
}

/* The same from everyone's counts, which include the player. */
static inline size_t counts_cell(const count_layout *l, uint32_t action, const uint32_t *counts) {
    size_t position = 0;
    for (uint32_t a = l->actions - 1, beyond = 0; a > 0; a--) {
        beyond += counts[a] - (a == action);
        position += counts_term(l, a - 1, beyond);
    }
    return counts_cell_at(l, position, action);
}

#endif
