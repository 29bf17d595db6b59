#include "game/markov/one_shot.h"

#include "number/number.h"

/* ---- Keys ---- */

deviation one_shot_alone(departure own) {
    const uint32_t key[] = {own.state, own.choice};
    return (deviation){own.player, mem_copy(key, LENGTH(key), sizeof *key), LENGTH(key)};
}

void one_shot_add(deviation *d, departure other) {
    d->key = mem_reserve(d->key, d->length + 3, sizeof *d->key);
    d->key[d->length++] = other.state;
    d->key[d->length++] = other.player;
    d->key[d->length++] = other.choice;
}

static uint32_t play_with(const markov *m, const uint32_t *plays, departure one) {
    return markov_switch(m, one.state, plays[one.state], one.player, one.choice);
}

uint32_t *one_shot_plays(const goal *aim, const deviation *d) {
    const markov *m = aim->game->data;
    uint32_t *plays = mem_copy(aim->ahead->plays, m->states, sizeof *plays);
    for (size_t k = 0; k < one_shot_departures(d); k++)
        plays[one_shot_departure(d, k).state] = play_with(m, plays, one_shot_departure(d, k));
    return plays;
}

static bool is_off_target(const goal *aim, departure one) {
    const markov *m = aim->game->data;
    return one.state < m->states && one.player < m->players &&
           one.choice < markov_menu(m, one.state, one.player).count &&
           one.choice != markov_choice(m, one.state, aim->ahead->plays[one.state], one.player);
}

static bool is_deviation(const goal *aim, const deviation *d) {
    if (d->length % 3 != 2 || !is_off_target(aim, one_shot_own(d)) ||
        (aim->nash && one_shot_departures(d)))
        return false;
    uint64_t next = 0;
    for (size_t k = 0; k < one_shot_departures(d); k++) {
        const departure one = one_shot_departure(d, k);
        const uint64_t place = (uint64_t)one.state * aim->game->players + one.player;
        if (one.player == d->player || !is_off_target(aim, one) || place < next)
            return false;
        next = place + 1;
    }
    return true;
}

/* ---- Vectors ---- */

static void find_vector(runs *vector, const goal *aim, const deviation *d, bool plain) {
    const markov *m = aim->game->data;
    uint32_t *own = one_shot_departures(d) ? one_shot_plays(aim, d) : NULL;
    const uint32_t *plays = own ? own : aim->ahead->plays;
    const uint32_t kept = plays[one_shot_own(d).state];
    const uint32_t other = play_with(m, plays, one_shot_own(d));
    valuation found = {0};
    const valuation *v = own ? &found : &aim->ahead->values;
    if (!plain && have_one_future(m, kept, other))
        v = NULL;
    else if (own)
        values_find(NULL, &found, m, plays);
    values_difference(vector, aim, v, kept, other);
    valuation_clear(&found);
    mem_free(own);
}

static void plain_vector(runs *vector, const goal *aim, const deviation *d) {
    find_vector(vector, aim, d, true);
}

void one_shot_vector(runs *vector, const goal *aim, const deviation *d) {
    find_vector(vector, aim, d, false);
}

/* ---- Lists ---- */

/* Steps through a player's deviations under one policy. It starts as {0, player, UINT32_MAX}. */
static bool next_departure(departure *own, const co_policy *r) {
    for (own->choice++; own->state < r->m->states; own->state++, own->choice = 0)
        for (; own->choice < markov_menu(r->m, own->state, r->player).count; own->choice++)
            if (play_with(r->m, r->plays, *own) != r->plays[own->state])
                return true;
    return false;
}

static bool list(deviations *found, const goal *aim, uint32_t player, size_t most, bool plain) {
    const size_t end = found->count + most;
    co_policy r = co_policy_of(aim, player);
    do {
        for (departure own = {0, player, UINT32_MAX};
             found->count <= end && next_departure(&own, &r);)
            if (plain || co_policy_all_matter(&r, own.state, own.choice))
                deviations_add(found, co_policy_deviation(&r, own.state, own.choice, true));
    } while (found->count <= end && co_policy_next(&r) != SIZE_MAX);
    co_policy_clear(&r);
    return found->count <= end;
}

static bool candidates(deviations *found, const goal *aim, uint32_t player, size_t most) {
    return list(found, aim, player, most, true);
}

bool one_shot_candidates(deviations *found, const goal *aim, uint32_t player, size_t most) {
    return list(found, aim, player, most, false);
}

/* The first deviation under the target, and one halfway through under the last policy. */
static void samples(deviations *found, const goal *aim, uint32_t player) {
    co_policy r = co_policy_of(aim, player);
    for (uint32_t half = 0; half < 2; half++) {
        departure own = {half * r.m->states / 2, player, UINT32_MAX};
        if (next_departure(&own, &r))
            deviations_add(found, co_policy_deviation(&r, own.state, own.choice, true));
        co_policy_seek(&r, co_policy_count(r.m, player) - 1);
    }
    co_policy_clear(&r);
}

/* Each policy is valued, and each of its vectors reads the steps of two plays for every player. */
static uint64_t listing_effort(const goal *aim) {
    const markov *m = aim->game->data;
    const double states = m->states;
    const double words = 1 + (double)mpz_size(mpq_numref(aim->ahead->values.parts)) / 4;
    const double vector = 2.0 * m->players * (m->widest + 2);
    double effort = 0;
    for (uint32_t i = 0; i < m->players; i++) {
        double each = aim->nash ? 0 : states * vector;
        for (uint32_t state = 0; state < m->states; state++)
            each += (markov_menu(m, state, i).count - 1) * vector;
        effort += each * words * (aim->nash ? 1 : (double)co_policy_count(m, i));
    }
    return effort < 1e18 ? (uint64_t)effort : UINT64_MAX;
}

static void visit_policy(const goal *aim, const co_policy *r, const valuation *v,
                         vector_visitor visit, void *context) {
    const markov *m = r->m;
    mpq_t *entries = mem_rationals(m->players);
    runs vector = {0};
    for (departure own = {0, r->player, UINT32_MAX}; next_departure(&own, r); vector.count = 0) {
        values_difference(&vector, aim, v, r->plays[own.state], play_with(m, r->plays, own));
        for (uint32_t j = 0; j < m->players; j++)
            runs_get(entries[j], &vector, j);
        visit(context, r->player, entries);
    }
    runs_clear(&vector);
    mem_free_rationals(entries, m->players);
}

static void list_vectors(const goal *aim, vector_visitor visit, void *context) {
    for (uint32_t i = 0; i < aim->game->players; i++) {
        co_policy r = co_policy_of(aim, i);
        visit_policy(aim, &r, &aim->ahead->values, visit, context);
        while (co_policy_next(&r) != SIZE_MAX) {
            valuation v;
            values_find(NULL, &v, r.m, r.plays);
            visit_policy(aim, &r, &v, visit, context);
            valuation_clear(&v);
        }
        co_policy_clear(&r);
    }
}

const deviation_form POLICY_FORM = {.is_deviation = is_deviation,
                                    .plain_vector = plain_vector,
                                    .candidates = candidates,
                                    .samples = samples,
                                    .listing_effort = listing_effort,
                                    .list_vectors = list_vectors};
