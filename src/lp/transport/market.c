/* Sets up a market, and opens it again when the odds or the step change. */
#include "lp/transport/market.h"

#include <math.h>

#include "number/number.h"

/* Fills in the customers' ends, and counts each node's arcs in `list`. */
static bool read_arcs(market *m, const transport *problem) {
    double gain = 0;
    int64_t worth = 0;
    for (uint32_t a = 0; a < m->arcs; a++) {
        const transport_arc *arc = &problem->arc[a];
        if (a == 0 || arc->gain != arc[-1].gain) {
            gain = number_rough(arc->gain);
            if (!isnormal(gain))
                return false;
            worth = (int64_t)(log2(gain) * DOUBLING);
        }
        m->arc[a] = (arc_flow){0, gain};
        m->ends[a] = (arc_end){.worth = worth, .other = m->customers + arc->supplier};
        m->list[arc->customer]++;
        m->list[m->ends[a].other]++;
    }
    return true;
}

static void add_twins(market *m, const transport *problem) {
    for (uint32_t v = 0; v < m->nodes; v++) {
        m->node[v + 1].first = m->node[v].first + m->list[v];
        m->list[v] = m->node[v].first;
        m->order[v] = m->node[v].rank = v;
    }
    for (uint32_t a = 0; a < m->arcs; a++) {
        arc_end *e = &m->ends[a];
        e->twin = m->list[e->other]++ & INT32_MAX;
        m->ends[e->twin] = (arc_end){e->worth, problem->arc[a].customer, a & INT32_MAX, false};
    }
}

bool market_init(market *m, task *t, const transport *problem) {
    const uint32_t n = (uint32_t)problem->n;
    *m = (market){.t = t, .customers = n, .nodes = 2 * n, .arcs = (uint32_t)problem->arcs};
    m->working = m->nodes;
    m->node = mem_new(m->nodes + 1, sizeof *m->node);
    m->rate = mem_new(n, sizeof *m->rate);
    m->ends = mem_reserve(NULL, 2 * problem->arcs, sizeof *m->ends);
    m->arc = mem_reserve(NULL, m->arcs, sizeof *m->arc);
    m->order = mem_new(m->nodes, sizeof *m->order);
    m->layer = mem_new(m->nodes, sizeof *m->layer);
    m->waiting = mem_new(m->nodes / 64 + 2, sizeof *m->waiting);
    m->list = mem_new(m->nodes, sizeof *m->list);
    m->reached_by = mem_reserve(NULL, m->nodes, sizeof *m->reached_by);
    m->base = number_rough(problem->base);
    bool usable = read_arcs(m, problem);
    for (uint32_t i = 0; i < n && usable; i++) {
        m->rate[i] = m->base - number_rough(problem->slope[i]);
        usable = isfinite(m->rate[i]);
    }
    if (usable)
        add_twins(m, problem);
    return usable;
}

void market_clear(market *m) {
    void *const arrays[] = {m->node,  m->rate,    m->ends, m->arc,       m->order,
                            m->layer, m->waiting, m->list, m->reached_by};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
    queue_clear(&m->queue);
}

static inline bool is_working(const market *m, uint32_t v) {
    return m->node[v].rank < m->working;
}

/* Takes up to so much along an arc, as far as the customer needs it. */
static inline void take(market *m, trader *customer, uint32_t arc, double most, double tolerance) {
    const double gain = m->arc[arc].gain;
    const double flow = customer->lack > tolerance ? fmin(most, customer->lack / gain) : 0;
    market_set_flow(m, arc, m->arc[arc].flow + flow);
    customer->lack -= flow * gain;
    if (customer->lack <= tolerance)
        customer->lack = 0;
    m->node[m->ends[arc].other].lack += flow;
}

static inline bool is_best(const market *m, uint32_t customer, const arc_end *e) {
    return m->node[e->other].price - e->worth < m->node[customer].price;
}

/* A customer's arcs lead all over memory, so those of one a little further on are fetched ahead. */
static inline void fetch_suppliers(const market *m, uint32_t v) {
    __builtin_prefetch(&m->arc[m->node[v].first]);
    for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++)
        __builtin_prefetch(&m->node[e->other]);
}

/* A customer's price is set by its best offer. It keeps the flows that are within a step of that.
 */
static void open_customer(market *m, uint32_t v) {
    trader *self = &m->node[v];
    const arc_end *const begin = market_begin(m, v);
    const arc_end *const end = market_end(m, v);
    const int64_t step = INT64_C(1) << m->shift;
    int64_t best = begin < end ? INT64_MAX : 0;
    for (const arc_end *e = begin; e < end; e++)
        best = LESSER(best, m->node[e->other].price - e->worth);
    self->price = best + step;
    self->lack = fmax(0, demand_at(market_demand(m, v), m->odds));
    const double tolerance = self->lack * m->tolerance;
    for (const arc_end *e = begin; e < end; e++) {
        if (!e->carries)
            continue;
        const uint32_t arc = (uint32_t)(e - m->ends);
        const bool is_near = m->node[e->other].price - e->worth - self->price <= step;
        const double before = m->arc[arc].flow;
        m->arc[arc].flow = 0;
        take(m, self, arc, is_near ? before : 0, tolerance);
    }
    for (const arc_end *e = begin; self->lack > 0 && e < end; e++) {
        self->current += is_best(m, v, e);
        m->node[e->other].current += is_best(m, v, e);
    }
}

/* Then it takes what its best suppliers can spare, and first from those that fewest others are
 * waiting for, as `current` counts them. This is most of the work, done cheaply. */
static void fill_customer(market *m, uint32_t v) {
    trader *self = &m->node[v];
    const arc_end *const begin = market_begin(m, v);
    const arc_end *const end = market_end(m, v);
    const double tolerance = self->lack * m->tolerance;
    for (const arc_end *e = begin; e < end; e++)
        m->node[e->other].current -= is_best(m, v, e);
    for (uint32_t rivals = 0, next = 0; self->lack > 0 && rivals < UINT32_MAX; rivals = next) {
        next = UINT32_MAX;
        for (const arc_end *e = begin; self->lack > 0 && e < end; e++) {
            const trader *supplier = &m->node[e->other];
            if (supplier->lack >= -m->tolerance || !is_best(m, v, e))
                continue;
            if (supplier->current <= rivals)
                take(m, self, (uint32_t)(e - m->ends), -supplier->lack, tolerance);
            else
                next = LESSER(next, supplier->current + supplier->current / 4);
        }
    }
}

/* Lists the customers that lack something, by how many best suppliers they have. */
static uint32_t list_by_choice(market *m) {
    enum { MANY = 255 };
    uint32_t next[MANY + 2] = {0};
    for (uint32_t v = 0; v < m->customers; v++)
        next[LESSER(m->node[v].current, MANY) + 1] += m->node[v].current > 0;
    for (uint32_t choices = 0; choices <= MANY; choices++)
        next[choices + 1] += next[choices];
    for (uint32_t v = 0; v < m->customers; v++)
        if (m->node[v].current > 0)
            m->list[next[LESSER(m->node[v].current, MANY)]++] = v;
    return next[MANY];
}

static void open_all(market *m) {
    m->closed = m->layers = 0;
    for (uint32_t v = 0; v < m->nodes; v++) {
        m->node[v].distance = is_working(m, v) ? UINT32_MAX : 0;
        m->layer[v] = 0;
    }
}

void market_open(market *m, double odds, uint32_t shift) {
    m->odds = odds;
    m->shift = shift;
    open_all(m);
    for (uint32_t v = 0; v < m->nodes; v++) {
        m->node[v].lack = is_working(m, v) ? -1 : 0;
        m->node[v].current = 0;
    }
    for (uint32_t v = 0; v < m->customers; v++)
        if (is_working(m, v)) {
            fetch_suppliers(m, LESSER(v + FETCHED_AHEAD, m->customers - 1));
            open_customer(m, v);
        }
    const uint32_t count = list_by_choice(m);
    for (uint32_t k = 0; k < count; k++) {
        market_fetch_listed(m, k, count);
        fetch_suppliers(m, m->list[LESSER(k + FETCHED_AHEAD, count - 1)]);
        fill_customer(m, m->list[k]);
    }
    for (uint32_t v = 0; v < m->nodes; v++)
        m->node[v].current = m->node[v].first;
}

void market_anchor(market *m, uint32_t supplier) {
    open_all(m);
    m->node[supplier].lack = -INFINITY;
}
