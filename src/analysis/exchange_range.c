/* The range of s*, from tests of exchange at each level.
 *
 * After exchange at s, a player has (s - u) * its own reward + u * the total, where u is
 * (1 - s) / (n - 1). Let c be a deviation's mean cost less the margin. The deviation *passes* s if
 * c >= root(H), and *refutes* s if c < -root(H). Since c is linear in s and root(H) is convex, each
 * holds on an interval, whose ends bisection finds. */
#include <math.h>
#include <stdlib.h>

#include "analysis/range.h"
#include "base/memory.h"

enum { STEPS = 1000000, TICK_EVERY = 4096 };

/* A point is a number of steps, or this for equal shares. */
enum { EQUAL_SHARES = -1 };

typedef struct {
    task *t;
    const problem *q;
    sampled_game s;
    rtmx_end end;
    double margin;
    int32_t anchor, point;
    bool moved;
    size_t visits;
} search;

void exchange_sampled(sampled_game *s, const goal *aim, rtmx_end end) {
    sampled_init(s, aim, end == RTMX_WORST ? 4 : 2 * (size_t)sampled_count(aim));
}

rough_cost exchange_rough_cost(const sampled_game *s, const comparison *c, double keep) {
    const uint32_t n = s->aim->game->players;
    const double each = (1 - keep) / (n - 1), own = keep - each;
    rough_cost r = {0};
    for (size_t which = 0; which < BOTH_PROFILES; which++) {
        double total = 0;
        for (size_t j = 0; j < n; j++) {
            total += s->means->near[c->cell[which][j]];
            r.cost_size += fabs(s->means->near[c->cell[which][j]]);
        }
        const size_t cell = c->cell[which][c->player];
        r.cost += (which == KEPT ? 1 : -1) * (own * s->means->near[cell] + each * total);
        const double alone = s->spread[SPREAD_OWN]->near[cell];
        const double cross = s->spread[SPREAD_CROSS]->near[cell];
        const double all = s->spread[SPREAD_TOTAL]->near[cell];
        r.parts[which] = s->rough_square[cell] *
                         (own * own * alone + 2 * own * each * cross + each * each * all);
        r.part_size += s->rough_square[cell] * (alone + 2 * fabs(cross) + all);
    }
    return r;
}

static void level_at(mpq_t keep, int32_t point, uint32_t players) {
    mpq_set_ui(keep, point == EQUAL_SHARES ? 1 : (uint32_t)point,
               point == EQUAL_SHARES ? players : STEPS);
    mpq_canonicalize(keep);
}

/* sum += factor * the cell. */
static void add_cell(mpq_t sum, const mpq_t factor, const cells *values, size_t cell, mpq_t spare) {
    cells_get(spare, values, cell);
    number_product(spare, spare, factor);
    number_add(sum, spare);
}

/* Adds one profile's part of H, and sets the player's mean reward there. */
static void measure_profile(mpq_t reward, mpq_t h, const sampled_game *s, const size_t *cell,
                            uint32_t player, const mpq_t keep) {
    const uint32_t n = s->aim->game->players;
    mpq_t each, own, factor, part, spare;
    mpq_inits(each, own, factor, part, spare, NULL);
    number_complement(each, keep);
    number_scale(each, each, 1, n - 1);
    mpq_sub(own, keep, each);
    mpq_set_ui(reward, 0, 1);
    for (size_t j = 0; j < n; j++)
        add_cell(reward, j == player ? keep : each, s->means, cell[j], spare);
    mpq_mul(factor, own, own);
    add_cell(part, factor, s->spread[SPREAD_OWN], cell[player], spare);
    mpq_mul(factor, own, each);
    mpq_mul_2exp(factor, factor, 1);
    add_cell(part, factor, s->spread[SPREAD_CROSS], cell[player], spare);
    mpq_mul(factor, each, each);
    add_cell(part, factor, s->spread[SPREAD_TOTAL], cell[player], spare);
    number_addmul(h, part, s->squares[s->quantile[cell[player]]], spare);
    mpq_clears(each, own, factor, part, spare, NULL);
}

static bool holds_exactly(const search *x, const comparison *c, int32_t point) {
    mpq_t keep, cost, left, h;
    mpq_inits(keep, cost, left, h, NULL);
    level_at(keep, point, x->q->game->players);
    measure_profile(cost, h, &x->s, c->cell[KEPT], c->player, keep);
    measure_profile(left, h, &x->s, c->cell[LEFT], c->player, keep);
    mpq_sub(cost, cost, left);
    mpq_sub(cost, cost, x->q->margin);
    const int sign = mpq_sgn(cost);
    mpq_mul(cost, cost, cost);
    const int order = mpq_cmp(cost, h);
    mpq_clears(keep, cost, left, h, NULL);
    return x->end == RTMX_WORST ? sign >= 0 && order >= 0 : sign < 0 && order > 0;
}

/* For the worst end, whether the deviation passes; for the best, whether it refutes. Doubles settle
 * it if the gap is far beyond their error: the factors are at most 1, and each of fewer than 2^20
 * terms is within a relative 2^-49. The last term covers numbers past the range of doubles. */
static bool holds(const search *x, const comparison *c, int32_t point) {
    const double keep = point == EQUAL_SHARES ? 1.0 / x->q->game->players : (double)point / STEPS;
    const rough_cost r = exchange_rough_cost(&x->s, c, keep);
    const double cost = (x->end == RTMX_WORST ? 1 : -1) * (r.cost - x->margin);
    const double size = r.cost_size + fabs(x->margin);
    const double error = 0x1p-28 * size + 0x1p-22 * sqrt(r.part_size) + 1e-40;
    const double gap = cost - sqrt(fmax(r.parts[KEPT] + r.parts[LEFT], 0));
    return size + r.part_size < 1e100 && fabs(gap) > error ? gap > 0 : holds_exactly(x, c, point);
}

static bool goes_on(search *x) {
    return ++x->visits % TICK_EVERY || task_tick(x->t, -1);
}

/* Takes a point at which the test holds and one at which it does not, and returns the last from the
 * first towards the second at which it holds. Neither is tested. */
static int32_t last_that_holds(const search *x, const comparison *c, int32_t inside,
                               int32_t outside) {
    while (abs(outside - inside) > 1) {
        const int32_t middle = inside + (outside - inside) / 2;
        *(holds(x, c, middle) ? &inside : &outside) = middle;
    }
    return inside;
}

/* ---- The low end: the greatest level that all pass, if they all pass 1/n or 0 ---- */

static bool passes_anchor(void *context, const comparison *c) {
    search *x = context;
    return holds(x, c, x->anchor) && goes_on(x);
}

/* With equal shares as the anchor, the last point that is not above 1/n stands for them. */
static int32_t floor_of_anchor(const search *x) {
    return x->anchor == EQUAL_SHARES ? (int32_t)(STEPS / x->q->game->players) : 0;
}

static bool lower_to_pass(void *context, const comparison *c) {
    search *x = context;
    if (x->point > floor_of_anchor(x) && !holds(x, c, x->point))
        x->point = last_that_holds(x, c, floor_of_anchor(x), x->point);
    return goes_on(x);
}

static void find_low(search *x, optional *low) {
    x->anchor = EQUAL_SHARES;
    low->exists = sampled_each(&x->s, passes_anchor, x);
    if (!low->exists) {
        x->anchor = 0;
        low->exists = sampled_each(&x->s, passes_anchor, x);
    }
    if (low->exists && sampled_each(&x->s, lower_to_pass, x))
        level_at(low->value, x->point > floor_of_anchor(x) ? x->point : x->anchor,
                 x->q->game->players);
}

/* ---- The high end: each step above it has a deviation that refutes both its ends ---- */

static bool lower_by_refuting(void *context, const comparison *c) {
    search *x = context;
    if (x->point > 0 && holds(x, c, x->point) && holds(x, c, x->point - 1)) {
        x->point = last_that_holds(x, c, x->point - 1, -1);
        x->moved = true;
    }
    return goes_on(x);
}

static void find_high(search *x, optional *high) {
    do
        x->moved = false;
    while (sampled_each(&x->s, lower_by_refuting, x) && x->moved && x->point > 0);
    high->exists = x->point > 0;
    level_at(high->value, x->point, x->q->game->players);
}

bool exchange_range(task *t, optional ends[ALL_ENDS], const problem *q) {
    for (rtmx_end end = RTMX_WORST; end <= RTMX_BEST; end++) {
        search x = {.t = t, .q = q, .end = end, .margin = number_rough(q->margin), .point = STEPS};
        exchange_sampled(&x.s, &q->own, end);
        (end == RTMX_WORST ? find_low : find_high)(&x, &ends[end]);
        sampled_clear(&x.s);
    }
    return task_ok(t);
}
