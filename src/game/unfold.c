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

/* The co-players of one group who are off their target. */
typedef struct {
    uint32_t *actions;
    uint32_t off, size; /* those, and all its co-players */
    uint32_t step, turns;
} window;

static window window_of(const unfolding *u, uint32_t player, uint32_t row) {
    const orbits *o = &u->q->aim.symmetry;
    window w = {.actions = mem_new(o->players, sizeof *w.actions), .turns = 1};
    bool alike = true;
    for (uint32_t j = 0; j < o->players; j++) {
        if (j == player || orbits_row(o, j) != row)
            continue;
        w.size++;
        if (u->source[j] != u->q->target[j]) {
            w.actions[w.off++] = u->source[j];
            alike = alike && u->source[j] == w.actions[0];
        }
    }
    w.step = alike ? w.off : 1;
    if (w.off)
        w.turns = (uint32_t)number_lcm(w.step, w.size) / w.step;
    return w;
}

/* In each group, the window steps round until it is back: by its own length if all in it act alike,
 * and otherwise by one. Each co-player then takes each action equally often, which is all that the
 * average over the symmetry needs. The two groups' steps share one clock. */
static void add_exchanges(unfolding *u, const weighted *item) {
    const orbits *o = &u->q->aim.symmetry;
    assert(o->kind == ORBITS_GROUPS);
    const uint32_t own = orbits_row(o, item->d.player);
    const window w[2] = {window_of(u, item->d.player, 0), window_of(u, item->d.player, 1)};
    const uint32_t ticks = w[0].turns * w[1].turns;
    for (uint32_t i = 0; i < o->players; i++)
        for (uint32_t tick = 0, next = 0; orbits_row(o, i) == own && tick < ticks; tick = next) {
            const uint32_t turn[2] = {tick / w[1].turns, tick / w[0].turns};
            uint32_t seen[2] = {0, 0};
            next = LESSER((turn[0] + 1) * w[1].turns, (turn[1] + 1) * w[0].turns);
            for (uint32_t j = 0; j < o->players; j++) {
                const uint32_t g = orbits_row(o, j);
                const uint32_t place =
                    j != i && w[g].off ? (seen[g]++ + turn[g] * w[g].step) % w[g].size : UINT32_MAX;
                u->image[j] = place < w[g].off ? w[g].actions[place] : u->q->target[j];
            }
            u->image[i] = deviation_action(&item->d);
            number_scale(u->weight, item->weight, next - tick, (size_t)ticks * orbits_size(o, own));
            add_image(u, i);
        }
    mem_free(w[0].actions);
    mem_free(w[1].actions);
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
