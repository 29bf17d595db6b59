/* Newton's method on the odds. Valued at its prices, what a set lacks says how far they must fall,
 * and what it has to spare says how far they may rise. */
#include <math.h>

#include "lp/transport/market.h"

/* ---- Before any flow ---- */

static uint32_t leader_of(uint32_t *leader, uint32_t v) {
    while (leader[v] != v)
        v = leader[v] = leader[leader[v]];
    return v;
}

/* Makes `list` lead from each node towards one that stands for its connected part. */
static void find_parts(market *m) {
    for (uint32_t v = 0; v < m->nodes; v++)
        m->list[v] = v;
    for (uint32_t v = 0; v < m->customers; v++)
        for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++) {
            const uint32_t own = leader_of(m->list, v);
            const uint32_t other = leader_of(m->list, e->other);
            m->list[LESSER(own, other)] = GREATER(own, other);
        }
}

static double best_gain(const market *m, uint32_t v) {
    double best = 0;
    for (uint32_t a = m->node[v].first; a < m->node[v + 1].first; a++)
        best = GREATER(best, m->arc[a].gain);
    return best;
}

/* A plain sum over many nodes would be out by more than the least excess. */
static inline void accumulate(twofold *sum, double term) {
    *sum = twofold_add(*sum, (twofold){term, 0});
}

estimate estimate_first(market *m) {
    struct {
        twofold fixed, rate;
        double size;
    } *parts = mem_new(m->nodes, sizeof *parts);
    find_parts(m);
    for (uint32_t v = 0; v < m->nodes; v++) {
        const demand d = market_demand(m, v);
        if (!market_supplies(m, v) && d.rate <= 0)
            continue;
        const double gain = market_supplies(m, v) ? 0 : best_gain(m, v);
        const double price = gain > 0 ? 1 / gain : 1;
        const uint32_t part = leader_of(m->list, v);
        accumulate(&parts[part].fixed, price * d.fixed);
        parts[part].size += price * fabs(d.fixed);
        accumulate(&parts[part].rate, price * d.rate);
    }
    estimate worst = {INFINITY, 0, 0};
    for (uint32_t v = 0; v < m->nodes; v++) {
        const double rate = parts[v].rate.high;
        if (rate > 0 && -parts[v].fixed.high / rate < worst.odds)
            worst = (estimate){-parts[v].fixed.high / rate, parts[v].size / rate, 0};
    }
    mem_free(parts);
    return worst;
}

/* ---- Of a settled market ---- */

static uint32_t dearest_supplier(const market *m, const uint32_t *set, uint32_t count) {
    uint32_t best = set[0];
    for (const uint32_t *v = set; v < set + count; v++)
        if (market_supplies(m, *v) &&
            (!market_supplies(m, best) || m->node[*v].price > m->node[best].price))
            best = *v;
    return best;
}

static estimate judge(const market *m, const uint32_t *set, uint32_t count) {
    const uint32_t anchor = dearest_supplier(m, set, count);
    double lack = 0, fixed = 0, rate = 0;
    for (const uint32_t *v = set; v < set + count; v++) {
        const demand d = market_demand(m, *v);
        if (!market_supplies(m, *v) && demand_at(d, m->odds) <= 0)
            continue;
        const double value = exp2((double)(m->node[*v].price - m->node[anchor].price) / DOUBLING);
        lack += value * m->node[*v].lack;
        fixed += value * fabs(d.fixed);
        rate += value * d.rate;
    }
    return (estimate){rate > 0 ? m->odds - lack / rate : NAN, fixed / rate, anchor};
}

/* Of the first nodes in `list`, which are closed by themselves. */
static void keep_worst(estimate *worst, const market *m, uint32_t count) {
    bool lacking = false;
    for (uint32_t k = 0; k < count && !lacking; k++)
        lacking = market_lacks(m, m->list[k]);
    const estimate found = lacking ? judge(m, m->list, count) : *worst;
    if (found.odds < worst->odds || isnan(found.odds))
        *worst = found;
}

/* Lists the nodes of some layers that arcs join to one, apart from those that have the mark, and
 * gives it to them. Closed nodes have no other use for their distances. */
static uint32_t gather(market *m, uint32_t root, uint32_t least, uint32_t most, uint32_t mark) {
    uint32_t count = 1;
    m->list[0] = root;
    m->node[root].distance = mark;
    for (uint32_t k = 0; k < count && count < m->closed; k++) {
        const uint32_t v = m->list[k];
        market_fetch_listed(m, k, count);
        for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++) {
            const uint32_t layer = m->layer[e->other];
            if (layer >= least && layer <= most && m->node[e->other].distance != mark) {
                m->node[e->other].distance = mark;
                m->list[count++] = e->other;
            }
        }
    }
    return count;
}

/* Later layers' prices went on changing after this piece of a layer closed. It now catches up, so
 * that none of their customers finds a bargain in it. False if it draws on an earlier layer. */
static bool lift_piece(market *m, uint32_t count) {
    const uint32_t layer = m->layer[m->list[0]];
    int64_t lift = INT64_MIN;
    bool closed = true;
    for (const uint32_t *v = m->list; v < m->list + count && m->layers > 1; v++)
        for (const arc_end *e = market_begin(m, *v), *end = market_end(m, *v); e < end; e++)
            if (!market_supplies(m, *v))
                closed &= m->layer[e->other] == layer;
            else if (m->layer[e->other] > layer)
                lift = GREATER(lift, m->node[e->other].price + e->worth - m->node[*v].price);
    for (uint32_t k = 0; k < count && lift != INT64_MIN; k++)
        m->node[m->list[k]].price += lift - (INT64_C(1) << m->shift);
    return closed;
}

/* It tries each piece of a layer that is closed by itself, and each whole that pieces make. */
estimate estimate_settled(market *m) {
    enum { IN_PIECE = 1, IN_WHOLE };
    if (m->closed == 0)
        return judge(m, m->order, m->working);
    estimate worst = {INFINITY, 0, 0};
    for (uint32_t k = m->closed; k-- > 0;) {
        const uint32_t v = m->order[k];
        if (m->node[v].distance == IN_PIECE)
            continue;
        const uint32_t count = gather(m, v, m->layer[v], m->layer[v], IN_PIECE);
        if (lift_piece(m, count))
            keep_worst(&worst, m, count);
    }
    for (uint32_t k = 0; k < m->closed && m->layers > 1; k++)
        if (m->node[m->order[k]].distance != IN_WHOLE)
            keep_worst(&worst, m, gather(m, m->order[k], 1, m->layers, IN_WHOLE));
    return worst;
}

/* Prices can differ by hundreds of orders, and most of a settlement then goes on nodes whose value
 * is nothing beside the lack's. */
bool estimate_falls(const market *m, double far) {
    enum { NEGLIGIBLE_BITS = 60, OUTWEIGHS = 4 };
    if (m->closed)
        return m->odds - judge(m, m->order, m->closed).odds > far;
    const int64_t dearest = m->node[dearest_supplier(m, m->order, m->working)].price;
    double lack = 0, spare = 0, rate = 0;
    for (const uint32_t *v = m->order; v < m->order + m->working; v++) {
        const double bits = (double)(m->node[*v].price - dearest) / DOUBLING;
        const double value = bits < -NEGLIGIBLE_BITS ? 0 : exp2(bits);
        *(m->node[*v].lack > 0 ? &lack : &spare) += value * fabs(m->node[*v].lack);
        rate += value * market_demand(m, *v).rate;
    }
    return lack > OUTWEIGHS * spare && lack - spare > far * rate;
}
