/* A closed set as a tree, which fixes its prices, its odds and its flows by itself. */
#include <math.h>

#include "lp/transport/market.h"

/* Each gain's logarithm is a little out, and so is each sum over a subtree. */
enum { FORGIVEN_SLACK = 1 << 8 };
static const double FORGIVEN_FLOW = 0x1p-44;

/* The nodes of the tree are those in this layer. */
static const uint32_t IN_TREE = UINT32_MAX;

static inline void add_branch(tree *t, market *m, branch b) {
    if (b.parent != NO_NODE) {
        const int64_t worth = m->ends[b.arc].worth;
        m->node[b.node].price =
            m->node[b.parent].price + (market_supplies(m, b.node) ? worth : -worth);
    }
    m->layer[b.node] = IN_TREE;
    t->items[t->count++] = b;
}

/* Takes in everything that flows join to a node. */
static void take_in(tree *t, market *m, branch start) {
    add_branch(t, m, start);
    for (uint32_t k = t->count - 1; k < t->count; k++) {
        const uint32_t v = t->items[k].node;
        __builtin_prefetch(&m->node[t->items[LESSER(k + 3 * FETCHED_AHEAD, t->count - 1)].node]);
        market_fetch_ends(m, t->items[LESSER(k + FETCHED_AHEAD, t->count - 1)].node);
        for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++)
            if (e->carries && m->layer[e->other] != IN_TREE)
                add_branch(t, m, (branch){e->other, v, market_arc(m, e)});
    }
}

/* A customer's other suppliers wait, by their slack in fine steps. */
static void offer_rest(market *m, uint32_t v) {
    const uint32_t shift = GREATER(m->shift, 8) - 8;
    for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++) {
        if (m->layer[e->other] == IN_TREE)
            continue;
        const int64_t slack = m->node[e->other].price - e->worth - m->node[v].price;
        const int64_t steps = slack / (INT64_C(1) << shift) + INT32_MAX;
        const int64_t distance = LESSER(GREATER(steps, m->queue.last), UINT32_MAX);
        queue_put(&m->queue, (queued){(uint32_t)distance, (uint32_t)(e - m->ends)});
    }
}

static void grow(tree *t, market *m, uint32_t root) {
    for (uint32_t v = 0; v < m->nodes; v++)
        m->layer[v] = 0;
    t->items = mem_reserve(t->items, m->nodes, sizeof *t->items);
    t->count = 0;
    queue_empty(&m->queue);
    take_in(t, m, (branch){root, NO_NODE, NO_ARC});
    for (uint32_t k = 0; k < t->count && t->count < m->working;) {
        for (; k < t->count; k++)
            if (!market_supplies(m, t->items[k].node))
                offer_rest(m, t->items[k].node);
        for (queued next; k == t->count && queue_take(&m->queue, &next);) {
            const uint32_t arc = next.subject;
            if (m->layer[m->ends[arc].other] != IN_TREE)
                take_in(t, m, (branch){m->ends[arc].other, market_customer(m, arc), arc});
        }
    }
}

static void compare_with_rest(tree *t, const market *m) {
    t->has_bargain = false;
    t->alone = true;
    for (uint32_t v = 0; v < m->nodes; v++) {
        if (m->layer[v] != IN_TREE)
            t->alone &= !market_lacks(m, v);
        else if (!market_supplies(m, v) && !t->has_bargain)
            for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++)
                t->has_bargain |=
                    m->node[e->other].price - e->worth - m->node[v].price < -FORGIVEN_SLACK;
    }
}

/* For what a node's subtree needs, so much is asked of its parent. */
static inline double passed_up(const market *m, const branch *b, double amount) {
    const double gain = m->arc[b->arc].gain;
    return market_supplies(m, b->node) ? amount * gain : amount / gain;
}

static inline void fetch_branch(const tree *t, const market *m, const demand *sums, uint32_t k) {
    const branch *b = &t->items[k > 3 * FETCHED_AHEAD ? k - 3 * FETCHED_AHEAD : 1];
    __builtin_prefetch(&m->arc[b->arc]);
    __builtin_prefetch(&sums[b->node]);
    __builtin_prefetch(&sums[b->parent]);
}

/* Leaves the demand of each node's whole subtree, in that node's units. */
static double find_odds(const tree *t, const market *m, demand *sums) {
    for (uint32_t v = 0; v < m->nodes; v++)
        sums[v] = market_demand(m, v);
    for (uint32_t k = t->count - 1; k > 0; k--) {
        const branch *b = &t->items[k];
        fetch_branch(t, m, sums, k);
        sums[b->parent].fixed += passed_up(m, b, sums[b->node].fixed);
        sums[b->parent].rate += passed_up(m, b, sums[b->node].rate);
    }
    return -sums[t->items->node].fixed / sums[t->items->node].rate;
}

/* Where a flow would run backwards, the subtree keeps what it has too much or too little, and that
 * is taken out of the sums above it. */
static void set_flows(tree *t, market *m, const demand *sums) {
    double *kept = mem_new(m->nodes, sizeof *kept);
    for (uint32_t k = t->count - 1; k > 0; k--) {
        const branch *b = &t->items[k];
        fetch_branch(t, m, sums, k);
        const double rounding = fabs(sums[b->node].fixed) * FORGIVEN_FLOW;
        const double whole = demand_at(sums[b->node], t->odds);
        const double lack = t->fits ? whole : whole - kept[b->node];
        const bool supplies = market_supplies(m, b->node);
        const double moved = supplies ? -lack : lack;
        const double flow = supplies ? moved : passed_up(m, b, lack);
        market_set_flow(m, b->arc, moved > rounding ? flow : 0);
        t->fits &= moved >= -rounding;
        if (!t->fits)
            kept[b->parent] += passed_up(m, b, moved < -rounding ? whole : kept[b->node]);
    }
    mem_free(kept);
}

void tree_fit(tree *t, market *m, uint32_t root) {
    grow(t, m, root);
    compare_with_rest(t, m);
    demand *sums = mem_reserve(NULL, m->nodes, sizeof *sums);
    t->odds = find_odds(t, m, sums);
    t->fits = isfinite(t->odds);
    if (t->fits)
        set_flows(t, m, sums);
    mem_free(sums);
}
