/* Costs to far more digits than a double has, from products of plain doubles.
 *
 * Each payoff and each share is split into a head and a rest. The heads lie on grids so coarse that
 * their products, and every sum of those, are exact. Everything else is smaller by 2^25, and so is
 * its rounding.
 *
 * Rounded payoffs can make every deviation a near tie. A player with many is scanned again with
 * each number held in two doubles, a head and a rest. Let u = 2^-53, let M[j] be the size of the
 * largest payoff of player j, let U[j] be a power of two above it, and K a power of two above
 * the sum of |T[j][i]| U[j] and the size of the bound. A payoff over U[j] has a head that is a
 * multiple of 2^-25, and a rest of at most 2^-26. A share times U[j] has a head that is a
 * multiple of 2^-26 K, and a rest of at most 2^-27 K. The bound's head is a multiple of 2^-50 K.
 * The products of heads, their sums, and the difference of two rewards and the bound are then
 * multiples of 2^-51 K below 4 K, so doubles hold them exactly.
 *
 * What remains of a reward is 2n products: each payoff's head times the share's rest, and each
 * payoff's rest times the whole share. Their sizes sum to at most L = (n + 2) 2^-27 K. A rest is
 * stored within a relative u and a whole share within 2u, so that sum is within (2n + 4) u L.
 * Subtracting the other reward's and the bound's adds 4 u L, which makes (4n + 12) u L, and the
 * last addition keeps the sign. The filter allows (4n + 32) u L, which is about 2^-69 K for 15
 * players. The difference covers the terms of second order, and the error of 2^-96 of itself
 * with which a number is known before it is split. It covers underflow too, because U[j] and K
 * are taken to be at least 2^-800, and K at least 2^-800 M[j]. If a payoff or that sum is not
 * below 2^800, there is no second scan. The ties that are left are settled as in scan.c. */
#include <math.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "game/table/table.h"

enum {
    PAYOFF_HEAD_BITS = 25,
    SHARE_HEAD_BITS = 26,
    /* Sizes between 2^-this and 2^this are clear of overflow, and what underflows is negligible. */
    RANGE_BITS = 800,
    /* If no payoff has more than 2^this grains, doubles see any gap that is likely to arise. */
    COARSE_GRAIN_BITS = 32
};

/* The nearest multiple of a power of two, for x of at most 2^51 of those. */
static inline double on_grid(double x, double step) {
    const double offset = 0x1.8p52 * step;
    return x + offset - offset;
}

/* The least power of two above a size, or the foot of the range. */
static double power_above(double size) {
    return ldexp(1, ilogb(fmax(size, ldexp(1, -RANGE_BITS))) + 1);
}

/* ---- Payoffs ---- */

void table_measure_finely(const rtmx_game *game) {
    table *self = game->data;
    for (size_t j = 0; j < game->players; j++)
        self->inverse_unit[j] = 1 / power_above(fmin(self->size[j], ldexp(1, RANGE_BITS)));
}

bool table_is_fine_grained(const rtmx_game *game) {
    cells_common common;
    double coarse = BIT(COARSE_GRAIN_BITS) / table_common(&common, game);
    if (game->box && game->box->tolerance.exists) {
        const size_t bits = mpz_sizeinbase(mpq_denref(game->box->tolerance.value), 2);
        coarse = ldexp(coarse, 1 - (int32_t)LESSER(bits, RANGE_BITS));
    }
    for (size_t layer = 0; layer < table_layers(game); layer++)
        for (size_t j = 0; j < game->players; j++)
            if (table_layer(game, layer)->size[j] > coarse)
                return true;
    return false;
}

static void split_profile(double *parts, const table *self, size_t n, size_t profile) {
    for (size_t j = 0; j < n; j++) {
        const double near = self->payoffs.near[profile * n + j] * self->inverse_unit[j];
        parts[j] = on_grid(near, 1.0 / BIT(PAYOFF_HEAD_BITS));
        parts[n + j] =
            near - parts[j] + cells_tail(&self->payoffs, profile * n + j) * self->inverse_unit[j];
    }
}

typedef struct {
    const table *self;
    size_t players;
    double *parts;
} splitting;

static void split_block(void *context, size_t block, size_t worker) {
    (void)worker;
    const splitting *s = context;
    const table *self = s->self;
    for (size_t p = block * TABLE_BLOCK; p < LESSER((block + 1) * TABLE_BLOCK, self->profiles); p++)
        split_profile(s->parts + 2 * p * s->players, self, s->players, p);
}

/* Several tasks may share a game. If two split it at once, the first to finish is kept. */
const double *table_parts(task *t, const rtmx_game *game, size_t layer) {
    table *self = table_layer(game, layer);
    double *known = atomic_load(&self->parts);
    if (known)
        return known;
    splitting s = {
        .self = self, .players = game->players, .parts = mem_large(table_parts_bytes(self))};
    if (!s.parts) {
        task_fail(t, RTMX_NO_MEMORY, "out of memory: no room to settle the table's near ties");
        return NULL;
    }
    if (parallel_run(t, table_workers(t, game), self->blocks, split_block, &s) &&
        atomic_compare_exchange_strong(&self->parts, &known, s.parts))
        return s.parts;
    mem_free_large(s.parts, table_parts_bytes(self));
    return known;
}

/* ---- Shares ---- */

/* The size that no reward or bound reaches, or infinity if anything is out of range. */
static double column_scale(const rtmx_game *game, const twofold *column, double bound) {
    double sum = fabs(bound);
    double largest = 1;
    for (size_t layer = 0; layer < table_layers(game); layer++)
        for (size_t j = 0; j < game->players; j++) {
            const double size = table_layer(game, layer)->size[j];
            if (!(size < ldexp(1, RANGE_BITS)))
                return HUGE_VAL;
            sum += fabs(column[j].high) * power_above(size);
            largest = fmax(largest, size);
        }
    return sum < ldexp(1, RANGE_BITS) ? power_above(fmax(sum, ldexp(largest, -RANGE_BITS)))
                                      : HUGE_VAL;
}

void table_split_column(fine_column *out, const rtmx_game *game, const twofold *column,
                        twofold bound) {
    const size_t n = game->players;
    const size_t terms = table_layers(game) * n;
    const double scale = column_scale(game, column, bound.high);
    *out = (fine_column){.error = HUGE_VAL};
    if (isinf(scale))
        return;
    const double step = ldexp(scale, -SHARE_HEAD_BITS);
    for (size_t layer = 0; layer < table_layers(game); layer++)
        for (size_t j = 0; j < n; j++) {
            const double unit =
                power_above(table_layer(game, layer)->size[j]) * table_layer_sign(game, layer);
            const double weight = column[j].high * unit;
            out->high[layer][j] = on_grid(weight, step);
            out->low[layer][j] = weight - out->high[layer][j] + column[j].low * unit;
            out->low[layer][n + j] = weight;
        }
    out->bound.high = on_grid(bound.high, ldexp(step, -PAYOFF_HEAD_BITS + 1));
    out->bound.low = bound.high - out->bound.high + bound.low;
    out->error = (double)((4 * terms + 32) * (terms + 2)) * 0x1p-80 * scale;
}

/* From the whole table's parts if they are at hand, and otherwise worked out in the spare room. */
static const double *parts_of(double *spare, table *self, size_t n, size_t profile) {
    const double *parts = atomic_load(&self->parts);
    if (parts)
        return parts + 2 * profile * n;
    split_profile(spare, self, n, profile);
    return spare;
}

/* The two parts of a reward. `turn` is 1 where the player keeps to its target, and -1 elsewhere. */
static twofold fine_reward(const rtmx_game *game, const fine_column *column, size_t profile,
                           double turn) {
    const size_t n = game->players;
    double spare[2 * LIMIT_TABLE_PLAYERS];
    twofold reward = {0, 0};
    for (size_t layer = 0; layer < table_layers(game); layer++) {
        table *self = table_layer(game, layer);
        const double *parts = parts_of(spare, self, n, profile);
        const double sign = layer == MEANS ? 1 : turn;
        reward.high += sign * self->kernel->dot(column->high[layer], parts, n);
        reward.low += sign * self->kernel->dot(column->low[layer], parts, 2 * n);
    }
    return reward;
}

double table_fine_gap(const rtmx_game *game, const fine_column *column, size_t kept, size_t left) {
    const twofold a = fine_reward(game, column, kept, 1);
    const twofold b = fine_reward(game, column, left, -1);
    return table_gap(a.high - b.high, a.low - b.low, column->bound);
}
