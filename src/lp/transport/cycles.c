/* Makes the arcs that carry flow into a forest, without taking anything from anyone. Each arc that
 * a spanning forest leaves out closes a cycle, and flow goes round it until some arc has none. */
#include <math.h>

#include "lp/transport/market.h"

/* Rounding cannot make a cycle seem to gain this much. */
static const double LEAST_GAIN = 0x1p-44;

/* Exchanges make the forest deep, so it is spanned afresh after so many steps for each node. */
enum { PATIENCE = 32 };

/* A node of the forest, with the arc to its parent. */
typedef struct {
    uint32_t arc;
    bool supplies;
    double flow;
    double factor; /* a unit of surplus here is so much at its parent */
} link;

/* What a climb reads, kept apart so that more of it stays in the cache. */
typedef struct {
    uint32_t parent;
    uint32_t mark; /* 0 until the node is in the forest */
} foothold;

typedef struct {
    market *m;
    foothold *up;
    link *links;
    uint32_t *extra; /* the arcs that carry flow but are left out */
    size_t extras;
    uint32_t *path[2], length[2]; /* from an arc's supplier and customer, up to where they meet */
    uint32_t mark;
} grove;

static inline link link_of(const market *m, uint32_t v, uint32_t arc) {
    const bool supplies = market_supplies(m, v);
    const arc_flow c = m->arc[arc];
    return (link){arc, supplies, c.flow, supplies ? c.gain : 1 / c.gain};
}

/* Breadth first, so that cycles are short. */
static void span(grove *g, uint32_t root) {
    const market *m = g->m;
    m->list[0] = root;
    g->links[root].arc = NO_ARC;
    g->up[root] = (foothold){NO_NODE, 1};
    for (uint32_t k = 0, count = 1; k < count; k++) {
        const uint32_t v = m->list[k];
        market_fetch_listed(m, k, count);
        for (const arc_end *e = market_begin(m, v), *end = market_end(m, v); e < end; e++) {
            if (!e->carries || e->other == g->up[v].parent)
                continue;
            if (!g->up[e->other].mark) {
                g->links[e->other] = link_of(m, e->other, market_arc(m, e));
                g->up[e->other] = (foothold){v, 1};
                m->list[count++] = e->other;
            } else if (market_supplies(m, v)) {
                *MEM_PUSH(g->extra, g->extras) = e->twin;
            }
        }
    }
}

/* Climbs from both ends in turn. */
static void find_cycle(grove *g, const uint32_t ends[2]) {
    uint32_t at[2] = {ends[0], ends[1]};
    g->length[0] = g->length[1] = 0;
    g->mark++;
    size_t side = 0;
    for (; at[side] == NO_NODE || g->up[at[side]].mark != g->mark; side = 1 - side) {
        if (at[side] == NO_NODE)
            continue;
        g->up[at[side]].mark = g->mark;
        g->path[side][g->length[side]++] = at[side];
        __builtin_prefetch(&g->links[at[side]]);
        at[side] = g->up[at[side]].parent;
    }
    do
        g->length[1 - side]--;
    while (g->path[1 - side][g->length[1 - side]] != at[side]);
}

/* Passes a node's surplus to its parent, and returns the change in the flow between them. */
static inline double pass_up(const link *l, double *surplus) {
    const double here = *surplus;
    *surplus *= l->factor;
    return l->supplies ? here : -*surplus;
}

typedef struct {
    double amount;
    size_t side;
    uint32_t place; /* on that side's path, or NO_NODE for the new arc itself */
} block;

/* How far the new arc's flow can go before it or another has none, in the direction that loses
 * nothing. */
static block find_block(const grove *g, arc_flow added) {
    double surplus[2] = {-1, added.gain};
    block blocks[2] = {{added.flow, 0, NO_NODE}, {INFINITY, 0, NO_NODE}};
    for (size_t side = 0; side < 2; side++)
        for (uint32_t k = 0; k < g->length[side]; k++) {
            const link *l = &g->links[g->path[side][k]];
            const double change = pass_up(l, &surplus[side]);
            block *b = &blocks[change < 0];
            if (l->flow < b->amount * fabs(change))
                *b = (block){l->flow / fabs(change), side, k};
        }
    blocks[0].amount = -blocks[0].amount;
    const double gained = (surplus[0] + surplus[1]) / surplus[1];
    if (fabs(gained) > LEAST_GAIN)
        return blocks[gained > 0];
    return blocks[blocks[0].place != NO_NODE && blocks[1].place < blocks[0].place];
}

/* The path below the blocking arc is turned over, and hung on the new one. */
static void exchange(grove *g, block b, link added, uint32_t parent) {
    market_set_flow(g->m, g->links[g->path[b.side][b.place]].arc, 0);
    for (uint32_t k = 0; k <= b.place; k++) {
        const uint32_t v = g->path[b.side][k];
        const link old = g->links[v];
        g->links[v] = added;
        g->up[v].parent = parent;
        parent = v;
        added = (link){old.arc, !old.supplies, old.flow, 1 / old.factor};
    }
}

static void cancel_cycle(grove *g, uint32_t arc) {
    market *m = g->m;
    const uint32_t ends[2] = {m->ends[arc].other, market_customer(m, arc)};
    find_cycle(g, ends);
    const block b = find_block(g, m->arc[arc]);
    double surplus[2] = {-b.amount, b.amount * m->arc[arc].gain};
    for (size_t side = 0; side < 2; side++)
        for (uint32_t k = 0; k < g->length[side]; k++) {
            link *l = &g->links[g->path[side][k]];
            l->flow += pass_up(l, &surplus[side]);
            l->flow = GREATER(l->flow, 0);
        }
    market_set_flow(m, arc, b.place == NO_NODE ? 0 : m->arc[arc].flow + b.amount);
    if (b.place != NO_NODE)
        exchange(g, b, link_of(m, ends[b.side], arc), ends[1 - b.side]);
}

/* Gives the market the forest's flows, and unmarks its nodes. */
static void hand_back(grove *g, bool changed, uint32_t *arc) {
    for (uint32_t v = 0; v < g->m->nodes; v++) {
        if (!g->up[v].mark)
            continue;
        if (changed && g->links[v].arc != NO_ARC)
            market_set_flow(g->m, g->links[v].arc, g->links[v].flow);
        if (arc)
            arc[v] = g->links[v].arc;
        g->up[v].mark = 0;
    }
}

void market_cancel_cycles(market *m, uint32_t from_rank, uint32_t to_rank, uint32_t *arc) {
    grove g = {
        .m = m, .links = mem_new(m->nodes, sizeof *g.links), .up = mem_new(m->nodes, sizeof *g.up)};
    for (size_t side = 0; side < 2; side++)
        g.path[side] = mem_reserve(NULL, to_rank - from_rank, sizeof *g.path[side]);
    const uint64_t patience = (uint64_t)PATIENCE * (to_rank - from_rank);
    do {
        g.extras = 0;
        g.mark = 1;
        for (uint32_t k = from_rank; k < to_rank; k++)
            if (!g.up[m->order[k]].mark)
                span(&g, m->order[k]);
        uint64_t steps = 0;
        while (g.extras && steps < patience) {
            cancel_cycle(&g, g.extra[--g.extras]);
            steps += g.length[0] + g.length[1];
        }
        hand_back(&g, steps > 0, arc);
    } while (g.extras);
    mem_free(g.extra);
    mem_free(g.path[0]);
    mem_free(g.path[1]);
    mem_free(g.links);
    mem_free(g.up);
}
