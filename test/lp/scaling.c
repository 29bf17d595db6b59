/* The scaling method alone: its plans must be confirmed, and give the simplex's level. */
#include "lp/transport/forest.h"
#include "support.h"

enum { NODES = 90, MOST_ARCS = NODES * NODES };

typedef struct {
    transport problem;
    mpq_t *gain, base;
    int weight[NODES][NODES]; /* [customer][supplier] */
} instance;

typedef enum { RANDOM, GRID, HUBS, PIECES, ONE_WAY, SHAPES } shape;

static void join(instance *x, int u, int v, int heaviest, bool both_ways) {
    if (u == v)
        return;
    x->weight[u][v] = random_in(1, heaviest);
    if (both_ways)
        x->weight[v][u] = x->weight[u][v];
}

static void draw(instance *x, shape which, int heaviest) {
    enum { WIDTH = 9, PIECE = 15 };
    for (int u = 0; u < NODES; u++) {
        if (which == GRID && u % WIDTH)
            join(x, u, u - 1, heaviest, true);
        if (which == GRID && u >= WIDTH)
            join(x, u, u - WIDTH, heaviest, true);
        for (int k = 0; which != GRID && k < 3; k++) {
            const int v = which == HUBS     ? random_in(0, random_in(0, u))
                          : which == PIECES ? u / PIECE * PIECE + random_in(0, PIECE - 1)
                                            : random_in(0, NODES - 1);
            join(x, u, v, heaviest, which != ONE_WAY);
        }
        if (which == ONE_WAY)
            join(x, u, (u + 1) % NODES, heaviest, false);
    }
}

/* A customer's need grows with the weights on which it is a supplier, as in a network game. */
static instance *instance_new(shape which, int heaviest, const char *base) {
    instance *x = mem_new(1, sizeof *x);
    draw(x, which, heaviest);
    mpq_init(x->base);
    rational(x->base, base);
    x->gain = mem_rationals(MOST_ARCS);
    transport *p = &x->problem;
    *p = (transport){.n = NODES, .slope = mem_rationals(NODES), .base = x->base};
    for (uint32_t i = 0; i < NODES; i++)
        for (uint32_t j = 0; j < NODES; j++) {
            if (!x->weight[i][j])
                continue;
            mpq_ptr gain = x->gain[p->arcs];
            mpq_set_si(gain, x->weight[i][j], 1);
            mpq_sub(p->slope[j], p->slope[j], gain);
            *MEM_PUSH(p->arc, p->arcs) = (transport_arc){j, i, gain};
        }
    return x;
}

static void instance_free(instance *x) {
    mpq_clear(x->base);
    mem_free_rationals(x->gain, MOST_ARCS);
    mem_free_rationals(x->problem.slope, NODES);
    mem_free(x->problem.arc);
    mem_free(x);
}

static const char *level_in(const transport_answer *answer) {
    return answer->feasible ? spelled(answer->level) : "infeasible";
}

static void expect_the_simplex_level(shape which, int heaviest, const char *base) {
    instance *x = instance_new(which, heaviest, base);
    task t;
    task_begin(&t, NULL);
    lp_method method = {.arith = ARITH_AUTO, .precision = 128};
    transport_answer answer;
    ck_assert(transport_solve(&t, &answer, &x->problem, &method));
    ck_assert_uint_gt(method.effort.double_pivots + !answer.feasible, 0);
    const char *level = level_in(&answer);
    forest_plan plan = {.arc = answer.arc};
    ck_assert_msg(forest_search_scaling(&t, &plan, &x->problem, 0) &&
                      forest_answer_exact(&t, &answer, &plan, &x->problem, &method, 0),
                  "no plan for shape %d, weights to %d, base %s", which, heaviest, base);
    ck_assert_str_eq(level_in(&answer), level);
    mem_free(plan.bottleneck);
    transport_answer_clear(&answer, &x->problem);
    instance_free(x);
}

START_TEST(its_plans_give_the_level_of_the_simplex) {
    static const int heaviest[] = {1, 2, 9, 100000};
    static const char *const bases[] = {"0", "1/7", "-1/3", "5"};
    seed((uint64_t)_i);
    for (shape which = RANDOM; which < SHAPES; which++)
        for (size_t w = 0; w < LENGTH(heaviest); w++)
            expect_the_simplex_level(which, heaviest[w], bases[(size_t)_i % LENGTH(bases)]);
}
END_TEST

/* The whole of each of these is the bottleneck, so pivots would take long. */
static const char *lattice(int width, int heaviest) {
    text_buffer text = {0};
    text_add_string(&text, "source target weight\n");
    for (int v = 0; v < width * width; v++) {
        if (v % width)
            text_printf(&text, "%d %d %d\n", v, v - 1, random_in(1, heaviest));
        if (v >= width)
            text_printf(&text, "%d %d %d\n", v, v - width, random_in(1, heaviest));
    }
    return keep(text.data);
}

START_TEST(a_large_network_takes_no_pivots) {
    seed(1);
    const rtmx_result *plain = solved(game_from(lattice(60, 1), "--base pd"), "--verbose");
    assert_contains(notes(), "pivots: 0 in doubles, 0 in MPFR, 0 in rationals");
    ck_assert_str_eq(level_of(plain, RTMX_KAPPA), "59/15"); /* the mean degree */
    const rtmx_game *game = game_from(lattice(24, 9), "--base chicken");
    const rtmx_result *weighted = solved(game, "--verbose");
    assert_contains(notes(), "pivots: 0 in doubles, 0 in MPFR, 0 in rationals");
    ck_assert_int_eq(verdict_on(game, written(weighted, "--format json")), RTMX_OK);
    ck_assert_uint_le(weighted->shares->count, 3 * (size_t)game->players); /* a vertex */
}
END_TEST

START_TEST(the_simplex_takes_over_where_doubles_cannot_hold_a_gain) {
    seed(2);
    const char *edges = format("%s0 399 1e-400\n", lattice(20, 1));
    const rtmx_result *result = solved(game_from(edges, "--base pd"), "--verbose");
    assert_contains(notes(), "scaling: the simplex takes over");
    ck_assert_int_eq(rtmx_result_status(result), RTMX_OPTIMAL);
}
END_TEST

TESTS(scaling) {
    ADD_SEEDED(its_plans_give_the_level_of_the_simplex, 12);
    ADD(a_large_network_takes_no_pivots);
    ADD(the_simplex_takes_over_where_doubles_cannot_hold_a_gain);
}
