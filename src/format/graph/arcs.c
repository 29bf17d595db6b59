/* From a list of edges to what each player earns against each other, in linear time. An edge that
 * runs both ways is two arcs, and arcs with the same ends are repeats.
 *
 * The arcs are listed by payer and then transposed, which sorts them and keeps repeats in order.
 * Until those are merged, an arc holds a mark in place of its weight: twice its edge's number, plus
 * 1 if that runs one way. */
#include "base/limits.h"
#include "base/memory.h"
#include "format/graph/builder.h"

#define NO_WEIGHT UINT32_MAX

static bool runs_one_way(const graph_edge *e, direction forced) {
    return (forced == DIRECTION_UNSAID ? e->way : forced) == DIRECTION_ONE_WAY;
}

/* Where the arcs of each payer will start, from the second item on. The last is their number. */
static uint32_t *count_arcs(const graph *g, direction forced) {
    uint32_t *start = mem_new(g->nodes + 2, sizeof *start);
    for (const graph_edge *e = g->edges; e < g->edges + g->count; e++)
        if (e->from != e->to) {
            start[e->from + 2]++;
            start[e->to + 2] += !runs_one_way(e, forced);
        }
    for (size_t node = 0; node < g->nodes; node++)
        start[node + 2] += start[node + 1];
    return start;
}

static void list_arcs(adjacency *by_payer, const graph *g, direction forced) {
    uint32_t *next = by_payer->start + 1;
    by_payer->items = mem_reserve(NULL, next[g->nodes], sizeof *by_payer->items);
    for (uint32_t k = 0; k < g->count; k++) {
        const graph_edge *e = &g->edges[k];
        if (e->from == e->to)
            continue;
        const bool one_way = runs_one_way(e, forced);
        by_payer->items[next[e->from]++] = (neighbour){e->to, 2 * k + one_way};
        if (!one_way)
            by_payer->items[next[e->to]++] = (neighbour){e->from, 2 * k};
    }
}

typedef struct {
    graph_arcs *joined;
    const graph *g;
    catalogue *values;
    uint32_t one;     /* its number in the catalogue */
    uint32_t *weight; /* likewise for each edge, or NO_WEIGHT; NULL if all are 1 */
    mpq_t value;
} merger;

/* The number of m->value. */
static uint32_t number_weight(merger *m) {
    return mpq_sgn(m->value) ? catalogue_add(m->values, m->value) : NO_WEIGHT;
}

static void number_weights(merger *m) {
    const graph *g = m->g;
    mpq_set_ui(m->value, 1, 1);
    m->one = number_weight(m);
    size_t first = 0;
    while (first < g->count && !g->edges[first].weighted)
        first++;
    m->weight = first < g->count ? mem_reserve(NULL, g->count, sizeof *m->weight) : NULL;
    for (size_t k = 0; m->weight && k < g->count; k++) {
        if (g->edges[k].weighted)
            cells_get(m->value, &g->weights, k);
        m->weight[k] = g->edges[k].weighted ? number_weight(m) : m->one;
    }
}

static uint32_t weight_of(const merger *m, const neighbour *arc) {
    return m->weight ? m->weight[arc->weight / 2] : m->one;
}

static bool are_equal(const merger *m, uint32_t a, uint32_t b) {
    return a == b || (a != NO_WEIGHT && b != NO_WEIGHT &&
                      mpq_equal(m->values->values[a], m->values->values[b]));
}

/* An edge is counted at only one of its arcs. */
static bool stands_for_edge(const neighbour *arc, uint32_t earner) {
    return arc->weight % 2 || arc->player < earner;
}

static void keep_first_line(size_t *first, size_t line) {
    *first = *first ? LESSER(*first, line) : GREATER(line, 1);
}

static void count_repeat(const merger *m, const neighbour *arc) {
    const graph_edge *earlier = &m->g->edges[arc[-1].weight / 2];
    const graph_edge *later = &m->g->edges[arc->weight / 2];
    const bool differs = !are_equal(m, weight_of(m, arc), weight_of(m, arc - 1));
    m->joined->repeats++;
    m->joined->differing += differs;
    m->joined->reversed += earlier->from != later->from;
    m->joined->reversed_differing += differs && earlier->from != later->from;
    keep_first_line(&m->joined->repeat_line, later->line);
    if (differs && earlier->way == DIRECTION_ONE_WAY && earlier->from != later->from &&
        later->way == DIRECTION_ONE_WAY)
        keep_first_line(&m->joined->clash_line, later->line);
}

/* The weight of several arcs with the same ends. */
static uint32_t merge_repeats(merger *m, const neighbour *first, const neighbour *end,
                              uint32_t earner) {
    const size_t reversed = m->joined->reversed;
    for (const neighbour *arc = first + 1; arc < end; arc++)
        if (stands_for_edge(arc, earner))
            count_repeat(m, arc);
    m->joined->mutual += m->joined->reversed > reversed;
    if (!m->g->summing)
        return weight_of(m, end - 1);
    mpq_set_ui(m->value, 0, 1);
    for (const neighbour *arc = first; arc < end; arc++)
        if (weight_of(m, arc) != NO_WEIGHT)
            number_add(m->value, m->values->values[weight_of(m, arc)]);
    return number_weight(m);
}

/* Leaves one arc for each pair, with its weight, unless that is 0. Returns whether every edge runs
 * both ways. */
static bool merge_arcs(merger *m, adjacency *lists) {
    const neighbour *arc = lists->items;
    uint32_t kept = 0;
    uint32_t marks = 0;
    for (uint32_t earner = 0; earner < m->g->nodes; earner++) {
        for (const neighbour *end = lists->items + lists->start[earner + 1]; arc < end;) {
            const neighbour *first = arc;
            for (; arc < end && arc->player == first->player; arc++)
                marks |= arc->weight;
            m->joined->one_way += first->weight % 2;
            m->joined->two_way += first->weight % 2 == 0 && first->player < earner;
            const uint32_t weight =
                arc == first + 1 ? weight_of(m, first) : merge_repeats(m, first, arc, earner);
            if (weight != NO_WEIGHT)
                lists->items[kept++] = (neighbour){first->player, weight};
        }
        lists->start[earner + 1] = kept;
    }
    return marks % 2 == 0;
}

bool graph_join(graph_arcs *joined, const graph *g, direction forced) {
    *joined = (graph_arcs){0};
    adjacency by_payer = {.start = count_arcs(g, forced)};
    if (by_payer.start[g->nodes + 1] > LIMIT_ARCS) {
        adjacency_clear(&by_payer);
        return source_refuse(g->source, g->edges[g->count - 1].line,
                             "the graph is past the limit of %d edges, counting each direction; "
                             "use a part of it",
                             LIMIT_ARCS);
    }
    list_arcs(&by_payer, g, forced);
    edge_weights *w = weights_new(orbits_of(ORBITS_NONE, g->nodes));
    w->sides[EARNED] = adjacency_transposed(&by_payer, (uint32_t)g->nodes);
    adjacency_clear(&by_payer);
    merger m = {.joined = joined, .g = g, .values = &w->values};
    mpq_init(m.value);
    number_weights(&m);
    const bool symmetric = merge_arcs(&m, &w->sides[EARNED]);
    mem_free(m.weight);
    mpq_clear(m.value);
    joined->weights = weights_finish(w, symmetric);
    return true;
}
