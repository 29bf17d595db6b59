/* The deviations of a game whose payoffs are means of samples. Each compares two profiles: the one
 * at which its player keeps to the target, and the one at which it has left it. The game is a
 * table, or is pooled and has one target action for all. */
#ifndef RTMX_ANALYSIS_COMPARISONS_H
#define RTMX_ANALYSIS_COMPARISONS_H

#include "model/result.h"

static inline bool sampled_is_pooled(const rtmx_game *game) {
    return game->actions == NULL;
}

typedef struct {
    const goal *aim;
    bool pooled;
    const cells *means, *samples;
    const cells *spread[ALL_SPREADS]; /* NULL as in the game's noise */
    /* For each cell, the square of Student's quantile: its place in `squares`, and roughly. */
    uint32_t *quantile;
    double *rough_square;
    mpq_t *squares;
    size_t square_count;
} sampled_game;

/* The quantiles have an upper tail of (1 - confidence) / parts. The goal is borrowed. */
void sampled_init(sampled_game *s, const goal *aim, size_t parts);
void sampled_clear(sampled_game *s);

/* How many deviations there are. In a pooled game, those that are alike count as one. */
double sampled_count(const goal *aim);

enum { KEPT, LEFT, BOTH_PROFILES };

typedef struct {
    uint32_t player;
    uint32_t *profile;           /* at which it has left */
    size_t *cell[BOTH_PROFILES]; /* of each player's payoff */
} comparison;

/* Return false to stop. */
typedef bool (*comparison_visitor)(void *context, const comparison *c);

/* One player's deviations. In a pooled game, its co-players' actions are in rising order. */
bool sampled_each_of(const sampled_game *s, uint32_t player, comparison_visitor visit,
                     void *context);

/* Everyone's, or in a pooled game the first player's. Both are false if they were stopped. */
bool sampled_each(const sampled_game *s, comparison_visitor visit, void *context);

void sampled_one(const sampled_game *s, const deviation *d, comparison_visitor visit,
                 void *context);

/* Each profile in turn, from all zeros. In a pooled game they are only those in rising order, and
 * `apart` is a player who is left as it is; it may be the number of players. */
bool sampled_next_profile(uint32_t *profile, const rtmx_game *game, uint32_t apart);

#endif
