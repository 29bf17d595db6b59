/* The cost of every deviation, as a blocked matrix product.
 *
 * Players are taken in bands of up to one vector's width. A tile holds every combination of the
 * band's actions, for a few adjacent profiles of the other players. The kernel gives the band's
 * rewards after transfers throughout the tile, and each cost is the difference of two of those
 * while they are still in cache.
 *
 * A fine scan has half as many players in a band, and the low parts of their rewards in the other
 * lanes.
 *
 * An end with radii has a second product. The sum of the two is the reward where a player keeps to
 * its target, and their difference the reward where it deviates.
 */
#include <assert.h>
#include <math.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "game/table/table.h"

enum { TILE_PROFILES = 4096, BAND_PROFILES = 256, FETCH_AHEAD = 32 };
enum { LOW_LANE = KERNEL_LANES / 2 };

typedef struct {
    uint32_t first, end; /* players */
    size_t below;        /* profiles of the players before the band */
    size_t within;       /* profiles of the band */
    size_t adjacent;     /* adjacent profiles below, in one tile */
    size_t runs, first_tile;
    double *columns[MOST_LAYERS]; /* [width][LANES] */
} band;

typedef struct {
    const goal *aim;
    const double *shares;               /* for a plain scan */
    const fine_column *fine;            /* or else these */
    const double *payoffs[MOST_LAYERS]; /* [profiles][width] */
    size_t layers, width;
    band bands[LIMIT_TABLE_PLAYERS];
    size_t count, tiles, tiles_per_job, tile_size;
    double *rewards; /* [workers][layers][tile_size][LANES] */
    double *cutoffs; /* [workers][LIMIT_TABLE_PLAYERS] */
    table_visit visit;
    void *context;
} scan;

size_t table_workers(task *t, const rtmx_game *game) {
    return parallel_workers(t, ((const table *)game->data)->payoffs.count * 4);
}

static double *band_columns(const scan *s, const band *b, size_t layer) {
    assert(s->fine || s->shares);
    double *columns = mem_new(s->width, KERNEL_LANES * sizeof *columns);
    for (size_t j = 0; j < s->width; j++)
        for (size_t i = b->first; i < b->end; i++) {
            double *lane = &columns[j * KERNEL_LANES + i - b->first];
            if (s->fine) {
                lane[0] = s->fine[i].high[layer][j];
                lane[LOW_LANE] = s->fine[i].low[layer][j];
            } else {
                lane[0] = s->shares[j * s->width + i] * table_layer_sign(s->aim->game, layer);
            }
        }
    return columns;
}

static void plan(scan *s) {
    const rtmx_game *game = s->aim->game;
    const table *self = game->data;
    const uint32_t n = game->players;
    for (uint32_t first = 0, end = 0; first < n; first = end) {
        end = first + 1;
        while (end < n && end - first < (s->fine ? LOW_LANE : KERNEL_LANES) &&
               self->stride[end + 1] / self->stride[first] <= BAND_PROFILES)
            end++;
        band *b = &s->bands[s->count++];
        *b = (band){.first = first, .end = end, .below = self->stride[first]};
        b->within = self->stride[end] / b->below;
        b->adjacent = LESSER(b->below, GREATER(TILE_PROFILES / s->layers / b->within, 1));
        b->runs = (b->below + b->adjacent - 1) / b->adjacent;
        b->first_tile = s->tiles;
        s->tiles += b->runs * (self->profiles / self->stride[end]);
        s->tile_size = GREATER(s->tile_size, b->adjacent * b->within);
        for (size_t layer = 0; layer < s->layers; layer++)
            b->columns[layer] = band_columns(s, b, layer);
    }
    s->tiles_per_job = s->tiles / 1024 + 1;
}

/* With a bound, the scan is fine and this is a gap. */
static inline double cost_at(const double *kept, const double *left, size_t k,
                             const twofold *bound) {
    return bound ? table_gap(kept[k] - left[k], kept[k + LOW_LANE] - left[k + LOW_LANE], *bound)
                 : kept[k] - left[k];
}

static inline size_t first_cheap(const double *kept, const double *left, size_t k, size_t step,
                                 size_t end, double cutoff, const twofold *bound) {
    if (bound)
        while (k < end && cost_at(kept, left, k, bound) > cutoff)
            k += step;
    else
        while (k < end && cost_at(kept, left, k, NULL) > cutoff)
            k += step;
    return k;
}

/* Two profiles of a tile that differ in one player's action lie `step` apart for each action
 * between. */
static void compare_tile(const scan *s, const band *b, size_t worker, const double *keeping,
                         const double *leaving, size_t origin, size_t adjacent) {
    const rtmx_game *game = s->aim->game;
    const table *self = game->data;
    for (uint32_t i = b->first; i < b->end; i++) {
        const size_t step = self->stride[i] / b->below * adjacent;
        const size_t period = step * game->actions[i];
        const size_t periods = b->within * adjacent / period;
        /* The longer of the two loops goes inside. */
        const size_t inner = GREATER(step, periods);
        const size_t inner_step = (step >= periods ? 1 : period) * KERNEL_LANES;
        const twofold *bound = s->fine ? &s->fine[i].bound : NULL;
        double cutoff = s->cutoffs[worker * LIMIT_TABLE_PLAYERS + i];
        for (size_t outer = 0; outer < LESSER(step, periods); outer++)
            for (size_t action = 0; action < game->actions[i]; action++) {
                const size_t base = outer * (step >= periods ? period : 1);
                const double *kept =
                    keeping + (base + s->aim->target[i] * step) * KERNEL_LANES + (i - b->first);
                const double *left =
                    leaving + (base + action * step) * KERNEL_LANES + (i - b->first);
                const size_t end = action == s->aim->target[i] ? 0 : inner * inner_step;
                for (size_t k = 0;
                     (k = first_cheap(kept, left, k, inner_step, end, cutoff, bound)) < end;
                     k += inner_step) {
                    const uint32_t at = (uint32_t)(base + action * step + k / KERNEL_LANES);
                    cutoff = s->visit(s->context, worker, i,
                                      origin + at / (uint32_t)adjacent * b->below +
                                          at % (uint32_t)adjacent,
                                      cost_at(kept, left, k, bound));
                }
            }
        s->cutoffs[worker * LIMIT_TABLE_PLAYERS + i] = cutoff;
    }
}

static void add_and_subtract(double *restrict x, double *restrict y, size_t profiles) {
    for (size_t k = 0; k < profiles * KERNEL_LANES; k++) {
        const double sum = x[k] + y[k];
        y[k] = x[k] - y[k];
        x[k] = sum;
    }
}

static void scan_tile(const scan *s, size_t tile, size_t worker) {
    const table *self = s->aim->game->data;
    const size_t n = s->width;
    const band *b = &s->bands[s->count - 1];
    while (tile < b->first_tile)
        b--;
    tile -= b->first_tile;
    const size_t offset = tile % b->runs * b->adjacent;
    const size_t adjacent = LESSER(b->adjacent, b->below - offset);
    const size_t origin = tile / b->runs * b->below * b->within + offset;
    const size_t room = s->tile_size * KERNEL_LANES;
    double *rewards = s->rewards + worker * s->layers * room;
    const bool whole = adjacent == b->below;
    const size_t pieces = whole ? 1 : b->within;
    const size_t length = whole ? adjacent * b->within : adjacent;
    const size_t ahead = (whole || length > FETCH_AHEAD ? FETCH_AHEAD : 2 * b->below) * n;
    for (size_t q = 0; q < pieces; q++) {
        const size_t first = (origin + q * b->below) * n;
        double *piece = rewards + q * length * KERNEL_LANES;
        for (size_t layer = 0; layer < s->layers; layer++)
            self->kernel->product(piece + layer * room, s->payoffs[layer] + first, length, n,
                                  b->columns[layer],
                                  first + length * n + ahead <= self->profiles * n ? ahead : 0);
        if (s->layers > RADII)
            add_and_subtract(piece, piece + room, length);
    }
    compare_tile(s, b, worker, rewards, rewards + (s->layers - 1) * room, origin, adjacent);
}

static void scan_job(void *context, size_t job, size_t worker) {
    const scan *s = context;
    const size_t end = LESSER((job + 1) * s->tiles_per_job, s->tiles);
    for (size_t tile = job * s->tiles_per_job; tile < end; tile++)
        scan_tile(s, tile, worker);
}

static bool run_scan(task *t, scan s, const double *cutoffs) {
    const goal *aim = s.aim;
    plan(&s);
    t->scans++;
    const size_t workers = table_workers(t, aim->game);
    const size_t bytes = (workers * s.layers * s.tile_size + 1) * KERNEL_LANES * sizeof(double);
    double *block = mem_large(bytes);
    if (block)
        s.rewards = block + (0 - (uintptr_t)block / sizeof *block) % KERNEL_LANES;
    s.cutoffs = mem_new(workers, LIMIT_TABLE_PLAYERS * sizeof *s.cutoffs);
    for (size_t w = 0; w < workers; w++)
        for (size_t i = 0; i < aim->game->players; i++)
            s.cutoffs[w * LIMIT_TABLE_PLAYERS + i] = cutoffs[i];
    const bool ok =
        block ? parallel_run(t, workers, (s.tiles - 1) / s.tiles_per_job + 1, scan_job, &s)
              : task_fail(t, RTMX_NO_MEMORY, "out of memory: no room to scan the table");
    for (size_t b = 0; b < s.count; b++)
        for (size_t layer = 0; layer < s.layers; layer++)
            mem_free(s.bands[b].columns[layer]);
    mem_free(s.cutoffs);
    mem_free_large(block, bytes);
    return ok;
}

bool table_scan(task *t, const goal *aim, const double *shares, const double *cutoffs,
                table_visit visit, void *context) {
    scan s = {.aim = aim,
              .shares = shares,
              .layers = table_layers(aim->game),
              .width = aim->game->players,
              .visit = visit,
              .context = context};
    for (size_t layer = 0; layer < s.layers; layer++)
        s.payoffs[layer] = table_layer(aim->game, layer)->payoffs.near;
    return run_scan(t, s, cutoffs);
}

bool table_scan_finely(task *t, const goal *aim, const fine_column *columns, const double *cutoffs,
                       table_visit visit, void *context) {
    scan s = {.aim = aim,
              .fine = columns,
              .layers = table_layers(aim->game),
              .width = 2 * (size_t)aim->game->players,
              .visit = visit,
              .context = context};
    for (size_t layer = 0; layer < s.layers; layer++) {
        s.payoffs[layer] = table_parts(t, aim->game, layer);
        if (!s.payoffs[layer])
            return false;
    }
    return run_scan(t, s, cutoffs);
}

/* How far a cost in doubles can be from the truth.
 *
 * A table's costs are first computed in doubles, as differences of two rewards after transfers.
 * Let u = 2^-53, let M[j] be player j's largest payoff in size, and let S be the sum over j of
 * |T[j][i]| M[j], plus the size of the bound that the cost is compared with.
 *
 * A stored payoff is within a relative 4u of the truth, and a share or a bound within 2u. A sum
 * of n products, in any order, adds at most n u times the sum of their sizes, to first order. So
 * each reward is within (n + 6) u S. The subtraction, the bound, and the comparison's own
 * rounding add at most 5 u S in all, which makes (2n + 17) u S. The filter allows (2n + 32) u S;
 * the difference covers the terms of second order, as n <= 64, and the rounding of S. Numbers
 * below 2^-1000 are stored as 0, and products may underflow, so it adds 2^-990 times (1 + the
 * sum of all M[j] and |T[j][i]|). If S is not below 2^1000, nothing is filtered.
 *
 * A cost that is further than this from the bound is settled. Any other differs from the bound
 * by a whole number of grains, a grain being 1 over the product of the common denominators. If
 * the allowance is under a quarter of a grain, that number is 0. If it is under 2^61 grains,
 * integers modulo 2^64 give the number exactly. Otherwise long integers or rationals do.
 *
 * At an end of a box whose half-widths vary, the scan reads two arrays: the means m and the
 * radii r. A reward is the sum over j of T[j][i] m[j] and of T[j][i] r[j], with the second term
 * added at one of a deviation's profiles and subtracted at the other. That is the reward of a
 * table with 2n payoffs to a profile, each stored as accurately as any other, and the radii have
 * an M[j] and a U[j] of their own. Neither this argument nor that of fine.c depends on the order
 * of a sum or on the signs of its terms, so both hold with 2n for n, and with S and K summed
 * over both arrays. The terms of second order are still below u S and u L, as 2n <= 128. A mean
 * and its radius are never added before the products, so nothing is lost when they cancel. A
 * grain takes in the denominators of both arrays. A tolerance is already in the bound, which is
 * rounded only after it has moved, so a box that has only a tolerance is scanned exactly as its
 * means are. */
double table_error(const rtmx_game *game, const double *shares, uint32_t player, double bound) {
    const size_t n = game->players;
    const size_t terms = table_layers(game) * n;
    double weighted = fabs(bound);
    double plain = 1;
    for (size_t layer = 0; layer < table_layers(game); layer++)
        for (size_t j = 0; j < n; j++) {
            const double size = table_layer(game, layer)->size[j];
            weighted += fabs(shares[j * n + player]) * size;
            plain += fabs(shares[j * n + player]) + size;
        }
    return weighted < 0x1p1000 ? (double)(terms + 16) * 0x1p-52 * weighted + 0x1p-990 * plain
                               : HUGE_VAL;
}
