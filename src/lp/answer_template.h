/* The level, prices and flows that a forest stands for, worked out from the problem itself. */
#include "base/limits.h"
#include "lp/transport.h"

typedef struct {
    task *t;
    const transport *problem;
    const forest_plan *plan;
    num *value; /* for each node */
    num level, base, slack, gain, term;
} reckoning;

/* a < b by more than rounding explains, where `size` is the scale of both. */
static bool clearly_less(reckoning *r, const num *a, const num *b, const num *size) {
    if (NUM_EXACT)
        return num_less(a, b);
    num_abs(&r->term, size);
    num_mul(&r->term, &r->term, &r->slack);
    num_add(&r->term, &r->term, a);
    return num_less(&r->term, b);
}

/* Prices the bottleneck, and checks that no arc into it is a bargain. */
static bool reckon_prices(reckoning *r) {
    const transport *problem = r->problem;
    const bottleneck_node *nodes = r->plan->bottleneck;
    for (size_t k = 0; k < r->plan->bottleneck_size; k++) {
        num *price = &r->value[nodes[k].node];
        if (k == 0) {
            num_set_d(price, 1);
            continue;
        }
        num_set_q(&r->gain, problem->arc[nodes[k].arc].gain);
        (nodes[k].node < problem->n ? num_mul : num_div)(
            price, &r->value[transport_across(problem, nodes[k].node, nodes[k].arc)], &r->gain);
    }
    for (size_t k = 0; k < r->plan->bottleneck_size; k++)
        if (!nodes[k].counted)
            num_zero(&r->value[nodes[k].node]);
    for (size_t a = 0; a < problem->arcs; a++) {
        const num *customer = &r->value[problem->n + problem->arc[a].customer];
        if (num_is_zero(customer))
            continue;
        num_set_q(&r->gain, problem->arc[a].gain);
        num_mul(&r->gain, &r->gain, customer);
        if (clearly_less(r, &r->value[problem->arc[a].supplier], &r->gain, &r->gain))
            return false;
    }
    return true;
}

/* Each number of the bottleneck is about as long as the level, which may grow with each weight. */
static bool is_within_limit(reckoning *r) {
#if NUM_EXACT
    const uint64_t digits =
        mpz_sizeinbase(mpq_denref(&r->term), 10) + mpz_sizeinbase(mpq_denref(&r->level), 10);
    if (digits * r->plan->bottleneck_size > LIMIT_ANSWER_DIGITS)
        return task_refuse(r->t,
                           "the exact answer would be past the limit of %d digits, since many long "
                           "weights meet in "
                           "it; round the weights to two or three digits, or use --arith mpfr",
                           LIMIT_ANSWER_DIGITS);
#endif
    return task_tick(r->t, -1);
}

/* The level at which the bottleneck's supply just covers its need; negative if there is none. */
static bool reckon_level(reckoning *r) {
    const transport *problem = r->problem;
    num_set_d(&r->level, !r->plan->bottleneck_size);
    num_set(&r->term, &r->level);
    for (size_t k = 0; k < r->plan->bottleneck_size; k++) {
        const uint32_t v = r->plan->bottleneck[k].node;
        if (k % 64 == 0 && !is_within_limit(r))
            return false;
        if (v < problem->n) {
            num_add(&r->level, &r->level, &r->value[v]);
            num_add(&r->term, &r->term, &r->value[v]);
        } else {
            num_set_q(&r->gain, problem->slope[v - problem->n]);
            num_submul(&r->level, &r->value[v], &r->base);
            num_submul(&r->term, &r->value[v], &r->gain);
        }
    }
    if (num_sign(&r->level) < 0)
        return true;
    if (num_sign(&r->term) <= 0 || num_less(&r->term, &r->level))
        return false;
    num_div(&r->level, &r->level, &r->term);
    return true;
}

/* Children before their parents. */
static uint32_t *order_upwards(const transport *problem, const uint32_t *arc) {
    const uint32_t nodes = 2 * (uint32_t)problem->n;
    uint32_t *order = mem_new(nodes, sizeof *order);
    uint32_t *children = mem_new(nodes, sizeof *children);
    size_t count = 0;
    for (uint32_t v = 0; v < nodes; v++)
        if (arc[v] != NO_ARC)
            children[transport_across(problem, v, arc[v])]++;
    for (uint32_t v = 0; v < nodes; v++)
        if (children[v] == 0)
            order[count++] = v;
    for (size_t k = 0; k < count; k++) {
        if (arc[order[k]] == NO_ARC)
            continue;
        const uint32_t parent = transport_across(problem, order[k], arc[order[k]]);
        if (--children[parent] == 0)
            order[count++] = parent;
    }
    mem_free(children);
    return order;
}

/* Each supplier passes up what it has left, and each customer asks for what it still needs. */
static bool reckon_flows(reckoning *r) {
    const transport *problem = r->problem;
    const uint32_t *arc = r->plan->arc;
    for (size_t i = 0; i < problem->n; i++) {
        num_set_d(&r->value[i], 1);
        num_sub(&r->value[i], &r->value[i], &r->level);
        num_set_q(&r->gain, problem->slope[i]);
        num_set(&r->value[problem->n + i], &r->base);
        num_submul(&r->value[problem->n + i], &r->gain, &r->level);
    }
    uint32_t *order = order_upwards(problem, arc);
    bool met = true;
    for (size_t k = 0; k < 2 * problem->n && met; k++) {
        if (k % 64 == 0 && !task_tick(r->t, (double)k / (double)(2 * problem->n)))
            break;
        const uint32_t v = order[k];
        num *flow = &r->value[v];
        if (v >= problem->n && arc[v] != NO_ARC) {
            num_set_q(&r->gain, problem->arc[arc[v]].gain);
            num_div(flow, flow, &r->gain);
        }
        num_neg(&r->term, &r->slack);
        met = v < problem->n ? !num_less(flow, &r->term)
                             : arc[v] != NO_ARC || !num_less(&r->slack, flow);
        if (!num_less(&r->slack, flow))
            num_zero(flow);
        if (arc[v] == NO_ARC)
            continue;
        num *above = &r->value[transport_across(problem, v, arc[v])];
        if (v < problem->n) {
            num_set_q(&r->gain, problem->arc[arc[v]].gain);
            num_submul(above, flow, &r->gain);
        } else {
            num_sub(above, above, flow);
        }
    }
    mem_free(order);
    return met && task_ok(r->t);
}

static bool forest_answer(task *t, transport_answer *answer, const forest_plan *plan,
                          const transport *problem, num_setting setting) {
    const size_t nodes = 2 * problem->n;
    reckoning r = {.t = t, .problem = problem, .plan = plan, .value = nums_new(nodes, setting)};
    num *scalars[] = {&r.level, &r.base, &r.slack, &r.gain, &r.term};
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_init(scalars[k], setting);
    num_set_q(&r.base, problem->base);
    num_set_d(&r.slack, !NUM_EXACT);
    num_shift(&r.slack, &r.slack, -(int32_t)(setting / 2));
    bool right = reckon_prices(&r) && reckon_level(&r);
    for (size_t v = 0; right && v < nodes; v++)
        num_get_q(answer->price[v], &r.value[v]);
    num_get_q(answer->level, &r.level);
    answer->feasible = num_sign(&r.level) >= 0;
    right = right && (!answer->feasible || reckon_flows(&r));
    for (size_t v = 0; right && answer->feasible && v < nodes; v++)
        num_get_q(answer->flow[v], &r.value[v]);
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_clear(scalars[k]);
    nums_free(r.value, nodes);
    return right;
}
