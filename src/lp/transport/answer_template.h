/* The level, prices and flows that a forest stands for, worked out from the problem itself. */
#include <assert.h>

#include "base/limits.h"
#include "lp/simplex/ladder.h"
#include "lp/transport/forest.h"
#include "number/store.h"

enum {
    NODES_PER_TICK = 64, /* between looks at the clock and at the length of the numbers */
    /* An answer is worth a warning if it has so many digits in all, and so many in one number. */
    HUGE_ANSWER_DIGITS = 50000000,
    LONG_NUMBER_DIGITS = 100
};

typedef struct {
    task *t;
    const transport *problem;
    const forest_plan *plan;
    const lp_method *method;
    num *value; /* for each node: its price, and later its flow */
    num level, base;
    num unit;      /* flows are worked out times this, which keeps their denominators short */
    num tolerance; /* relative; 0 in rationals */
    num supply;    /* the bottleneck's at level 0, valued at its prices */
    num rate;      /* at which its surplus falls as the level rises */
    num factor, term;
    size_t most_digits; /* in a denominator, or 0 for any that the limit allows */
    bool may_round;     /* so that an answer past the limit is given up, and not refused */
    bool warned;
    bool too_long;
} reckoning;

/* a < b by more than rounding explains, where `size` is the scale of both. */
static bool clearly_less(reckoning *r, const num *a, const num *b, const num *size) {
    if (NUM_EXACT)
        return num_less(a, b);
    num_abs(&r->term, size);
    num_mul(&r->term, &r->term, &r->tolerance);
    num_add(&r->term, &r->term, a);
    return num_less(&r->term, b);
}

/* Sets a difference of terms of this size to 0, if its sign may be rounding's. */
static void drop_rounding(reckoning *r, num *difference, const num *size) {
    if (NUM_EXACT)
        return;
    num_mul(&r->term, size, &r->tolerance);
    num_abs(&r->term, &r->term);
    num_abs(&r->factor, difference);
    if (num_less(&r->factor, &r->term))
        num_zero(difference);
}

static inline void fetch_digits(const num *x) {
#if NUM_EXACT
    __builtin_prefetch(mpq_numref(x)->_mp_d);
    __builtin_prefetch(mpq_denref(x)->_mp_d);
#else
    (void)x;
#endif
}

/* Each stage finds where the next has to look: an arc, the numbers at its ends, their digits. */
static inline void fetch_nodes(const reckoning *r, const forest_node *at, const forest_node *last) {
    const forest_node far = at[LESSER(last - at, 3 * FETCHED_AHEAD)];
    const forest_node middle = at[LESSER(last - at, 2 * FETCHED_AHEAD)];
    const forest_node near = at[LESSER(last - at, FETCHED_AHEAD)];
    const transport *problem = r->problem;
    __builtin_prefetch(&r->value[far.node]);
    if (far.arc != NO_ARC)
        __builtin_prefetch(&problem->arc[far.arc]);
    fetch_digits(&r->value[middle.node]);
    if (middle.arc != NO_ARC)
        __builtin_prefetch(&r->value[transport_across(problem, middle.node, middle.arc)]);
    if (near.arc != NO_ARC)
        fetch_digits(&r->value[transport_across(problem, near.node, near.arc)]);
}

/* ---- The length of the answer ---- */

#if NUM_EXACT
static inline uint64_t digits_below(const num *x) {
    return mpz_sizeinbase(mpq_denref(x), 10);
}

static bool is_short_enough(reckoning *r, const num *x) {
    r->too_long |= r->most_digits && digits_below(x) > r->most_digits;
    return !r->too_long;
}

/* Prices are checked over one denominator, so that is what must be short. */
static bool prices_are_short_enough(reckoning *r) {
    mpq_set_ui(&r->term, 1, 1);
    bool is_short = true;
    for (size_t k = 0; r->most_digits && is_short && k < r->plan->bottleneck_size; k++) {
        number_widen(mpq_denref(&r->term), &r->value[r->plan->bottleneck[k].node]);
        is_short = is_short_enough(r, &r->term);
    }
    return is_short;
}

/* Every node's numbers are about as long as the level, which may grow with each gain of the
 * bottleneck. So its first few sums already show an answer that is going to be huge. */
static bool is_within_limit(reckoning *r) {
    const uint64_t each = digits_below(&r->rate) + digits_below(&r->level);
    const uint64_t digits = each * 2 * r->problem->n;
    const char *advice = r->method->advice.long_answer;
    if (!is_short_enough(r, &r->rate))
        return false;
    r->too_long = digits > LIMIT_ANSWER_DIGITS;
    if (r->too_long && r->may_round)
        return false;
    if (r->too_long) {
        char reason[80];
        snprintf(reason, sizeof reason, "the exact answer would be past the limit of %d digits",
                 LIMIT_ANSWER_DIGITS);
        return ladder_refuse(r->t, reason, advice);
    }
    if (digits > HUGE_ANSWER_DIGITS && each > LONG_NUMBER_DIGITS && advice && !r->warned) {
        task_note(r->t, "the exact answer will have over %d million digits, and take a while; %s",
                  HUGE_ANSWER_DIGITS / 1000000, advice);
        r->warned = true;
    }
    return task_tick(r->t, -1);
}
#else
static bool is_short_enough(reckoning *r, const num *x) {
    (void)r;
    (void)x;
    return true;
}

static bool prices_are_short_enough(reckoning *r) {
    (void)r;
    return true;
}

static bool is_within_limit(reckoning *r) {
    return task_tick(r->t, -1);
}
#endif

/* ---- Prices ---- */

static void price_node(reckoning *r, forest_node b) {
    num *price = &r->value[b.node];
    if (b.arc == NO_ARC) {
        num_set_d(price, 1);
        return;
    }
    const num *above = &r->value[transport_across(r->problem, b.node, b.arc)];
    assert(num_sign(above) > 0); /* parents come first */
    num_set_q(&r->factor, r->problem->arc[b.arc].gain);
    if (b.node < r->problem->n)
        num_mul(price, above, &r->factor);
    else
        num_div(price, above, &r->factor);
}

/* Until the level is known, its place holds the bottleneck's surplus at level 0. */
static void add_to_sums(reckoning *r, uint32_t v) {
    if (v < r->problem->n) {
        num_add(&r->level, &r->level, &r->value[v]);
        num_add(&r->rate, &r->rate, &r->value[v]);
        if (!NUM_EXACT)
            num_add(&r->supply, &r->supply, &r->value[v]);
    } else {
        num_set_q(&r->factor, r->problem->slope[v - r->problem->n]);
        if (!num_is_zero(&r->base))
            num_submul(&r->level, &r->value[v], &r->base);
        num_submul(&r->rate, &r->value[v], &r->factor);
    }
}

static bool price_bottleneck(reckoning *r) {
    const forest_node *nodes = r->plan->bottleneck;
    const size_t size = r->plan->bottleneck_size;
    for (size_t k = 0; k < size; k++) {
        fetch_nodes(r, nodes + k, nodes + size - 1);
        price_node(r, nodes[k]);
        if (nodes[k].counted)
            add_to_sums(r, nodes[k].node);
        if ((k % NODES_PER_TICK == 0 || k + 1 == size) && !is_within_limit(r))
            return false;
    }
    for (size_t k = 0; k < size; k++)
        if (!nodes[k].counted)
            num_zero(&r->value[nodes[k].node]);
    return true;
}

/* The suppliers' prices, for reading in no order. Rationals that are equal share one copy, which
 * then stays in the cache. */
static const num **list_prices(const reckoning *r, number_store *copies) {
    const num **prices = mem_new(r->problem->n, sizeof(const num *));
    for (size_t j = 0; j < r->problem->n; j++) {
#if NUM_EXACT
        prices[j] = number_is_short(&r->value[j]) ? store_keep(copies, &r->value[j]) : &r->value[j];
#else
        (void)copies;
        prices[j] = &r->value[j];
#endif
    }
    return prices;
}

/* No arc delivers more value than its supplier's price. */
static bool is_dual_feasible(reckoning *r) {
    const transport *problem = r->problem;
    const transport_arc *end = problem->arc + problem->arcs;
    number_store copies = {0};
    const num **prices = list_prices(r, &copies);
    bool feasible = true;
    for (const transport_arc *a = problem->arc; a < end && feasible; a++) {
        const num *customer = &r->value[problem->n + a->customer];
        if (num_is_zero(customer))
            continue;
        __builtin_prefetch(&prices[a[LESSER(end - 1 - a, 4 * FETCHED_AHEAD)].supplier]);
        if (a == problem->arc || a->customer != a[-1].customer || a->gain != a[-1].gain) {
            num_set_q(&r->factor, a->gain);
            num_mul(&r->factor, &r->factor, customer);
        }
        feasible = !clearly_less(r, prices[a->supplier], &r->factor, &r->factor);
    }
    mem_free(prices);
    store_clear(&copies);
    return feasible;
}

/* The level at which the bottleneck's supply just covers its need; negative if there is none. */
static bool reckon_level(reckoning *r) {
    num *surplus = &r->level;
    if (r->plan->bottleneck_size == 0) {
        num_set_d(&r->level, 1);
        return true;
    }
    drop_rounding(r, surplus, &r->supply); /* a level of exactly 0 is feasible */
    if (num_sign(surplus) < 0)
        return true;
    if (num_sign(&r->rate) <= 0 || num_less(&r->rate, surplus))
        return false;
    num_div(&r->level, surplus, &r->rate);
    return true;
}

/* ---- Flows ---- */

static void set_supplies_and_needs(reckoning *r) {
    const transport *problem = r->problem;
    num_set_d(&r->unit, 1);
#if NUM_EXACT
    mpq_set_z(&r->unit, mpq_denref(&r->level));
#endif
    num_mul(&r->level, &r->level, &r->unit);
    num_mul(&r->base, &r->base, &r->unit);
    num_sub(&r->supply, &r->unit, &r->level);
    for (size_t i = 0; i < problem->n; i++) {
        num *need = &r->value[problem->n + i];
        num_set(&r->value[i], &r->supply);
        num_set_q(&r->factor, problem->slope[i]);
        num_set(need, &r->base);
        num_submul(need, &r->factor, &r->level);
        drop_rounding(r, need, &r->base);
    }
}

/* A supplier passes up what it has left. False if it has given more than it had. Supplies are at
 * most 1, so for flows the tolerance is also an absolute one. */
static bool pass_up_supply(reckoning *r, uint32_t v, uint32_t arc) {
    num *flow = &r->value[v];
    num_neg(&r->term, &r->tolerance);
    if (num_less(flow, &r->term))
        return false;
    if (!num_less(&r->tolerance, flow))
        num_zero(flow);
    if (arc != NO_ARC) {
        num_set_q(&r->factor, r->problem->arc[arc].gain);
        num_submul(&r->value[transport_across(r->problem, v, arc)], flow, &r->factor);
    }
    return true;
}

/* A customer asks its parent for what it still needs. False if it has a need and no parent. */
static bool pass_up_need(reckoning *r, uint32_t v, uint32_t arc) {
    num *flow = &r->value[v];
    if (arc != NO_ARC) {
        num_set_q(&r->factor, r->problem->arc[arc].gain);
        num_div(flow, flow, &r->factor);
    }
    if (!num_less(&r->tolerance, flow))
        num_zero(flow);
    if (arc == NO_ARC)
        return num_is_zero(flow);
    num *above = &r->value[transport_across(r->problem, v, arc)];
    num_sub(above, above, flow);
    return true;
}

static bool reckon_flows(reckoning *r) {
    const size_t nodes = 2 * r->problem->n;
    set_supplies_and_needs(r);
    forest_node *order = forest_order_upwards(r->problem, r->plan->arc);
    bool met = true;
    for (size_t k = 0; k < nodes && met; k++) {
        const uint32_t v = order[k].node;
        fetch_nodes(r, order + k, order + nodes - 1);
        met = v < r->problem->n ? pass_up_supply(r, v, order[k].arc)
                                : pass_up_need(r, v, order[k].arc);
        if (NUM_EXACT && !num_is_zero(&r->value[v]))
            num_div(&r->value[v], &r->value[v], &r->unit);
        met = met && is_short_enough(r, &r->value[v]) &&
              (k % NODES_PER_TICK || task_tick(r->t, (double)k / (double)nodes));
    }
    mem_free(order);
    return met;
}

/* ---- The whole answer ---- */

static void take_values(mpq_t *out, const reckoning *r) {
    for (size_t v = 0; v < 2 * r->problem->n; v++)
#if NUM_EXACT
        mpq_swap(out[v], &r->value[v]);
#else
        num_get_q(out[v], &r->value[v]);
#endif
}

static bool reckon(reckoning *r, transport_answer *answer) {
    if (!price_bottleneck(r) || !prices_are_short_enough(r) || !is_dual_feasible(r) ||
        !reckon_level(r))
        return false;
    take_values(answer->price, r);
    num_get_q(answer->level, &r->level);
    answer->feasible = num_sign(&r->level) >= 0;
    if (!answer->feasible)
        return true;
    if (!reckon_flows(r))
        return false;
    take_values(answer->flow, r);
    return true;
}

static bool forest_answer(task *t, transport_answer *answer, const forest_plan *plan,
                          const transport *problem, const lp_method *method, num_setting setting,
                          size_t most_digits, bool may_round) {
    const size_t nodes = 2 * problem->n;
    reckoning r = {.t = t,
                   .problem = problem,
                   .plan = plan,
                   .method = method,
                   .most_digits = most_digits,
                   .may_round = may_round,
                   .value = nums_new(nodes, setting)};
    num *scalars[] = {&r.level,  &r.base, &r.unit,   &r.tolerance,
                      &r.supply, &r.rate, &r.factor, &r.term};
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_init(scalars[k], setting);
    num_set_q(&r.base, problem->base);
    num_set_tolerance(&r.tolerance, setting, FOREST_ANSWER_PERCENT);
    const bool optimal = reckon(&r, answer);
    answer->too_long = r.too_long;
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_clear(scalars[k]);
    nums_free(r.value, nodes);
    return optimal;
}
