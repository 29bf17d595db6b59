/* Passes lacks on towards suppliers with something to spare, by pushing and relabelling (Goldberg
 * and Tarjan; with gains, Tseng and Bertsekas).
 *
 * A customer may push along an arc of negative slack, and a supplier along one of positive slack
 * that carries flow. A node that cannot raises its price until it can. From time to time a survey
 * raises all prices at once, by each node's distance from something to spare. It also finds the
 * closed nodes, and puts the rest in order, so that one sweep gathers lacks from far to near. */
#include <math.h>
#include <string.h>

#include "lp/transport/market.h"

/* Distances are in steps, and start at 1. */
static const uint32_t FAR = UINT32_MAX, VERY_FAR = UINT32_MAX - 1;

enum {
    NODE_EFFORT = 4,      /* for visiting a node, beyond its arcs */
    SURVEYS_PER_LOOK = 4, /* at whether the odds are far too high */
    PATIENCE = 16,        /* with single lacks, in surveys */
    MOST_SURVEYS = 1500   /* at one step and one level */
};

static inline void add_lack(market *m, uint32_t v, double lack) {
    trader *node = &m->node[v];
    node->lack += lack;
    m->waiting[node->rank / 64] |= (uint64_t)(node->lack > 0) << node->rank % 64;
}

/* ---- One node ---- */

/* Up to a flow of `most` in all. */
static inline void buy(market *m, trader *self, const arc_end *e, double most) {
    const uint32_t arc = (uint32_t)(e - m->ends);
    const arc_flow c = m->arc[arc];
    const double wanted = self->lack / c.gain;
    const double flow = LESSER(wanted, most - c.flow);
    if (flow <= 0 && wanted > 0)
        return;
    self->lack = flow < wanted ? self->lack - flow * c.gain : 0;
    market_set_flow(m, arc, c.flow + flow);
    add_lack(m, e->other, flow);
}

/* The open supplier with the least price for what it delivers, or NULL. */
static inline const arc_end *best_offer(const market *m, uint32_t v, int64_t *price) {
    const arc_end *best = NULL;
    *price = INT64_MAX;
    for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++) {
        const trader *supplier = &m->node[e->other];
        const int64_t asked = supplier->distance ? supplier->price - e->worth : INT64_MAX;
        best = asked < *price ? e : best;
        *price = LESSER(*price, asked);
    }
    return best;
}

/* It takes no more from a supplier than one can give, until it has tried them all. */
static void serve_customer(market *m, uint32_t v) {
    trader *self = &m->node[v];
    for (;;) {
        for (const uint32_t end = self[1].first; self->current < end; self->current++) {
            const arc_end *e = &m->ends[self->current];
            const trader *supplier = &m->node[e->other];
            if (supplier->price - e->worth < self->price && supplier->distance) {
                buy(m, self, e, 1);
                if (self->lack <= 0)
                    return;
            }
        }
        int64_t price = 0;
        const arc_end *best = best_offer(m, v, &price);
        m->effort += self[1].first - self->first;
        if (!best)
            return;
        self->current = (uint32_t)(best - m->ends);
        if (price < self->price) {
            buy(m, self, best, INFINITY);
            return;
        }
        self->price = price + (INT64_C(1) << m->shift);
    }
}

static inline void take_back(market *m, trader *self, const arc_end *e) {
    const arc_flow c = m->arc[e->twin];
    const double flow = c.flow - self->lack > m->tolerance ? self->lack : c.flow;
    self->lack -= flow;
    market_set_flow(m, e->twin, c.flow - flow);
    add_lack(m, e->other, flow * c.gain);
}

static void serve_supplier(market *m, uint32_t v) {
    trader *self = &m->node[v];
    for (;;) {
        for (const uint32_t end = self[1].first; self->current < end; self->current++) {
            const arc_end *e = &m->ends[self->current];
            if (e->carries && m->node[e->other].price + e->worth < self->price) {
                take_back(m, self, e);
                if (self->lack <= m->tolerance)
                    return;
            }
        }
        int64_t least = INT64_MAX;
        for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++)
            if (e->carries)
                least = LESSER(least, m->node[e->other].price + e->worth);
        m->effort += self[1].first - self->first;
        self->current = self->first;
        if (least == INT64_MAX) { /* it serves nobody, so its lack was rounding */
            self->lack = -1;
            return;
        }
        self->price = least + (INT64_C(1) << m->shift);
    }
}

static inline uint32_t waiting_node(const market *m, uint32_t word, uint64_t bits) {
    return m->order[64 * word + (uint32_t)__builtin_ctzll(bits)];
}

/* Nodes are met in no order of memory, so they are fetched ahead, and then their ends. */
static inline void fetch_waiting(const market *m, uint32_t word) {
    for (uint64_t bits = m->waiting[word + 1]; bits; bits &= bits - 1)
        __builtin_prefetch(&m->node[waiting_node(m, word + 1, bits)]);
    for (uint64_t bits = m->waiting[word]; bits; bits &= bits - 1)
        market_fetch_ends(m, waiting_node(m, word, bits));
}

/* From the farthest node to the nearest. False if none lacked anything. */
static bool sweep(market *m) {
    const uint64_t before = m->effort;
    for (uint32_t word = m->closed / 64; word <= (m->working - 1) / 64; word++) {
        if (!m->waiting[word])
            continue;
        fetch_waiting(m, word);
        for (uint64_t ahead = UINT64_MAX; m->waiting[word] & ahead;) {
            const uint32_t bit = (uint32_t)__builtin_ctzll(m->waiting[word] & ahead);
            const uint32_t v = m->order[64 * word + bit];
            ahead = UINT64_MAX << bit << 1;
            m->waiting[word] &= ~(UINT64_C(1) << bit);
            if (!market_lacks(m, v))
                continue;
            m->effort += NODE_EFFORT;
            if (market_supplies(m, v))
                serve_supplier(m, v);
            else
                serve_customer(m, v);
        }
    }
    const bool served = m->effort > before;
    m->effort += (m->working - m->closed) / 256;
    return served;
}

/* ---- The survey ---- */

static inline void reach(market *m, uint32_t v, uint32_t from, int64_t slack) {
    const uint64_t steps = slack < 0 ? 0 : ((uint64_t)slack >> m->shift) + 1;
    const uint32_t distance = (uint32_t)LESSER(from + steps, VERY_FAR);
    if (distance < m->node[v].distance) {
        m->node[v].distance = distance;
        queue_put(&m->queue, (queued){distance, v});
    }
}

/* Reaches those who could pass a lack to this node. */
static void look_from(market *m, uint32_t v) {
    const uint32_t from = m->node[v].distance;
    const int64_t price = m->node[v].price;
    const arc_end *const end = market_end(m, v);
    if (market_supplies(m, v)) {
        for (const arc_end *e = market_begin(m, v); e < end; e++)
            reach(m, e->other, from, price - e->worth - m->node[e->other].price);
    } else {
        for (const arc_end *e = market_begin(m, v); e < end; e++)
            if (e->carries)
                reach(m, e->other, from, price + e->worth - m->node[e->other].price);
    }
    m->effort += (uint64_t)(end - market_begin(m, v)) + NODE_EFFORT;
}

/* Lists nodes by their distance, until it has met all that lack something. Returns how many it
 * listed, and sets *unmet to how many of those it could not meet. */
static uint32_t measure(market *m, uint32_t *unmet) {
    uint32_t lacking = 0;
    queue_empty(&m->queue);
    for (uint32_t k = m->closed; k < m->working; k++) {
        const uint32_t v = m->order[k];
        lacking += market_lacks(m, v);
        if (m->node[v].lack < -m->tolerance)
            reach(m, v, 1, -1);
    }
    uint32_t count = 0;
    for (queued next; lacking && queue_take(&m->queue, &next);) {
        __builtin_prefetch(&m->node[queue_ahead(&m->queue, 3 * FETCHED_AHEAD)]);
        market_fetch_ends(m, queue_ahead(&m->queue, FETCHED_AHEAD));
        if (next.distance != m->node[next.subject].distance)
            continue;
        m->list[count++] = next.subject;
        m->node[next.subject].rank = m->nodes;
        lacking -= market_lacks(m, next.subject);
        look_from(m, next.subject);
    }
    *unmet = lacking;
    return count;
}

static inline void place(market *m, uint32_t v, uint32_t rank, uint32_t distance) {
    m->order[rank] = v;
    m->node[v].rank = rank;
    m->node[v].current = m->node[v].first;
    m->node[v].distance = distance;
}

/* Open prices fall with every survey, so now and then they are all put back. Closed nodes do not
 * trade with them. */
static void lift_open(market *m) {
    static const int64_t LOW = -(INT64_C(1) << 58);
    const int64_t price = m->node[m->order[m->closed]].price;
    for (uint32_t k = m->closed; price < LOW && k < m->working; k++)
        m->node[m->order[k]].price -= price;
}

/* Only differences of prices matter, so those that were met fall, instead of the rest rising. False
 * if no open node lacks anything. */
static bool survey(market *m) {
    uint32_t unmet = 0;
    const uint32_t met = measure(m, &unmet);
    uint32_t next = m->closed;
    m->layers += unmet > 0;
    for (uint32_t k = m->closed; next + met < m->working; k++) {
        const uint32_t v = m->order[k];
        if (m->node[v].rank == m->nodes)
            continue;
        if (unmet)
            m->layer[v] = m->layers;
        place(m, v, next++, unmet ? 0 : FAR);
    }
    m->closed = unmet ? next : m->closed;
    memset(m->waiting, 0, (m->working / 64 + 1) * sizeof *m->waiting);
    const uint32_t farthest = met ? m->node[m->list[met - 1]].distance : 0;
    bool any = false;
    for (uint32_t k = met; k-- > 0; next++) {
        const uint32_t v = m->list[k];
        m->node[v].price -= (int64_t)(farthest - m->node[v].distance) << m->shift;
        place(m, v, next, FAR);
        m->waiting[next / 64] |= (uint64_t)market_lacks(m, v) << next % 64;
        any |= market_lacks(m, v);
    }
    if (any)
        lift_open(m);
    return any;
}

/* ---- One lack at a time ----
 *
 * A survey takes in every open node, which is wasted once a set has closed, since that
 * then creeps outwards a few nodes at a time. Dijkstra's method from the lack itself then
 * finds the nearest supplier with something to spare, or else a set that is closed. */

/* Lists the nodes that it reaches. Returns that supplier, or NO_NODE. */
static uint32_t search_from(market *m, uint32_t start, uint32_t *count) {
    queue_empty(&m->queue);
    reach(m, start, 1, -1);
    m->list[0] = start;
    *count = 1;
    for (queued next; queue_take(&m->queue, &next);) {
        const uint32_t v = next.subject;
        const trader *self = &m->node[v];
        if (next.distance != self->distance)
            continue;
        if (self->lack < -m->tolerance)
            return v;
        const bool supplies = market_supplies(m, v);
        for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++) {
            const trader *other = &m->node[e->other];
            const uint32_t before = other->distance;
            if (before == 0 || (supplies && !e->carries))
                continue;
            reach(m, e->other, next.distance,
                  other->price + (supplies ? e->worth : -e->worth) - self->price);
            if (other->distance != before)
                m->reached_by[e->other] = (uint32_t)(e - m->ends);
            if (before == FAR)
                m->list[(*count)++] = e->other;
        }
        m->effort += self[1].first - self->first + NODE_EFFORT;
    }
    return NO_NODE;
}

static void close_listed(market *m, uint32_t count) {
    m->layers++;
    for (const uint32_t *v = m->list; v < m->list + count; v++) {
        const uint32_t moved = m->order[m->closed];
        place(m, moved, m->node[*v].rank, m->node[moved].distance);
        add_lack(m, moved, 0);
        place(m, *v, m->closed++, 0);
        m->layer[*v] = m->layers;
    }
}

/* Raises prices until the way to the supplier is open, and passes the lack along it. */
static void follow_path(market *m, uint32_t start, uint32_t supplier, uint32_t count) {
    const uint32_t farthest = m->node[supplier].distance;
    for (const uint32_t *v = m->list; v < m->list + count; v++) {
        trader *node = &m->node[*v];
        node->price += (int64_t)(farthest - LESSER(node->distance, farthest)) << m->shift;
        place(m, *v, node->rank, FAR);
    }
    uint32_t length = 0;
    for (uint32_t v = supplier; v != start; v = m->ends[m->ends[m->reached_by[v]].twin].other)
        m->list[length++] = m->reached_by[v];
    for (uint32_t v = start; length-- > 0 && market_lacks(m, v);) {
        const arc_end *e = &m->ends[m->list[length]];
        if (market_supplies(m, v))
            take_back(m, &m->node[v], e);
        else
            buy(m, &m->node[v], e, INFINITY);
        add_lack(m, v, 0);
        v = e->other;
    }
}

/* Until so much effort has gone by without closing anything. */
static void serve_singly(market *m, uint64_t patience) {
    uint64_t due = m->effort + patience;
    for (bool busy = true; busy;) {
        busy = false;
        for (uint32_t word = m->closed / 64; word <= (m->working - 1) / 64; word++)
            while (m->waiting[word] && m->effort < due) {
                const uint32_t v = waiting_node(m, word, m->waiting[word]);
                m->waiting[word] &= m->waiting[word] - 1;
                if (!m->node[v].distance || !market_lacks(m, v))
                    continue;
                uint32_t count = 0;
                const uint32_t supplier = search_from(m, v, &count);
                if (supplier == NO_NODE) {
                    close_listed(m, count);
                    due = m->effort + patience;
                } else {
                    follow_path(m, v, supplier, count);
                }
                busy = true;
            }
        m->effort += (m->working - m->closed) / 256;
    }
}

/* After each survey, the nodes are served for a share of the effort that it took. */
settlement market_settle(market *m, double far) {
    for (uint32_t surveys = 1; surveys <= MOST_SURVEYS && task_tick(m->t, -1); surveys++) {
        const uint64_t before = m->effort;
        m->effort += m->working - m->closed;
        if (!survey(m))
            return SETTLED;
        const uint64_t spent = m->effort - before;
        if (isfinite(far) && (m->closed || surveys % SURVEYS_PER_LOOK == 0) &&
            estimate_falls(m, far))
            return FAR_TOO_HIGH;
        if (m->closed)
            serve_singly(m, spent * PATIENCE);
        const uint64_t due = m->effort + spent / m->sweep_divisor;
        for (bool busy = !m->closed; busy && m->effort < due;)
            busy = sweep(m);
    }
    return UNSETTLED;
}
