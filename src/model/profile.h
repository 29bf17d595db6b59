/* Deviations whose key is a profile: the action that the player switches to, and the co-players who
 * are off their target actions. The vector is the rewards when the player keeps to its target, less
 * those when it switches. Every game in normal form has these. */
#ifndef RTMX_MODEL_PROFILE_H
#define RTMX_MODEL_PROFILE_H

#include "model/game.h"

extern const deviation_form PROFILE_FORM;

/* Consecutive players who all take one action. */
typedef struct {
    uint32_t first, count, action;
} span;

/* The key is the action, and then a span for each run of co-players, in order. */
static inline uint32_t deviation_action(const deviation *d) {
    return d->key[0];
}

static inline size_t deviation_spans(const deviation *d) {
    return d->length / 3;
}

static inline span deviation_span(const deviation *d, size_t k) {
    return (span){d->key[3 * k + 1], d->key[3 * k + 2], d->key[3 * k + 3]};
}

/* The deviation from the target itself. */
deviation deviation_alone(uint32_t player, uint32_t action);

/* Appends co-players, who must come after those already there. */
void deviation_add_others(deviation *d, uint32_t first, uint32_t count, uint32_t action);

/* The deviation in which the player, and everyone else, does as the profile says. */
deviation deviation_of_profile(uint32_t player, const uint32_t *profile, const uint32_t *target,
                               size_t players);
void deviation_to_profile(uint32_t *profile, const deviation *d, const uint32_t *target,
                          size_t players);
uint32_t deviation_action_of(const deviation *d, const uint32_t *target, uint32_t co_player);
size_t deviation_count_others(const deviation *d);

#endif
