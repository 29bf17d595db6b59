/* The forest simplex alone, on problems that know nothing of games. */
#include "lp/transport/transport.h"
#include "support.h"

enum { MOST = 12 };

typedef struct {
    transport problem;
    transport_arc arc[MOST * MOST];
    mpq_t *gain, base;
} instance;

static void begin(instance *x, size_t n, const char *base) {
    mpq_init(x->base);
    rational(x->base, base);
    x->gain = mem_rationals((size_t)MOST * MOST);
    x->problem = (transport){.n = n, .arc = x->arc, .slope = mem_rationals(n), .base = x->base};
}

static void end(instance *x) {
    mpq_clear(x->base);
    mem_free_rationals(x->gain, (size_t)MOST * MOST);
    mem_free_rationals(x->problem.slope, x->problem.n);
}

/* The diagonal is the slope. Any entry above 0 is an arc. */
static void put(instance *x, uint32_t supplier, uint32_t customer, const char *value) {
    mpq_ptr gain = x->gain[x->problem.arcs];
    rational(gain, value);
    if (supplier == customer)
        mpq_set(x->problem.slope[customer], gain);
    if (mpq_sgn(gain) > 0)
        x->arc[x->problem.arcs++] = (transport_arc){supplier, customer, gain};
}

/* ---- The same problem for the general simplex: a column for each arc, and the level ---- */

static void add_node_row(lp *program, const transport *p, uint32_t v, const mpq_t one) {
    const bool supplies = v < p->n;
    lp_term terms[MOST + 1];
    size_t count = 0;
    for (uint32_t a = 0; a < p->arcs; a++)
        if (v == (supplies ? p->arc[a].supplier : p->n + p->arc[a].customer))
            terms[count++] = (lp_term){a, supplies ? one : p->arc[a].gain};
    terms[count++] = (lp_term){(uint32_t)p->arcs, supplies ? one : p->slope[v - p->n]};
    lp_add_row(program, terms, count, supplies ? LP_AT_MOST : LP_AT_LEAST,
               supplies ? one : p->base);
}

static const char *general_level(const transport *p) {
    task t;
    task_begin(&t, NULL);
    lp_method method = {.arith = ARITH_EXACT};
    lp *program = lp_new(p->arcs + 1, &method);
    lp_set_objective(program, p->arcs, 1);
    mpq_t value;
    mpq_init(value);
    mpq_set_ui(value, 1, 1);
    for (uint32_t v = 0; v < 2 * p->n; v++)
        add_node_row(program, p, v, value);
    const lp_status status = lp_solve(&t, program);
    ck_assert(status == LP_OPTIMAL || status == LP_INFEASIBLE);
    if (status == LP_OPTIMAL)
        lp_value(value, program, p->arcs);
    const char *level = status == LP_OPTIMAL ? spelled(value) : "infeasible";
    mpq_clear(value);
    lp_free(program);
    return level;
}

/* ---- The answer, by its definition. The error allowed is 0 unless MPFR ran alone. ---- */

static bool is_at_least_zero(const mpq_t value, double error) {
    return mpq_sgn(value) >= 0 || -number_rough(value) < error;
}

static bool is_zero(const mpq_t value, double error) {
    return mpq_sgn(value) == 0 || (number_rough(value) < error && -number_rough(value) < error);
}

/* What each node has to spare at a level, before anything is sent. */
static mpq_t *surpluses(const transport *p, const mpq_t level) {
    mpq_t *surplus = mem_rationals(2 * p->n);
    for (size_t i = 0; i < p->n; i++) {
        mpq_set_ui(surplus[i], 1, 1);
        mpq_sub(surplus[i], surplus[i], level);
        mpq_mul(surplus[p->n + i], p->slope[i], level);
        mpq_sub(surplus[p->n + i], surplus[p->n + i], p->base);
    }
    return surplus;
}

static void check_flows(const transport *p, const transport_answer *answer, double error) {
    mpq_t *surplus = surpluses(p, answer->level);
    mpq_t term;
    mpq_init(term);
    for (size_t v = 0; v < 2 * p->n; v++) {
        ck_assert(mpq_sgn(answer->flow[v]) >= 0);
        if (answer->arc[v] == NO_ARC) {
            mpq_sub(surplus[v], surplus[v], answer->flow[v]);
            continue;
        }
        const transport_arc *arc = &p->arc[answer->arc[v]];
        ck_assert(v == arc->supplier || v == p->n + arc->customer);
        mpq_sub(surplus[arc->supplier], surplus[arc->supplier], answer->flow[v]);
        number_addmul(surplus[p->n + arc->customer], answer->flow[v], arc->gain, term);
    }
    for (size_t i = 0; i < p->n; i++)
        ck_assert(is_zero(surplus[i], error) && is_at_least_zero(surplus[p->n + i], error));
    mpq_clear(term);
    mem_free_rationals(surplus, 2 * p->n);
}

static void worth_at(mpq_t worth, const transport *p, mpq_t *price, const mpq_t level) {
    mpq_t *surplus = surpluses(p, level);
    mpq_set_ui(worth, 0, 1);
    for (size_t v = 0; v < 2 * p->n; v++)
        number_addmul(worth, price[v], surplus[v], surplus[v]);
    mem_free_rationals(surplus, 2 * p->n);
}

/* No arc adds worth, so a level at which all that is spare is worth less than 0 cannot be met. */
static void check_prices(const transport *p, const transport_answer *answer, double error) {
    mpq_t worth, level;
    mpq_inits(worth, level, NULL);
    for (size_t v = 0; v < 2 * p->n; v++)
        ck_assert(mpq_sgn(answer->price[v]) >= 0);
    for (size_t a = 0; a < p->arcs; a++) {
        mpq_mul(worth, p->arc[a].gain, answer->price[p->n + p->arc[a].customer]);
        mpq_sub(worth, answer->price[p->arc[a].supplier], worth);
        ck_assert(is_at_least_zero(worth, error));
    }
    if (answer->feasible)
        mpq_set(level, answer->level);
    worth_at(worth, p, answer->price, level);
    ck_assert(answer->feasible ? is_zero(worth, error) : mpq_sgn(worth) < 0);
    if (mpq_cmp_ui(level, 1, 1) != 0) {
        mpq_set_ui(level, 1, 1);
        worth_at(worth, p, answer->price, level);
        ck_assert(mpq_sgn(worth) < 0 || (error > 0 && is_zero(worth, error)));
    }
    mpq_clears(worth, level, NULL);
}

static void check_level(const transport_answer *answer, const char *level, double error) {
    ck_assert_int_eq(answer->feasible, strcmp(level, "infeasible") != 0);
    if (!answer->feasible)
        return;
    mpq_t gap;
    mpq_init(gap);
    rational(gap, level);
    mpq_sub(gap, gap, answer->level);
    ck_assert_msg(is_zero(gap, error), "%s is not %s", spelled(answer->level), level);
    mpq_clear(gap);
}

/* Returns the effort of the whole ladder. */
static lp_effort expect(const transport *p, const char *level) {
    lp_effort effort = {0};
    for (arith_choice arith = ARITH_AUTO; arith <= ARITH_MPFR; arith++) {
        const double error = arith == ARITH_MPFR ? 1e-15 : 0;
        task t;
        task_begin(&t, NULL);
        lp_method method = {.arith = arith, .precision = 128};
        transport_answer answer;
        ck_assert_msg(transport_solve(&t, &answer, p, &method), "%s", t.error.message);
        check_level(&answer, level, error);
        check_prices(p, &answer, error);
        if (answer.feasible)
            check_flows(p, &answer, error);
        transport_answer_clear(&answer, p);
        if (arith == ARITH_AUTO)
            effort = method.effort;
    }
    return effort;
}

static const struct {
    uint32_t n;
    const char *base, *by_customer, *level;
} PROBLEMS[] = {
    {2, "0", "-1 3;3 -1", "3/4"},
    {3, "0", "-2 1 1;1 -1 0;1 0 -1", "1/3"}, /* a star, whose hub supplies both leaves */
    {3, "0", "-2 1 1;1 -2 1;1 1 -2", "1/3"}, /* every choice is a tie */
    {2, "0", "1 1;1 0", "1"},                /* no bottleneck */
    {2, "-1", "-1 1;1 -1", "1"},             /* a need that would begin just past 1 */
    {2, "0", "-1 0;1 -1", "0"},              /* a customer with no supplier */
    {1, "-3", "-45", "1/15"},                /* whose need begins at the level */
    {1, "-1/3", "-7/3", "1/7"},
    {2, "1/3", "-1 1/3;1/3 -1", "0"}, /* supply that only just covers the need */
    {3, "1", "-1 3 0;3/2 -1 0;3 0 -1", "0"},
    {2, "2", "-1 1;1 -1", "infeasible"},
    {1, "1", "0", "infeasible"},
    {1, "3", "2", "infeasible"}};

START_TEST(known_problems) {
    const uint32_t n = PROBLEMS[_i].n;
    instance x;
    begin(&x, n, PROBLEMS[_i].base);
    size_t count = 0;
    char **word = text_split(&count, PROBLEMS[_i].by_customer, " ;");
    ck_assert_uint_eq(count, (size_t)n * n);
    for (uint32_t k = 0; k < count; k++)
        put(&x, k % n, k / n, word[k]);
    mem_free_strings(word, count);
    ck_assert_str_eq(general_level(&x.problem), PROBLEMS[_i].level);
    ck_assert_uint_eq(expect(&x.problem, PROBLEMS[_i].level).precision, 0); /* doubles suffice */
    end(&x);
}
END_TEST

/* A small range of numbers makes most of these degenerate. */
START_TEST(random_problems_agree_with_the_general_simplex) {
    seed((uint64_t)_i);
    for (int round = 0; round < 50; round++) {
        const uint32_t n = (uint32_t)random_in(1, round % 5 ? 4 : MOST);
        const int range = round % 3 ? 3 : 40;
        const int density = random_in(1, 4);
        const int base = random_in(-2, 2);
        instance x;
        begin(&x, n, format("%d/%d", base, random_in(1, 3)));
        for (uint32_t k = 0; k < n * n; k++) {
            const int top = k % n == k / n ? random_in(-2 * range, 1) : random_in(1, range);
            if (k % n == k / n || random_in(1, 4) <= density)
                put(&x, k % n, k / n, format("%d/%d", top, random_in(1, 3)));
        }
        expect(&x.problem, general_level(&x.problem));
        end(&x);
    }
}
END_TEST

TESTS(transport) {
    ADD_EACH(known_problems, PROBLEMS);
    ADD_SEEDED(random_problems_agree_with_the_general_simplex, 10);
}
