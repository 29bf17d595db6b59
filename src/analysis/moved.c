/* The two programs of a range, as a kind of game.
 *
 * For the high end, the true optimal matrix is fixed, and faces one test for each of the K
 * deviations. For the low end, the true certificate is fixed, and its bound depends on the data
 * only through the n^2 entries of its matrix A. So the tails are 1 / (2 K) and 1 / (2 n^2) of 1 -
 * confidence. The root of H of a weighted sum is at most the weighted sum of the roots, so moving
 * each entry by itself is enough, however the players' rewards are correlated. */
#include <math.h>

#include "analysis/range.h"
#include "base/memory.h"
#include "model/profile.h"
#include "number/student.h"

typedef struct {
    game_kind kind;
    deviation_form form;
    goal own;
    sampled_game s;
    int32_t sign;
} moved;

static void release(void *data) {
    sampled_clear(&((moved *)data)->s);
    mem_free(data);
}

static void payoffs(mpq_t *values, const rtmx_game *game, const uint32_t *profile) {
    game_payoffs(values, ((const moved *)game->data)->own.game, profile);
}

static orbits symmetry(const rtmx_game *game, const uint32_t *target) {
    (void)target;
    return ((const moved *)game->data)->own.symmetry;
}

/* ---- Vectors ---- */

static void find_entry(mpq_t entry, const moved *self, const comparison *c, uint32_t j) {
    const sampled_game *s = &self->s;
    mpq_t h, term;
    mpq_inits(h, term, NULL);
    for (size_t which = 0; which < BOTH_PROFILES; which++) {
        const size_t cell = c->cell[which][j];
        cells_get(term, s->spread[SPREAD_OWN], cell);
        number_product(term, term, s->squares[s->quantile[cell]]);
        number_gather(h, term);
    }
    student_root(term, h);
    cells_subtract(entry, s->means, c->cell[KEPT][j], c->cell[LEFT][j]);
    (self->sign > 0 ? number_sum : number_difference)(entry, entry, term);
    mpq_clears(h, term, NULL);
}

typedef struct {
    const moved *self;
    runs *vector;
} building;

static bool build_vector(void *context, const comparison *c) {
    const building *b = context;
    mpq_t entry;
    mpq_init(entry);
    for (uint32_t j = 0; j < b->self->own.game->players; j++) {
        if (j == 0 || c->cell[KEPT][j] != c->cell[KEPT][j - 1] ||
            c->cell[LEFT][j] != c->cell[LEFT][j - 1])
            find_entry(entry, b->self, c, j);
        runs_add(b->vector, j, 1, entry);
    }
    mpq_clear(entry);
    return true;
}

static void vector(runs *out, const goal *aim, const deviation *d) {
    const moved *self = aim->game->data;
    sampled_one(&self->s, d, build_vector, &(building){self, out});
}

/* ---- The cheapest deviation ---- */

typedef struct {
    const moved *self;
    const query *q;
    runs column;
    double *shares;
    double bound, least;
    deviation found;
} hunt;

static bool is_admitted(const hunt *h, const comparison *c) {
    runs built = {0};
    mpq_t cost;
    mpq_init(cost);
    build_vector(&(building){h->self, &built}, c);
    runs_dot(cost, &built, &h->column);
    const bool is = query_admits(h->q, cost);
    mpq_clear(cost);
    runs_clear(&built);
    return is;
}

/* Rounding a root up to six digits adds less than 1e-5 of it. Doubles err by less than 2^-28 of the
 * sizes, as in exchange_range.c. */
static bool try_deviation(void *context, const comparison *c) {
    hunt *h = context;
    const sampled_game *s = &h->self->s;
    const double *errors = s->spread[SPREAD_OWN]->near;
    double cost = 0, roots = 0, size = fabs(h->bound), unscaled = 0;
    for (uint32_t j = 0; j < s->aim->game->players; j++) {
        if (h->shares[j] == 0)
            continue;
        const size_t a = c->cell[KEPT][j], b = c->cell[LEFT][j];
        const double root = sqrt(s->rough_square[a] * errors[a] + s->rough_square[b] * errors[b]);
        const double sizes = fabs(s->means->near[a]) + fabs(s->means->near[b]);
        cost += h->shares[j] * (s->means->near[a] - s->means->near[b] + h->self->sign * root);
        roots += fabs(h->shares[j]) * root;
        size += fabs(h->shares[j]) * sizes;
        unscaled += root + sizes + fabs(h->shares[j]);
    }
    const double error =
        size + unscaled < 1e100 ? 0x1p-28 * size + 1.001e-5 * roots + 1e-40 * (1 + unscaled) : NAN;
    if (cost - error > h->bound || (h->found.key && !(cost < h->least)) ||
        !(cost + error < h->bound || is_admitted(h, c)))
        return true;
    deviation_clear(&h->found);
    h->found = deviation_of_profile(c->player, c->profile, s->aim->target, s->aim->game->players);
    h->least = cost;
    return true;
}

static deviation least(const goal *aim, uint32_t player, const query *q) {
    hunt h = {.self = aim->game->data,
              .q = q,
              .column = query_column(q, player),
              .shares = mem_new(aim->game->players, sizeof *h.shares),
              .bound = number_rough(q->bound)};
    for (size_t k = 0; k < h.column.count; k++) {
        const run *r = &h.column.items[k];
        const double share = number_rough(r->value);
        for (uint32_t j = r->first; j < r->first + r->count; j++)
            h.shares[j] = copysign(fmax(fabs(share), 1e-200), share);
    }
    sampled_each_of(&h.self->s, player, try_deviation, &h);
    runs_clear(&h.column);
    mem_free(h.shares);
    return h.found;
}

static size_t least_effort(const rtmx_game *game) {
    return (size_t)sampled_count(&((const moved *)game->data)->own) * 4;
}

/* ---- For the audit ---- */

typedef struct {
    const moved *self;
    vector_visitor visit;
    void *context;
} listing;

static bool list_vector(void *context, const comparison *c) {
    const listing *l = context;
    const uint32_t n = l->self->own.game->players;
    mpq_t *entries = mem_rationals(n);
    for (uint32_t j = 0; j < n; j++)
        find_entry(entries[j], l->self, c, j);
    l->visit(l->context, c->player, entries);
    mem_free_rationals(entries, n);
    return true;
}

static void list_vectors(const goal *aim, vector_visitor visit, void *context) {
    const moved *self = aim->game->data;
    sampled_each(&self->s, list_vector, &(listing){self, visit, context});
}

/* An entry takes as long as about so many operations on numbers. */
static uint64_t listing_effort(const goal *aim) {
    enum { FOR_A_ROOT = 40 };
    const goal *own = &((const moved *)aim->game->data)->own;
    return (uint64_t)sampled_count(own) * aim->game->players * FOR_A_ROOT;
}

rtmx_game *moved_game(const goal *aim, rtmx_end end) {
    const size_t n = aim->game->players;
    moved *self = mem_new(1, sizeof *self);
    self->form = PROFILE_FORM;
    self->form.plain_vector = vector;
    self->form.listing_effort = listing_effort;
    self->form.list_vectors = list_vectors;
    self->kind = (game_kind){.form = &self->form,
                             .release = release,
                             .payoffs = payoffs,
                             .least = least,
                             .least_effort = least_effort,
                             .symmetry = symmetry};
    self->own = *aim;
    self->sign = end == RTMX_WORST ? -1 : 1;
    sampled_init(&self->s, &self->own,
                 2 * (end == RTMX_WORST ? n * n : (size_t)sampled_count(aim)));
    rtmx_game *game = game_new(&self->kind, self, n);
    game_copy_names(game, aim->game);
    return game;
}

const sampled_game *moved_sampled(const rtmx_game *game) {
    return &((const moved *)game->data)->s;
}
