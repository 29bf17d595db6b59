/* Finds the plan of a large transportation problem, by settling a market with ever finer steps.
 *
 * The odds are kept a little too high, so that some set ends up closed and short. Valued at its
 * prices, its lack says how far they must fall, which is Newton's method. Whatever stayed open can
 * do without that set at any lower odds, and is put aside with its flows. Once the step and the
 * excess of the odds are too small to matter, the flows show the forest. */
#include <math.h>

#include "lp/transport/market.h"

enum {
    /* Each step is 2^FALL times finer than the last, from 19% of a price down to rounding. */
    FALL = 2,
    GREATEST_SHIFT = PRICE_BITS - 2,
    LEAST_SHIFT = 4,
    /* From here on, a tree's own prices are nearer the truth than the market's. */
    TREE_SHIFT = PRICE_BITS - 11,
    NEAR = 4,               /* the odds are near enough for a step within so many excesses */
    LONGEST_CLIMB = 1000,   /* in excesses */
    SLIGHT_LACK = 256,      /* in supplies: a tree can often spread this much with no new arc */
    GAP_PARTS = 64,         /* rounding takes the rest of the gap */
    TIED_SWEEP_DIVISOR = 3, /* among ties, a lack that wanders leaves cycles to be cancelled */
    MOST_ROUNDS = 200,
    SLOW_ARCS = 1000000
};

/* As a share of the odds. A step costs the flows about its square. */
static const double LEAST_EXCESS = 0x1p-42;

/* The rounding in a flow, and in one that was worked out from a sum over a subtree. */
static const double FLOW_TOLERANCE = 0x1p-47, TREE_TOLERANCE = 0x1p-30;

typedef struct {
    market market;
    estimate guess;
    double ceiling; /* the odds at which nodes were last put aside */
    double boost;   /* of the excess, after rounds in which nothing closed */
    double gap;     /* by which the level may be missed */
    bool loose;     /* the flows are not the tree's, but within that gap */
    bool mending;   /* see settle_at */
    uint32_t shift;
    tree tree;
} descent;

/* Where all gains are equal, prices only count arcs, and the finest step is as good as any. */
static uint32_t first_shift(const market *m) {
    int64_t least = INT64_MAX, most = INT64_MIN;
    for (uint32_t a = 0; a < m->arcs; a++) {
        least = LESSER(least, m->ends[a].worth);
        most = GREATER(most, m->ends[a].worth);
    }
    const uint32_t spread = 64 - (uint32_t)__builtin_clzll(((uint64_t)most - (uint64_t)least) | 1);
    return GREATER(LEAST_SHIFT, LESSER(spread, GREATEST_SHIFT));
}

static double excess_at(uint32_t shift) {
    return fmax(ldexp(1, 2 * ((int32_t)shift - PRICE_BITS)), LEAST_EXCESS);
}

/* The excess is added to every need. But flows that a tree has just set at the finest step need
 * only mending, and then it is all asked of the anchor, so that it opens no new arcs. */
static settlement settle_at(descent *d, double guess, double excess) {
    market *m = &d->market;
    const double odds = d->mending ? guess : guess + excess;
    if (!(d->guess.scale > 0 && isfinite(odds)))
        return UNSETTLED;
    if (odds > d->ceiling) {
        m->working = m->nodes;
        d->ceiling = INFINITY;
    }
    m->sweep_divisor = d->shift == LEAST_SHIFT ? TIED_SWEEP_DIVISOR : 1;
    m->tolerance = d->mending ? TREE_TOLERANCE : FLOW_TOLERANCE;
    market_open(m, odds, d->shift);
    if (d->mending)
        m->node[d->guess.anchor].lack += 4 * TREE_TOLERANCE;
    d->mending = false;
    const bool may_stop = excess > 0 && d->shift > LEAST_SHIFT;
    const settlement outcome = market_settle(m, may_stop ? NEAR * excess : INFINITY);
    task_trace(m->t, "scaling: at a step of 2^%d, %u of %u nodes %s closed",
               (int32_t)d->shift - PRICE_BITS, m->closed, m->working,
               outcome == SETTLED ? "are" : "were so far");
    return outcome;
}

static bool fit_tree(descent *d, bool precise) {
    market *m = &d->market;
    if (precise && d->shift > LEAST_SHIFT) {
        market_anchor(m, d->guess.anchor);
        if (market_settle(m, INFINITY) != SETTLED)
            return false;
    }
    market_cancel_cycles(m, 0, m->working, NULL);
    tree_fit(&d->tree, m, d->guess.anchor);
    return d->tree.odds <= m->odds + LEAST_EXCESS * d->guess.scale;
}

/* The tree's prices bound the odds. Any flows that meet every need just below them are then good
 * enough, though sets may tie, or differ in price, by more than doubles can tell. */
static bool is_met_within_gap(descent *d) {
    const double odds = d->tree.odds;
    if (settle_at(d, odds - d->gap * (1 + odds) * (1 + odds) / GAP_PARTS, 0) != SETTLED)
        return false;
    d->loose = d->market.closed == 0;
    if (!d->loose)
        d->guess = estimate_settled(&d->market);
    return d->loose;
}

/* `precise` says that the excess is too small to hide anything that doubles could find. */
static bool finds_plan(descent *d, bool precise) {
    const tree *t = &d->tree;
    if (!fit_tree(d, precise))
        return false;
    if (t->alone)
        d->guess.odds = t->odds;
    d->mending = t->alone && !precise && d->shift == LEAST_SHIFT;
    if (t->has_bargain)
        return false;
    if (t->fits && t->alone)
        return true;
    const bool may_be_loose = d->gap > 0 && !(t->fits && d->shift == LEAST_SHIFT);
    return precise && (may_be_loose ? is_met_within_gap(d) : t->fits);
}

/* Nothing closed. What is spare says how much higher to go, if the prices are about right. */
static void climb(descent *d, double excess) {
    const double odds = d->market.odds;
    d->guess.odds =
        fmax(odds, fmin(estimate_settled(&d->market).odds, odds + LONGEST_CLIMB * excess));
    d->boost *= NEAR;
}

/* Returns how far the odds are to fall. */
static double put_aside_open(descent *d) {
    market *m = &d->market;
    d->guess = estimate_settled(m);
    d->boost = 1;
    if (m->closed < m->working)
        d->ceiling = m->odds;
    m->working = m->closed;
    return m->odds - d->guess.odds;
}

static bool descend(descent *d) {
    const market *m = &d->market;
    for (uint32_t round = 0; round < MOST_ROUNDS; round++) {
        const double excess = d->boost * excess_at(d->shift) * d->guess.scale;
        const settlement outcome = settle_at(d, d->guess.odds, excess);
        if (outcome == UNSETTLED)
            return false;
        if (outcome == FAR_TOO_HIGH) {
            d->guess = estimate_settled(&d->market);
            d->boost = 1;
            continue;
        }
        if (m->closed == 0) {
            climb(d, excess);
            continue;
        }
        const double fall = put_aside_open(d);
        const bool near = fall <= NEAR * excess;
        const bool slight = fall / d->guess.scale * m->working <= SLIGHT_LACK;
        if (d->shift <= TREE_SHIFT && (near || slight) &&
            finds_plan(d, near && excess_at(d->shift) <= LEAST_EXCESS))
            return true;
        if (near && d->shift == LEAST_SHIFT)
            return false;
        if (near)
            d->shift = GREATER(d->shift, LEAST_SHIFT + FALL) - FALL;
    }
    return false;
}

/* A plan has the suppliers first. */
static inline uint32_t plan_node(const market *m, uint32_t v) {
    return market_supplies(m, v) ? v - m->customers : v + m->customers;
}

static void write_plan(forest_plan *plan, descent *d) {
    market *m = &d->market;
    const tree *t = &d->tree;
    uint32_t *arc = mem_reserve(NULL, m->nodes, sizeof *arc);
    market_cancel_cycles(m, t->count == m->working && !d->loose ? m->working : 0, m->nodes, arc);
    plan->bottleneck = mem_reserve(plan->bottleneck, t->count, sizeof *plan->bottleneck);
    plan->bottleneck_size = t->count;
    for (uint32_t k = 0; k < t->count; k++) {
        const branch b = t->items[k];
        plan->bottleneck[k] = (forest_node){plan_node(m, b.node), b.arc, true};
        if (!d->loose)
            arc[b.node] = b.arc;
    }
    for (uint32_t v = 0; v < m->nodes; v++)
        plan->arc[plan_node(m, v)] = arc[v];
    mem_free(arc);
}

bool forest_search_scaling(task *t, forest_plan *plan, const transport *problem, double gap) {
    descent d = {.ceiling = INFINITY, .boost = 1, .gap = gap};
    bool found = market_init(&d.market, t, problem);
    if (found) {
        d.guess = estimate_first(&d.market);
        d.shift = first_shift(&d.market);
        if (d.shift > LEAST_SHIFT && problem->arcs >= SLOW_ARCS)
            task_note(t, "a weighted network of this size takes minutes, and longer if it is laid "
                         "out like a grid; without its weights it takes seconds");
        found = descend(&d);
    }
    if (found)
        write_plan(plan, &d);
    mem_free(d.tree.items);
    market_clear(&d.market);
    return found;
}
