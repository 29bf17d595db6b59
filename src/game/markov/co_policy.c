#include "game/markov/one_shot.h"

static uint32_t count_choices(const markov *m, uint32_t state, uint32_t player) {
    return (m->play_start[state + 1] - m->play_start[state]) / markov_menu(m, state, player).count;
}

uint64_t co_policy_count(const markov *m, uint32_t player) {
    uint64_t count = 1;
    for (uint32_t state = 0; state < m->states; state++)
        if (__builtin_mul_overflow(count, count_choices(m, state, player), &count))
            return UINT64_MAX;
    return count;
}

co_policy co_policy_of(const goal *aim, uint32_t player) {
    const markov *m = aim->game->data;
    co_policy r = {.m = m, .target = aim->ahead->plays, .player = player};
    for (uint32_t state = 0; state < m->states && !aim->nash; state++)
        if (count_choices(m, state, player) > 1)
            *MEM_PUSH(r.free, r.free_count) = state;
    r.digits = mem_new(r.free_count, sizeof *r.digits);
    r.plays = mem_copy(r.target, m->states, sizeof *r.plays);
    r.reached = mem_new(r.free_count ? m->states : 0, sizeof *r.reached);
    r.queue = mem_new(r.free_count ? m->states : 0, sizeof *r.queue);
    return r;
}

void co_policy_clear(co_policy *r) {
    void *const arrays[] = {r->free, r->digits, r->plays, r->reached, r->queue};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
}

/* The co-players' profiles are counted in dictionary order, round from the target's. */
static void set_digit(co_policy *r, size_t k, uint32_t digit) {
    const markov *m = r->m;
    const uint32_t state = r->free[k];
    const uint32_t stride = markov_stride(m, state, r->player);
    const uint32_t block = stride * markov_menu(m, state, r->player).count;
    const uint32_t at = r->target[state] - m->play_start[state];
    const uint32_t number =
        (at / block * stride + at % stride + digit) % count_choices(m, state, r->player);
    r->digits[k] = digit;
    r->plays[state] = m->play_start[state] + number / stride * block + (at % block - at % stride) +
                      number % stride;
}

void co_policy_seek(co_policy *r, uint64_t number) {
    for (size_t k = r->free_count; k-- > 0;) {
        const uint32_t base = count_choices(r->m, r->free[k], r->player);
        set_digit(r, k, (uint32_t)(number % base));
        number /= base;
    }
}

size_t co_policy_next(co_policy *r) {
    for (size_t k = r->free_count; k-- > 0;) {
        const bool carries = r->digits[k] + 1 == count_choices(r->m, r->free[k], r->player);
        set_digit(r, k, carries ? 0 : r->digits[k] + 1);
        if (!carries)
            return k;
    }
    return SIZE_MAX;
}

static size_t reach_from(co_policy *r, size_t count, uint32_t play) {
    for (uint32_t k = r->m->step_start[play]; k < r->m->step_start[play + 1]; k++) {
        const uint32_t to = r->m->steps[k].to;
        if (r->reached[to] != r->epoch)
            r->queue[count++] = to;
        r->reached[to] = r->epoch;
    }
    return count;
}

/* Marks the deviation's own state, and those that can follow either of its plays. */
static void mark_what_matters(co_policy *r, uint32_t state, uint32_t choice) {
    const uint32_t kept = r->plays[state];
    const uint32_t other = markov_switch(r->m, state, kept, r->player, choice);
    r->reached[state] = ++r->epoch;
    if (have_one_future(r->m, kept, other))
        return;
    size_t count = reach_from(r, reach_from(r, 0, kept), other);
    for (size_t k = 0; k < count; k++)
        count = reach_from(r, count, r->plays[r->queue[k]]);
}

bool co_policy_all_matter(co_policy *r, uint32_t state, uint32_t choice) {
    if (r->free_count)
        mark_what_matters(r, state, choice);
    for (size_t k = 0; k < r->free_count; k++)
        if (r->digits[k] && r->reached[r->free[k]] != r->epoch)
            return false;
    return true;
}

deviation co_policy_deviation(co_policy *r, uint32_t state, uint32_t choice, bool plain) {
    deviation d = one_shot_alone((departure){state, r->player, choice});
    if (r->free_count)
        mark_what_matters(r, state, choice);
    for (size_t k = 0; k < r->free_count; k++) {
        const uint32_t at = r->free[k];
        for (uint32_t j = 0; j < r->m->players && (plain || r->reached[at] == r->epoch); j++) {
            const uint32_t taken = markov_choice(r->m, at, r->plays[at], j);
            if (taken != markov_choice(r->m, at, r->target[at], j))
                one_shot_add(&d, (departure){at, j, taken});
        }
    }
    return d;
}
