/* The ladder alone, under an algorithm that works from a chosen precision up. */
#include "lp/simplex/ladder.h"
#include "support.h"

typedef struct {
    uint32_t needs; /* bits; rationals count as UINT32_MAX - 1 */
    uint32_t had;
    text_buffer visited;
} climber;

static bool propose(task *t, void *state, rung on, size_t *pivots) {
    (void)t;
    climber *c = state;
    c->had = on.kind == RUNG_EXACT ? UINT32_MAX - 1 : on.precision;
    text_printf(&c->visited, " %u", on.precision);
    ++*pivots;
    return true;
}

static bool confirm(task *t, void *state, rung on, size_t *pivots) {
    (void)t, (void)on, (void)pivots;
    const climber *c = state;
    return c->had >= c->needs;
}

static const struct {
    arith_choice arith;
    uint32_t needs;
    const char *visited;
    rtmx_code code;
    const char *message;
} CLIMBS[] = {
    {ARITH_AUTO, 53, " 53", RTMX_OK, ""},
    {ARITH_AUTO, 5000, " 53 4096 8192", RTMX_OK, ""},
    {ARITH_AUTO, 20000, " 53 4096 8192 16384 0", RTMX_OK, ""},
    {ARITH_AUTO, UINT32_MAX, " 53 4096 8192 16384 0", RTMX_INTERNAL, "the exact climber failed"},
    {ARITH_EXACT, 53, " 0", RTMX_OK, ""},
    {ARITH_MPFR, 53, " 4096", RTMX_OK, ""},
    {ARITH_MPFR, 5000, " 4096 8192", RTMX_BAD_INPUT,
     "4096 bits are too few for this problem; add some"},
    {ARITH_MPFR, UINT32_MAX, " 4096 8192 16384", RTMX_INTERNAL, "at every precision up to 16384"}};

START_TEST(the_rungs_come_in_order_and_advice_is_true) {
    task t;
    task_begin(&t, NULL);
    lp_method method = {
        .arith = CLIMBS[_i].arith, .precision = 4096, .advice.few_bits = "add some"};
    climber c = {.needs = CLIMBS[_i].needs};
    const bool ok = ladder_climb(&t, &method, &(ladder_algorithm){"climber", propose, confirm}, &c);
    ck_assert_int_eq(ok, CLIMBS[_i].code == RTMX_OK);
    ck_assert_int_eq(t.error.code, CLIMBS[_i].code);
    ck_assert_str_eq(keep(c.visited.data), CLIMBS[_i].visited);
    assert_contains(t.error.message, CLIMBS[_i].message);
}
END_TEST

TESTS(rungs) {
    ADD_EACH(the_rungs_come_in_order_and_advice_is_true, CLIMBS);
}
