/* Finds cheap deviations of a table in doubles, with few scans of the whole of it. A scan puts
 * each player's cheapest into a pool. Later rounds price the pool and walk downhill from its best,
 * and scan again only when that finds nothing.
 *
 * A fine search also prices the near ties, as fine.c does. While the pool holds them all, that is
 * enough. Once a scan has found more than it can pool, the scans are fine ones. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "game/table/table.h"
#include "model/search.h"

/* These and REACH were tuned on the benchmark, and affect only the speed. */
enum { POOLED_PER_SCAN = 64, WALKS = 4, OFFERED = 4, STEPS = 32, SEEDS = 32 };

static const double REACH = 0.002; /* of the payoffs' spread */

/* The part of the spread by which the simplex in doubles may miss a row that it has. A cost that is
 * short by less is left to the fine search, so that no row is offered again and again. */
static const double SIMPLEX_SLACK = 0x1p-33;

/* The part of a fine gap's proved error that its rounding seldom passes. */
static const double USUAL_ERROR = 0x1p-5;

/* Shares that have moved by less than this since a scan have no near ties that it did not see. */
static const double UNMOVED = 0x1p-40;

typedef struct {
    double cost;
    size_t profile;
} candidate;

/* The cheapest so far, in order, each once. */
typedef struct {
    size_t count;
    candidate items[POOLED_PER_SCAN];
} shortlist;

typedef struct {
    size_t profile, kept;
} pooled;

typedef struct {
    pooled *pool[LIMIT_TABLE_PLAYERS];
    size_t size[LIMIT_TABLE_PLAYERS];
    double *scanned; /* the shares at the last scan, or NULL */
    bool crowded;    /* it left out some near ties */
} search_state;

typedef struct {
    const goal *aim;
    search_state *state;
    const double *shares;
    const table *radii; /* or NULL */
    double margin, spread;
    double *columns;         /* the shares as [to][from] */
    const fine_column *fine; /* NULL unless the search is fine */
    /* For each player. A gap is a cost less the margin. */
    double margins[LIMIT_TABLE_PLAYERS]; /* less what an end's tolerance adds to a cost */
    double blur[LIMIT_TABLE_PLAYERS];    /* a gap in doubles that is smaller is a near tie */
    double cutoffs[LIMIT_TABLE_PLAYERS]; /* a gap below this is worth a row */
    double reach[LIMIT_TABLE_PLAYERS];   /* and a scanned figure below this a place in the pool */
    shortlist *lists;                    /* [workers][players] */
} search_round;

static void offer(shortlist *list, size_t room, candidate c) {
    size_t at = list->count;
    while (at > 0 &&
           (c.cost < list->items[at - 1].cost ||
            (c.cost == list->items[at - 1].cost && c.profile < list->items[at - 1].profile)))
        at--;
    if (at == room || (at > 0 && list->items[at - 1].profile == c.profile))
        return;
    list->count = LESSER(list->count + 1, room);
    for (size_t k = list->count - 1; k > at; k--)
        list->items[k] = list->items[k - 1];
    list->items[at] = c;
}

static double visit(void *context, size_t worker, uint32_t player, size_t profile, double cost) {
    const search_round *round = context;
    shortlist *list = &round->lists[worker * round->aim->game->players + player];
    offer(list, POOLED_PER_SCAN, (candidate){cost, profile});
    return list->count < POOLED_PER_SCAN ? round->reach[player] : list->items[list->count - 1].cost;
}

static void add_to_pool(const search_round *round, uint32_t player, size_t profile) {
    search_state *state = round->state;
    *MEM_PUSH(state->pool[player], state->size[player]) =
        (pooled){profile, table_kept(round->aim, player, profile)};
}

/* Scattered deviations, so that the first scan can wait until the matrix is nearly right. */
static void seed_pool(const search_round *round) {
    const table *self = round->aim->game->data;
    for (uint32_t i = 0; i < round->aim->game->players; i++)
        for (size_t k = 0; k < SEEDS; k++) {
            const size_t profile = hash_mix(k * LIMIT_TABLE_PLAYERS + i) % self->profiles;
            if (table_kept(round->aim, i, profile) != profile)
                add_to_pool(round, i, profile);
        }
}

/* A deviation's gap. */
static double price(const search_round *round, uint32_t player, size_t kept, size_t left) {
    const rtmx_game *game = round->aim->game;
    const table *self = game->data;
    const size_t n = game->players;
    const double *column = round->columns + player * n;
    double gap = self->kernel->dot(column, self->payoffs.near + kept * n, n) -
                 self->kernel->dot(column, self->payoffs.near + left * n, n) -
                 round->margins[player];
    if (round->radii)
        gap +=
            game->end_sign * (self->kernel->dot(column, round->radii->payoffs.near + kept * n, n) +
                              self->kernel->dot(column, round->radii->payoffs.near + left * n, n));
    return round->fine && fabs(gap) <= round->blur[player]
               ? table_fine_gap(game, &round->fine[player], kept, left)
               : gap;
}

/* Changes one co-player's action at a time, for as long as that lowers the cost. */
static candidate walk(const search_round *round, uint32_t player, candidate at) {
    const rtmx_game *game = round->aim->game;
    const table *self = game->data;
    const size_t to_kept = table_kept(round->aim, player, at.profile) - at.profile;
    uint32_t profile[LIMIT_TABLE_PLAYERS];
    for (size_t step = 0; step < STEPS; step++) {
        const size_t here = at.profile;
        table_profile(profile, game, here);
        for (uint32_t j = 0; j < game->players; j++)
            for (size_t a = 0; j != player && a < game->actions[j]; a++) {
                if (a == profile[j])
                    continue;
                const size_t next = here + (a - profile[j]) * self->stride[j];
                const double cost = price(round, player, next + to_kept, next);
                if (cost < at.cost)
                    at = (candidate){cost, next};
            }
        if (at.profile == here)
            break;
    }
    return at;
}

static void search_pool(deviations *found, const search_round *round, uint32_t player) {
    shortlist starts = {0};
    for (size_t k = 0; k < round->state->size[player]; k++) {
        const pooled *p = &round->state->pool[player][k];
        offer(&starts, WALKS, (candidate){price(round, player, p->kept, p->profile), p->profile});
    }
    shortlist best = starts;
    for (size_t k = 0; k < starts.count; k++) {
        const candidate end = walk(round, player, starts.items[k]);
        if (end.profile != starts.items[k].profile) {
            offer(&best, POOLED_PER_SCAN, end);
            add_to_pool(round, player, end.profile);
        }
    }
    for (size_t k = 0; k < LESSER(best.count, OFFERED); k++)
        if (best.items[k].cost < round->cutoffs[player])
            deviations_add(found, table_deviation(round->aim, player, best.items[k].profile));
}

/* Pools a player's cheapest from every worker's list, and offers the first few. */
static void take_lists(deviations *found, const search_round *round, uint32_t player,
                       size_t lists) {
    const uint32_t n = round->aim->game->players;
    shortlist *best = &round->lists[player];
    for (size_t other = player + n; other < lists; other += n)
        for (size_t k = 0; k < round->lists[other].count; k++)
            offer(best, POOLED_PER_SCAN, round->lists[other].items[k]);
    shortlist offered = {0};
    double gap = 0;
    for (size_t k = 0; k < best->count; k++) {
        const size_t profile = best->items[k].profile;
        add_to_pool(round, player, profile);
        gap = price(round, player, table_kept(round->aim, player, profile), profile);
        if (gap < round->cutoffs[player])
            offer(&offered, OFFERED, (candidate){gap, profile});
    }
    round->state->crowded |= best->count == POOLED_PER_SCAN && gap <= round->blur[player];
    for (size_t k = 0; k < offered.count; k++)
        deviations_add(found, table_deviation(round->aim, player, offered.items[k].profile));
}

static bool search_all(task *t, deviations *found, search_round *round, bool finely) {
    const uint32_t n = round->aim->game->players;
    const size_t lists = table_workers(t, round->aim->game) * n;
    for (uint32_t i = 0; i < n; i++)
        round->reach[i] = (finely ? 0 : round->margins[i]) + round->spread * REACH;
    round->lists = mem_new(lists, sizeof *round->lists);
    const bool ok = finely
                        ? table_scan_finely(t, round->aim, round->fine, round->reach, visit, round)
                        : table_scan(t, round->aim, round->shares, round->reach, visit, round);
    round->state->crowded = finely;
    for (uint32_t i = 0; i < n; i++)
        take_lists(found, round, i, lists);
    mem_free(round->lists);
    mem_free(round->state->scanned);
    round->state->scanned = mem_copy(round->shares, (size_t)n * n, sizeof *round->shares);
    return ok;
}

static bool has_moved(const search_round *round) {
    const size_t n = round->aim->game->players;
    const double *scanned = round->state->scanned;
    for (size_t k = 0; scanned && k < n * n; k++)
        if (fabs(round->shares[k] - scanned[k]) > UNMOVED)
            return true;
    return !scanned;
}

static bool search(task *t, deviations *found, search_round *round) {
    for (uint32_t i = 0; i < round->aim->game->players; i++)
        search_pool(found, round, i);
    const search_state *state = round->state;
    if (found->count == 0 && !(round->fine && state->crowded) && has_moved(round) &&
        !search_all(t, found, round, false))
        return false;
    return found->count > 0 || !(round->fine && state->crowded) ||
           search_all(t, found, round, true);
}

/* Sets the margins, and the spread, which an end's half-widths widen. */
static void measure_round(search_round *round) {
    const rtmx_game *game = round->aim->game;
    const size_t n = game->players;
    mpq_t exact;
    mpq_init(exact);
    end_allowance(exact, game);
    const double allowance = number_rough(exact);
    mpq_clear(exact);
    round->radii = end_radii(game);
    double radius = 0;
    for (size_t i = 0; i < n; i++) {
        radius = round->radii ? fmax(radius, round->radii->size[i]) : 0;
        round->margins[i] = round->margin;
        for (size_t j = 0; allowance != 0 && j < n; j++)
            round->margins[i] -= allowance * round->shares[j * n + i];
    }
    round->spread = table_layer(game, MEANS)->spread + 2 * radius + fabs(allowance);
}

static bool run_round(task *t, deviations *found, void **state, search_round *round) {
    const rtmx_game *game = round->aim->game;
    const size_t n = game->players;
    measure_round(round);
    round->state = *state ? *state : mem_new(1, sizeof *round->state);
    if (!*state)
        seed_pool(round);
    *state = round->state;
    for (uint32_t i = 0; i < n; i++) {
        round->blur[i] =
            table_error(game, round->shares, i, round->margins[i]) + round->spread * SIMPLEX_SLACK;
        round->cutoffs[i] = round->fine ? -round->fine[i].error * USUAL_ERROR : -round->blur[i];
        if (!isfinite(round->blur[i] - round->cutoffs[i]))
            return true;
    }
    round->columns = mem_new(n, n * sizeof *round->columns);
    for (size_t k = 0; k < n * n; k++)
        round->columns[k % n * n + k / n] = round->shares[k];
    const bool ok = search(t, found, round);
    mem_free(round->columns);
    return ok;
}

static bool propose(task *t, deviations *found, void **state, const goal *aim, const double *shares,
                    double margin) {
    return run_round(t, found, state,
                     &(search_round){.aim = aim, .shares = shares, .margin = margin});
}

/* A player's margin, less what an end's tolerance adds to its costs. */
static twofold fine_margin(const rtmx_game *game, const twofold *column, twofold margin) {
    if (!game->box)
        return margin;
    mpq_t exact;
    mpq_init(exact);
    end_allowance(exact, game);
    const twofold allowance = twofold_of(exact);
    mpq_clear(exact);
    for (size_t j = 0; j < game->players; j++)
        margin = twofold_add(margin, twofold_negate(twofold_multiply(allowance, column[j])));
    return margin;
}

static bool propose_finely(task *t, deviations *found, void **state, const goal *aim,
                           const twofold *shares, twofold margin) {
    const size_t n = aim->game->players;
    double *rounded = mem_new(n, n * sizeof *rounded);
    fine_column *columns = mem_new(n, sizeof *columns);
    for (size_t i = 0; i < n; i++) {
        twofold column[LIMIT_TABLE_PLAYERS];
        for (size_t j = 0; j < n; j++) {
            column[j] = shares[j * n + i];
            rounded[j * n + i] = column[j].high;
        }
        table_split_column(&columns[i], aim->game, column, fine_margin(aim->game, column, margin));
    }
    search_round round = {.aim = aim, .shares = rounded, .margin = margin.high};
    round.fine = table_is_fine_grained(aim->game) ? columns : NULL;
    const bool ok = run_round(t, found, state, &round);
    mem_free(columns);
    mem_free(rounded);
    return ok;
}

static void end_search(void *state) {
    search_state *self = state;
    for (size_t i = 0; self && i < LIMIT_TABLE_PLAYERS; i++)
        mem_free(self->pool[i]);
    if (self)
        mem_free(self->scanned);
    mem_free(self);
}

const game_search TABLE_SEARCH = {
    .propose = propose, .propose_finely = propose_finely, .end = end_search};
