/* Deviations from a policy. A player takes another action in one state, once, and follows the
 * target after that, while its co-players follow any policy of their own.
 *
 * The key is the state and the action, and then a *departure* for each state and co-player that is
 * off the target, in order. Actions count by their places on the state's menu. */
#ifndef RTMX_GAME_MARKOV_ONE_SHOT_H
#define RTMX_GAME_MARKOV_ONE_SHOT_H

#include "game/markov/values.h"

extern const deviation_form POLICY_FORM;

typedef struct {
    uint32_t state, player, choice;
} departure;

/* What the player itself does. */
static inline departure one_shot_own(const deviation *d) {
    return (departure){d->key[0], d->player, d->key[1]};
}

static inline size_t one_shot_departures(const deviation *d) {
    return d->length / 3;
}

static inline departure one_shot_departure(const deviation *d, size_t k) {
    return (departure){d->key[3 * k + 2], d->key[3 * k + 3], d->key[3 * k + 4]};
}

/* ---- one_shot.c ---- */

deviation one_shot_alone(departure own);
void one_shot_add(deviation *d, departure other);

/* The play in each state under the deviation's policy, for mem_free. */
uint32_t *one_shot_plays(const goal *aim, const deviation *d);

/* As the form's vector, but it values no policy where the two plays have the same future. */
void one_shot_vector(runs *vector, const goal *aim, const deviation *d);

/* As the form's candidates, but only those that co_policy_all_matter accepts. */
bool one_shot_candidates(deviations *found, const goal *aim, uint32_t player, size_t most);

/* ---- co_policy.c: the policies of one player's co-players ---- */

/* They are numbered from the target, which is 0. Under the Nash concept that is the only one. */
typedef struct {
    const markov *m;
    const uint32_t *target; /* its plays */
    uint32_t player;
    uint32_t *free; /* the states in which the co-players have a choice */
    size_t free_count;
    uint32_t *digits; /* of the policy in hand, one for each of those */
    uint32_t *plays;
    uint64_t *reached, epoch; /* these three are for co_policy_all_matter */
    uint32_t *queue;
} co_policy;

/* How many there are under dominance, or UINT64_MAX if that overflows. */
uint64_t co_policy_count(const markov *m, uint32_t player);

/* It starts at the target. */
co_policy co_policy_of(const goal *aim, uint32_t player);
void co_policy_clear(co_policy *r);
void co_policy_seek(co_policy *r, uint64_t number);

/* Steps to the next, and returns how many of the first free states it left alone. After the last,
 * it is back at the target, and returns SIZE_MAX. */
size_t co_policy_next(co_policy *r);

/* Whether every state in which the policy is off the target can affect this deviation. If not, the
 * deviation has the same vector under another policy, for which this is true. */
bool co_policy_all_matter(co_policy *r, uint32_t state, uint32_t choice);

/* The deviation under the policy in hand; or with `plain` false, under that other one. */
deviation co_policy_deviation(co_policy *r, uint32_t state, uint32_t choice, bool plain);

/* ---- scan.c ---- */

typedef struct {
    bool found;
    double cost; /* roughly */
    uint64_t policy;
    uint32_t choice;
} temptation_at;

/* For each state, a deviation of the player that the query admits, or none; for mem_free. If there
 * is any, these include the cheapest, to within rounding. NULL after a failure. */
temptation_at *scan_states(task *t, const goal *aim, uint32_t player, const query *q);
deviation scan_deviation(const goal *aim, uint32_t player, const temptation_at *all,
                         uint32_t state);
bool scan_violations(task *t, deviations *found, const goal *aim, const query *q);

/* ---- series.c: as in game_dynamics ---- */

bool series_of(task *t, discount_series *series, const goal *aim, const deviation *d);
void series_end(void *memo);

#endif
