/* A certificate found through symmetry, written out so that it can be checked without it. */
#include <assert.h>

#include "base/memory.h"
#include "game/unfold.h"
#include "model/profile.h"
#include "number/number.h"

typedef struct {
    const problem *q;
    proof *out;
    uint32_t *source, *image; /* profiles */
    mpq_t weight;
} unfolding;

static void add_image(unfolding *u, uint32_t player) {
    proof_add(u->out, deviation_of_profile(player, u->image, u->q->target, u->q->game->players),
              u->weight);
}

static void add_rotations(unfolding *u, const weighted *item) {
    const uint32_t n = u->q->game->players;
    number_scale(u->weight, item->weight, 1, n);
    for (uint32_t turn = 0; turn < n; turn++) {
        for (uint32_t j = 0; j < n; j++)
            u->image[(j + turn) % n] = u->source[j];
        add_image(u, (item->d.player + turn) % n);
    }
}

/* In each group, a window of `off` co-players steps round by its own length until it is back. Each
 * co-player is then off target equally often, which is all that the average over the symmetry
 * needs. The two groups' steps share one clock of turns[0] * turns[1] ticks. */
static void add_exchanges(unfolding *u, const weighted *item) {
    const orbits *o = &u->q->aim.symmetry;
    const uint32_t *target = u->q->target;
    assert(o->kind == ORBITS_GROUPS);
    const uint32_t own = orbits_row(o, item->d.player);
    uint32_t size[2] = {0, 0};
    uint32_t off[2] = {0, 0};
    uint32_t turns[2] = {1, 1};
    for (uint32_t j = 0; j < o->players; j++)
        if (j != item->d.player) {
            size[orbits_row(o, j)]++;
            off[orbits_row(o, j)] += u->source[j] != target[j];
        }
    for (size_t g = 0; g < 2; g++)
        if (off[g])
            turns[g] = (uint32_t)number_lcm(off[g], size[g]) / off[g];
    const uint32_t ticks = turns[0] * turns[1];
    for (uint32_t i = 0; i < o->players; i++)
        for (uint32_t tick = 0, next = 0; orbits_row(o, i) == own && tick < ticks; tick = next) {
            const uint32_t turn[2] = {tick / turns[1], tick / turns[0]};
            uint32_t seen[2] = {0, 0};
            next = LESSER((turn[0] + 1) * turns[1], (turn[1] + 1) * turns[0]);
            for (uint32_t j = 0; j < o->players; j++) {
                const uint32_t g = orbits_row(o, j);
                const bool deviates =
                    j == i || (off[g] && (seen[g]++ + turn[g] * off[g]) % size[g] < off[g]);
                u->image[j] = deviates ? 1 - target[j] : target[j];
            }
            number_scale(u->weight, item->weight, next - tick, (size_t)ticks * orbits_size(o, own));
            add_image(u, i);
        }
}

void unfold_profiles(rtmx_result *result) {
    const problem *q = &result->question;
    const size_t n = q->game->players;
    unfolding u = {
        .q = q, .source = mem_new(n, sizeof *u.source), .image = mem_new(n, sizeof *u.image)};
    mpq_init(u.weight);
    for (size_t kind = 0; kind < ALL_PROOFS; kind++) {
        u.out = &result->proofs[kind];
        proof folded = {.items = u.out->items, .count = u.out->count};
        u.out->items = NULL;
        u.out->count = 0;
        for (size_t k = 0; k < folded.count; k++) {
            deviation_to_profile(u.source, &folded.items[k].d, q->target, n);
            if (q->aim.symmetry.kind == ORBITS_ROTATION)
                add_rotations(&u, &folded.items[k]);
            else
                add_exchanges(&u, &folded.items[k]);
        }
        proof_empty(&folded);
    }
    result->folded = false;
    mpq_clear(u.weight);
    mem_free(u.source);
    mem_free(u.image);
}
