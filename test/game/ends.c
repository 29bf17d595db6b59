/* The two ends of a box, against every deviation in plain rationals. */
#include "game/symmetric/symmetric.h"
#include "game/table/table.h"
#include "model/search.h"
#include "support.h"

#include <math.h>

enum { MOST = 9 };

/* How a set of numbers is drawn: a whole number up to `most` either way, times a unit. */
typedef struct {
    int most;
    const char *unit; /* NULL for no numbers at all */
    enum { EXACT, ANY_DENOMINATOR, ROUNDED } form;
} draw;

static const struct {
    draw means, radii;
    const char *tolerance;
} BOXES[] = {{{3, "1", EXACT}, {1, "1", EXACT}, NULL},
             {{3, "1", EXACT}, {0}, "1/2"},
             {{3, "1", EXACT}, {0, "1", EXACT}, "0"},
             {{3, "1", EXACT}, {0}, "1e-40"},
             {{9, "1/7", EXACT}, {2, "1e-18", EXACT}, "1/3"},
             {{99, "1", ANY_DENOMINATOR}, {9, "1", ANY_DENOMINATOR}, "0.01"},
             {{99, "0.1", ROUNDED}, {9, "0.0123457", EXACT}, NULL},
             {{99, "0.1", ROUNDED}, {0}, "0.1"},
             {{99, "1/3", ROUNDED}, {9, "1e-7", ROUNDED}, "1/7"},
             {{9, "1e-12", ROUNDED}, {9, "1e9", ROUNDED}, NULL},
             {{9, "1e200", ROUNDED}, {9, "1e199", ROUNDED}, "1e198"},
             {{9, "1e400", EXACT}, {9, "1e-400", EXACT}, "1"},
             {{9, "1e-400", EXACT}, {2, "1e-400", EXACT}, "1e-401"},
             {{9, "1", EXACT}, {2, "1e400", EXACT}, NULL},
             {{9, "1", EXACT}, {0}, "1e400"},
             {{9, "1e307", ROUNDED}, {9, "1e307", ROUNDED}, "1e308"}};

/* A rounded number is a product in doubles, so that equal sums differ in their last bits. */
static void put_number(cells *c, size_t i, const draw *d, int whole, bool is_radius) {
    mpq_t value;
    mpq_init(value);
    rational(value, d->unit);
    whole = is_radius ? abs(whole) : whole;
    if (d->form == ROUNDED) {
        const double x = mpq_get_d(value) * whole * (1 + random_in(-2, 2) * 0x1p-52);
        cells_put_binary(c, i, x, BINARY64);
    } else {
        number_scale(value, value, (size_t)abs(whole),
                     d->form == EXACT ? 1 : (size_t)random_in(1, 99));
        if (whole < 0)
            mpq_neg(value, value);
        cells_set(c, i, value);
    }
    mpq_clear(value);
}

/* In a tied game, every deviation of a player has the same vector but for rounding. */
typedef struct {
    size_t n;
    uint32_t actions[MOST], target[MOST];
    bool diagram, tied;
} shape;

static rtmx_game *random_game(const shape *s, const draw *d, bool is_radius) {
    task t;
    task_begin(&t, NULL);
    const int level = random_in(0, d->most);
    if (s->diagram) {
        cells rewards;
        ck_assert(cells_init(&t, &rewards, 2 * s->n));
        for (size_t k = 0; k < rewards.count; k++)
            put_number(&rewards, k, d, random_in(-d->most, d->most), is_radius);
        return symmetric_of_diagram(&rewards);
    }
    rtmx_game *game = NULL;
    ck_assert(table_new(&t, &game, s->n, s->actions));
    for (size_t k = 0; k < table_cells(game)->count; k++) {
        const int steps = __builtin_popcountll(k / s->n) - (int)(k / s->n >> k % s->n & 1) * 3;
        const int whole = !s->tied ? random_in(-d->most, d->most) : is_radius ? level : steps;
        put_number(table_cells(game), k, d, whole, is_radius);
    }
    ck_assert(table_finish(&t, game));
    return game;
}

static rtmx_game *random_box(const shape *s, size_t number) {
    rtmx_game *game = kept_game(random_game(s, &BOXES[number].means, false));
    noise *box = noise_of(game);
    if (BOXES[number].radii.unit)
        box->radius = random_game(s, &BOXES[number].radii, true);
    box->tolerance.exists = BOXES[number].tolerance != NULL;
    if (box->tolerance.exists)
        rational(box->tolerance.value, BOXES[number].tolerance);
    task t;
    task_begin(&t, NULL);
    ck_assert(noise_finish(&t, game) && game_has_box(game));
    return game;
}

/* Adds or subtracts the low payoffs, or the high ones. */
static void add_corner(mpq_t *sum, const rtmx_game *game, const uint32_t *profile, bool high,
                       bool negate) {
    const noise *box = game->noise;
    mpq_t *means = game_rewards(game, profile);
    mpq_t *radii = box->radius ? game_rewards(box->radius, profile) : mem_rationals(game->players);
    for (size_t j = 0; j < game->players; j++) {
        mpq_add(radii[j], radii[j], box->tolerance.value);
        (high ? mpq_add : mpq_sub)(means[j], means[j], radii[j]);
        (negate ? mpq_sub : mpq_add)(sum[j], sum[j], means[j]);
    }
    mem_free_rationals(means, game->players);
    mem_free_rationals(radii, game->players);
}

/* Each player's least cost. */
typedef struct {
    const matrix *shares;
    size_t n, count;
    bool any[MOST];
    mpq_t *least;
} cheapest;

static void take_vector(void *context, uint32_t player, mpq_t *vector) {
    cheapest *c = context;
    mpq_t cost, term;
    mpq_inits(cost, term, NULL);
    for (uint32_t j = 0; j < c->n; j++) {
        matrix_get(term, c->shares, j, player);
        mpq_mul(term, term, vector[j]);
        mpq_add(cost, cost, term);
    }
    if (!c->any[player] || mpq_cmp(cost, c->least[player]) < 0)
        mpq_set(c->least[player], cost);
    c->any[player] = true;
    c->count++;
    mpq_clears(cost, term, NULL);
}

static bool has_vector(const goal *aim, const deviation *d, mpq_t *wanted) {
    runs quick = {0};
    runs plain = {0};
    mpq_t entry;
    mpq_init(entry);
    game_vector(&quick, aim, d);
    PROFILE_FORM.plain_vector(&plain, aim, d);
    bool same = true;
    for (uint32_t k = 0; k < 2 * aim->game->players; k++) {
        runs_get(entry, k % 2 ? &quick : &plain, k / 2);
        same = same && mpq_equal(entry, wanted[k / 2]);
    }
    mpq_clear(entry);
    runs_clear(&quick);
    runs_clear(&plain);
    return same;
}

/* It compares the vectors on the way: all of them, or in a large game some. */
static void try_every_deviation(cheapest *c, const rtmx_game *game, const goal *aim, bool best) {
    uint32_t profile[MOST] = {0};
    size_t wrong = 0;
    do
        for (uint32_t i = 0; i < c->n; i++) {
            deviation d = deviation_of_profile(i, profile, aim->target, c->n);
            if (game_has_deviation(aim, &d)) {
                mpq_t *vector = mem_rationals(c->n);
                add_corner(vector, game, profile, !best, true);
                profile[i] = aim->target[i];
                add_corner(vector, game, profile, best, false);
                profile[i] = deviation_action(&d);
                wrong += (c->count < 100 || c->count % 16 == 0) && !has_vector(aim, &d, vector);
                take_vector(c, i, vector);
                mem_free_rationals(vector, c->n);
            }
            deviation_clear(&d);
        }
    while (game_next_profile(profile, game, true));
    ck_assert_uint_eq(wrong, 0);
}

static matrix *random_shares(size_t n) {
    mpq_t share;
    mpq_init(share);
    const int below = random_in(0, 1) ? 4 : 1000003;
    matrix *shares = matrix_new(orbits_of(ORBITS_NONE, n));
    for (uint32_t k = 0; k < n * n; k++) {
        rational(share, format("%d/%d", random_in(0, 3) ? random_in(0, below) : 0, below));
        matrix_add(shares, k / (uint32_t)n, k % (uint32_t)n, share);
    }
    mpq_clear(share);
    return matrix_finish(shares);
}

static void assert_violations(const goal *aim, const cheapest *c, const query *q) {
    task t;
    task_begin(&t, NULL);
    deviations found = {0};
    ck_assert(game_violations(&t, &found, aim, q));
    mpq_t cost;
    mpq_init(cost);
    size_t k = 0;
    for (uint32_t i = 0; i < c->n; i++) {
        if (!c->any[i] || !query_admits(q, c->least[i]))
            continue;
        ck_assert(k < found.count && found.items[k].player == i);
        ck_assert(game_has_deviation(aim, &found.items[k]));
        game_cost(cost, aim, q->shares, &found.items[k++]);
        ck_assert(query_admits(q, cost));
    }
    ck_assert_uint_eq(found.count, k);
    mpq_clear(cost);
    deviations_clear(&found);
}

/* Each player's least cost is tried as the bound, so a tie must be told from the next cost. */
static void assert_end(const rtmx_game *game, const shape *s, size_t end, bool nash) {
    const goal aim = goal_of(game->noise->end[end], s->target, nash);
    matrix *shares = random_shares(s->n);
    cheapest wanted = {.shares = shares, .n = s->n, .least = mem_rationals(s->n)};
    cheapest listed = {.shares = shares, .n = s->n, .least = mem_rationals(s->n)};
    try_every_deviation(&wanted, game, &aim, end == RTMX_BEST);
    PROFILE_FORM.list_vectors(&aim, take_vector, &listed);
    ck_assert_uint_eq(listed.count, wanted.count);
    for (size_t i = 0; i < s->n; i++) {
        ck_assert(mpq_equal(listed.least[i], wanted.least[i]));
        for (size_t or_equal = 0; or_equal < 2 && i < 3; or_equal++)
            assert_violations(&aim, &wanted, &(query){shares, wanted.least[i], or_equal});
    }
    mem_free_rationals(wanted.least, s->n);
    mem_free_rationals(listed.least, s->n);
    matrix_free(shares);
}

static void assert_ends(shape s, int number, int most_actions) {
    for (size_t i = 0; i < s.n; i++) {
        s.actions[i] = (uint32_t)random_in(most_actions > 2 ? 1 : 2, most_actions);
        s.target[i] = (uint32_t)random_in(0, (int)s.actions[i] - 1);
    }
    const rtmx_game *game = random_box(&s, (size_t)number % LENGTH(BOXES));
    for (size_t k = 0; k < (s.tied ? 1 : 2) * ALL_ENDS; k++)
        assert_end(game, &s, k % ALL_ENDS, k >= ALL_ENDS);
}

START_TEST(the_ends_of_a_table) {
    seed((uint64_t)_i);
    assert_ends((shape){.n = (size_t)random_in(2, 4)}, _i, random_in(2, 4));
}
END_TEST

/* It has enough near ties for the fine scan. */
START_TEST(the_ends_of_a_table_of_ties) {
    seed((uint64_t)_i);
    assert_ends((shape){.n = _i % 4 ? MOST - 1 : MOST, .tied = true}, _i, 2);
}
END_TEST

START_TEST(the_ends_of_a_diagram) {
    seed((uint64_t)_i);
    assert_ends((shape){.n = (size_t)random_in(2, 6), .diagram = true}, _i, 2);
}
END_TEST

START_TEST(the_search_of_an_end_sees_the_least_cost) {
    seed((uint64_t)_i);
    const shape s = {.n = 6, .actions = {2, 3, 2, 3, 2, 2}};
    const rtmx_game *game = random_box(&s, 5 + (size_t)_i / ALL_ENDS % 4);
    const goal aim = goal_of(game->noise->end[_i % ALL_ENDS], s.target, false);
    matrix *shares = random_shares(s.n);
    cheapest c = {.shares = shares, .n = s.n, .least = mem_rationals(s.n)};
    PROFILE_FORM.list_vectors(&aim, take_vector, &c);
    twofold fine[MOST * MOST];
    double rough[MOST * MOST];
    mpq_t value;
    mpq_init(value);
    for (uint32_t k = 0; k < s.n * s.n; k++) {
        matrix_get(value, shares, k / (uint32_t)s.n, k % (uint32_t)s.n);
        fine[k] = twofold_of(value);
        rough[k] = fine[k].high;
    }
    mpq_set(value, c.least[0]);
    for (size_t i = 1; i < s.n; i++)
        if (mpq_cmp(c.least[i], value) < 0)
            mpq_set(value, c.least[i]);
    /* The margin is just below the least cost, and then just above it. */
    for (size_t k = 0; k < 4; k++) {
        const double step = (k % 2 ? 1 : -1) * (k < 2 ? 1e-6 : 1e-16);
        const twofold margin = twofold_add(twofold_of(value), (twofold){step, 0});
        task t;
        task_begin(&t, NULL);
        deviations found = {0};
        void *state = NULL;
        ck_assert(k < 2 ? TABLE_SEARCH.propose(&t, &found, &state, &aim, rough, margin.high)
                        : TABLE_SEARCH.propose_finely(&t, &found, &state, &aim, fine, margin));
        ck_assert_uint_eq(found.count > 0, k % 2);
        deviations_clear(&found);
        TABLE_SEARCH.end(state);
    }
    mpq_clear(value);
    mem_free_rationals(c.least, s.n);
    matrix_free(shares);
}
END_TEST

TESTS(ends) {
    ADD_SEEDED(the_ends_of_a_table, 2 * (int)LENGTH(BOXES));
    ADD_SEEDED(the_ends_of_a_table_of_ties, (int)LENGTH(BOXES));
    ADD_SEEDED(the_ends_of_a_diagram, 2 * (int)LENGTH(BOXES));
    ADD_SEEDED(the_search_of_an_end_sees_the_least_cost, 8);
}
