/* Which deviations of a table cost less than a bound, for certain.
 *
 * A scan in doubles settles every cost that is further from the bound than its proved error. What
 * is left is a near tie. Cost less bound is a whole number of grains, where a grain is 1 over the
 * product of the common denominators, and that gives three ways to settle one. Two of them take
 * time, so a player with many near ties among long numbers is scanned again, finely, which leaves
 * few.
 *
 * At an end of a box, each player's bound takes in the tolerance, and a grain takes in the radii.
 */
#include <math.h>

#include "base/memory.h"
#include "game/table/table.h"

/* A near tie takes about as long to settle as a fine scan takes for this many payoffs. */
enum { PAYOFFS_PER_TIE = 256, FEW_TIES = 64 };

typedef enum {
    TIES_ARE_EXACT, /* the error is less than a grain, so a near tie is a tie */
    TIES_IN_WORDS,  /* it is less than 2^63 grains, so arithmetic modulo 2^64 is exact */
    TIES_IN_RATIONALS
} tie_method;

typedef struct {
    tie_method method;
    double certain;  /* a scanned cost below this is within the bound */
    double cutoff;   /* and one above this is not */
    size_t patience; /* with more near ties than this, it is left to the fine scan */
    double grains;   /* in a unit of cost, or infinite */
    uint64_t share_words[LIMIT_TABLE_PLAYERS], bound_word;
    runs column; /* this and the bound are scaled to whole numbers */
    mpq_t bound;
} player_test;

typedef struct {
    enum { FOUND_NOTHING, FOUND_NEAR_TIE, FOUND_CERTAIN } found;
    size_t profile, ties;
    double cost; /* for FOUND_CERTAIN */
    mpq_t gap;   /* for FOUND_NEAR_TIE: a positive multiple of cost less bound */
    mpq_t trial, term;
} finding;

typedef struct {
    const goal *aim;
    const query *q;
    const cells *means, *radii; /* the second may be NULL */
    cells_common common;        /* to both */
    double denominator;         /* the same, roughly */
    bool fine_grained;
    size_t slots;
    player_test *tests;
    fine_column *fine;
    finding *findings; /* [workers][players] */
} exact_scan;

/* Readies a test for a scan whose figures, less the bound, are within this error. */
static void set_filter(player_test *test, const query *q, double bound, double error) {
    /* A near tie is within twice the error of the bound. Both limits leave another factor of 2 for
     * the rounding of `reach` itself. */
    const double reach = error * test->grains;
    test->method = reach < 0.25     ? TIES_ARE_EXACT
                   : reach < 0x1p61 ? TIES_IN_WORDS
                                    : TIES_IN_RATIONALS;
    test->certain = isinf(error) ? -HUGE_VAL : bound - error;
    test->cutoff = isinf(error) ? HUGE_VAL : bound + error;
    if (test->method == TIES_ARE_EXACT && !q->or_equal)
        test->cutoff = test->certain;
    test->patience = SIZE_MAX;
}

static void scale_to_grains(player_test *test, const exact_scan *s) {
    mpz_t grains, whole;
    mpz_init_set(grains, mpq_denref(test->bound));
    mpz_init(whole);
    for (size_t r = 0; r < test->column.count; r++)
        number_widen(grains, test->column.items[r].value);
    test->grains = mpz_sizeinbase(grains, 2) < 900 ? mpz_get_d(grains) * s->denominator : HUGE_VAL;
    for (size_t r = 0; r < test->column.count; r++) {
        run *payers = &test->column.items[r];
        number_over(whole, payers->value, grains);
        mpq_set_z(payers->value, whole);
        for (size_t j = payers->first; j < payers->first + payers->count; j++)
            test->share_words[j] = cells_word(whole);
    }
    number_over(whole, test->bound, grains);
    mpq_set_z(test->bound, whole);
    if (s->common.word) {
        cells_common_value(whole, s->common);
        mpz_mul(mpq_numref(test->bound), mpq_numref(test->bound), whole);
    }
    test->bound_word = cells_word(mpq_numref(test->bound));
    mpz_clears(grains, whole, NULL);
}

/* Also fills in the player's column of the shares in doubles. */
static void prepare(const exact_scan *s, double *shares, uint32_t player) {
    const rtmx_game *game = s->aim->game;
    const table *self = game->data;
    player_test *test = &s->tests[player];
    twofold column[LIMIT_TABLE_PLAYERS] = {{0}};
    matrix_column(&test->column, s->q->shares, player);
    for (size_t r = 0; r < test->column.count; r++) {
        const run *payers = &test->column.items[r];
        const twofold share = twofold_of(payers->value);
        for (size_t j = payers->first; j < payers->first + payers->count; j++) {
            column[j] = share;
            shares[j * game->players + player] = share.high;
        }
    }
    mpq_init(test->bound);
    end_bound(test->bound, game, &test->column, s->q->bound);
    const twofold bound = twofold_of(test->bound);
    table_split_column(&s->fine[player], game, column, bound);
    scale_to_grains(test, s);
    set_filter(test, s->q, bound.high, table_error(game, shares, player, bound.high));
    if (s->fine_grained && isfinite(s->fine[player].error))
        test->patience = FEW_TIES + self->profiles / PAYOFFS_PER_TIE;
}

/* Adds what one radius, on the same scale, contributes to a gap. */
static void add_radius(finding *f, const exact_scan *s, size_t i, const mpq_t share) {
    if (cells_sign(s->radii, i) == 0)
        return;
    mpq_set_ui(f->term, 0, 1);
    if (s->common.word)
        cells_get_whole(mpq_numref(f->term), s->radii, i, s->common);
    else
        cells_get(f->term, s->radii, i);
    if (s->aim->game->end_sign < 0)
        mpq_neg(f->term, f->term);
    number_addmul(f->trial, f->term, share, f->term);
}

/* Each of these gives a positive multiple of cost less bound, and the same multiple each time. */
static void gap_in_rationals(finding *f, const exact_scan *s, const player_test *test, size_t kept,
                             size_t left) {
    mpq_neg(f->trial, test->bound);
    for (size_t r = 0; r < test->column.count; r++) {
        const run *payers = &test->column.items[r];
        for (size_t j = payers->first; j < payers->first + payers->count; j++) {
            if (s->radii) {
                add_radius(f, s, kept + j, payers->value);
                add_radius(f, s, left + j, payers->value);
            }
            if (cells_alike(s->means, kept + j, left + j))
                continue;
            cells_subtract_scaled(f->term, s->means, kept + j, left + j, s->common, s->denominator);
            number_addmul(f->trial, f->term, payers->value, f->term);
        }
    }
}

static void gap_in_words(finding *f, const exact_scan *s, const player_test *test, size_t kept,
                         size_t left) {
    const uint64_t end_sign = (uint64_t)s->aim->game->end_sign;
    uint64_t gap = 0 - test->bound_word;
    for (size_t r = 0; r < test->column.count; r++) {
        const run *payers = &test->column.items[r];
        for (size_t j = payers->first; j < payers->first + payers->count; j++) {
            if (!cells_alike(s->means, kept + j, left + j))
                gap += test->share_words[j] * (cells_residue(s->means, kept + j, s->common) -
                                               cells_residue(s->means, left + j, s->common));
            if (s->radii)
                gap += end_sign * test->share_words[j] *
                       (cells_residue(s->radii, kept + j, s->common) +
                        cells_residue(s->radii, left + j, s->common));
        }
    }
    number_set_u64(mpq_numref(f->trial), gap >> 63 ? 0 - gap : gap);
    if (gap >> 63)
        mpq_neg(f->trial, f->trial);
}

static void settle_near_tie(finding *f, const exact_scan *s, uint32_t player, size_t profile) {
    const player_test *test = &s->tests[player];
    const size_t n = s->aim->game->players;
    const size_t kept = table_kept(s->aim, player, profile) * n;
    if (test->method == TIES_IN_RATIONALS)
        gap_in_rationals(f, s, test, kept, profile * n);
    else
        gap_in_words(f, s, test, kept, profile * n);
}

/* A total order, so that the choice does not depend on which worker saw what. */
static bool is_better(const finding *a, const finding *b) {
    if (a->found != b->found || a->found == FOUND_NOTHING)
        return a->found > b->found;
    const int order = a->found == FOUND_CERTAIN ? ORDER(a->cost, b->cost) : mpq_cmp(a->gap, b->gap);
    return order ? order < 0 : a->profile < b->profile;
}

static double visit(void *context, size_t worker, uint32_t player, size_t profile, double cost) {
    const exact_scan *s = context;
    const player_test *test = &s->tests[player];
    finding *f = &s->findings[worker * s->aim->game->players + player];
    if (cost < test->certain || test->method == TIES_ARE_EXACT) {
        if (f->found != FOUND_CERTAIN || cost < f->cost || profile < f->profile) {
            f->found = FOUND_CERTAIN;
            f->cost = cost;
            f->profile = profile;
        }
        return cost;
    }
    if (++f->ties > test->patience)
        return test->certain;
    settle_near_tie(f, s, player, profile);
    const int sign = mpq_sgn(f->trial);
    if (sign < 0 || (sign == 0 && s->q->or_equal)) {
        const int order = f->found == FOUND_NOTHING ? -1 : mpq_cmp(f->trial, f->gap);
        if (order < 0 || (order == 0 && profile < f->profile)) {
            f->found = FOUND_NEAR_TIE;
            f->profile = profile;
            mpq_swap(f->gap, f->trial);
        }
    }
    return test->cutoff;
}

static const finding *best_finding(const exact_scan *s, uint32_t player) {
    const finding *best = &s->findings[player];
    for (size_t k = player; k < s->slots; k += s->aim->game->players)
        if (is_better(&s->findings[k], best))
            best = &s->findings[k];
    return best;
}

/* Whether the scan may have passed over a near tie that matters. No worker gives up before the
 * patience is spent, so this too does not depend on which saw what. */
static bool is_unsettled(const exact_scan *s, uint32_t player) {
    size_t ties = 0;
    for (size_t k = player; k < s->slots; k += s->aim->game->players)
        ties += s->findings[k].ties;
    return ties > s->tests[player].patience && best_finding(s, player)->found != FOUND_CERTAIN;
}

static bool scan_unsettled(task *t, exact_scan *s) {
    const uint32_t n = s->aim->game->players;
    double cutoffs[LIMIT_TABLE_PLAYERS];
    bool any = false;
    for (uint32_t i = 0; i < n; i++) {
        cutoffs[i] = -HUGE_VAL;
        if (!is_unsettled(s, i))
            continue;
        for (size_t k = i; k < s->slots; k += n)
            s->findings[k].found = FOUND_NOTHING;
        set_filter(&s->tests[i], s->q, 0, s->fine[i].error);
        cutoffs[i] = s->tests[i].cutoff;
        any = true;
    }
    return !any || table_scan_finely(t, s->aim, s->fine, cutoffs, visit, s);
}

bool table_violations(task *t, deviations *found, const goal *aim, const query *q) {
    const uint32_t n = aim->game->players;
    exact_scan s = {.aim = aim, .q = q, .slots = table_workers(t, aim->game) * n};
    s.means = table_cells(aim->game);
    s.radii = end_radii(aim->game) ? &table_layer(aim->game, RADII)->payoffs : NULL;
    s.denominator = table_common(&s.common, aim->game);
    s.fine_grained = table_is_fine_grained(aim->game);
    s.tests = mem_new(n, sizeof *s.tests);
    s.fine = mem_new(n, sizeof *s.fine);
    s.findings = mem_new(s.slots, sizeof *s.findings);
    double *shares = mem_new(n, n * sizeof *shares);
    double cutoffs[LIMIT_TABLE_PLAYERS];
    for (uint32_t i = 0; i < n; i++) {
        prepare(&s, shares, i);
        cutoffs[i] = s.tests[i].cutoff;
    }
    for (size_t k = 0; k < s.slots; k++)
        mpq_inits(s.findings[k].gap, s.findings[k].trial, s.findings[k].term, NULL);

    const bool ok = table_scan(t, aim, shares, cutoffs, visit, &s) && scan_unsettled(t, &s);
    for (uint32_t i = 0; i < n; i++) {
        const finding *best = best_finding(&s, i);
        if (best->found != FOUND_NOTHING)
            deviations_add(found, table_deviation(aim, i, best->profile));
        runs_clear(&s.tests[i].column);
        mpq_clear(s.tests[i].bound);
    }
    for (size_t k = 0; k < s.slots; k++)
        mpq_clears(s.findings[k].gap, s.findings[k].trial, s.findings[k].term, NULL);
    mem_free(s.findings);
    mem_free(s.fine);
    mem_free(s.tests);
    mem_free(shares);
    return ok;
}
