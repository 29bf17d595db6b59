/* Collects edges, settles their direction, and says what became of them. */
#include "format/graph/builder.h"

#include "base/limits.h"
#include "base/memory.h"
#include "format/cell/snap.h"

enum { FIRST_WEIGHTS = 256 };

static const rtmx_options *options_of(const graph *g) {
    return g->source->t->options;
}

bool graph_begin(graph *g, source *s) {
    *g = (graph){.source = s, .witness = "the file"};
    g->spellings = g->keys = lookup_for(s->size);
    return base_game_read(s->t, &g->base) && cells_init(s->t, &g->weights, FIRST_WEIGHTS) &&
           (!options_of(g)->directed ||
            task_forbid(s->t, BIT(OPTION_UNDIRECTED), "together with --directed"));
}

/* ---- Collecting ---- */

static bool grow_weights(graph *g, size_t count) {
    cells larger;
    if (!cells_init(g->source->t, &larger, count))
        return false;
    for (size_t k = 0; k < g->count; k++)
        if (g->edges[k].weighted)
            cells_copy(&larger, k, &g->weights, k);
    cells_take_big(&larger, &g->weights);
    cells_clear(&g->weights);
    memcpy(&g->weights, &larger, sizeof larger);
    return true;
}

bool graph_expect(graph *g, size_t edges) {
    edges = LESSER(edges, LIMIT_ARCS);
    g->edges = mem_reserve(g->edges, edges, sizeof *g->edges);
    return edges <= g->weights.count || grow_weights(g, edges);
}

bool graph_add(graph *g, uint32_t from, uint32_t to, direction way, size_t line) {
    if (g->count == LIMIT_ARCS)
        return source_refuse(g->source, line,
                             "the graph is past the limit of %d edges; use a part of it",
                             LIMIT_ARCS);
    if (g->count % GRAPH_STRIDE == 0 && !graph_afford(g))
        return false;
    if (g->count == g->weights.count && !grow_weights(g, 4 * g->count))
        return false;
    *MEM_PUSH(g->edges, g->count) =
        (graph_edge){from, to, (uint32_t)LESSER(line, UINT32_MAX), (uint8_t)way, false};
    return g->count % 65536 != 0 || task_tick(g->source->t, -1);
}

cells *graph_weights(graph *g, size_t edge) {
    g->edges[edge].weighted = true;
    return &g->weights;
}

bool graph_weigh(graph *g, size_t edge, const char *text, size_t length) {
    source *s = g->source;
    return source_cell(s, graph_weights(g, edge), edge, text, length) ||
           task_locate(s->t, s->name, g->edges[edge].line);
}

bool graph_add_entry(graph *g, uint32_t row, uint32_t column, direction way, const mpq_t value,
                     size_t line) {
    if (mpq_sgn(value) == 0)
        return true;
    if (!graph_add(g, row, column, way, line))
        return false;
    cells_set(graph_weights(g, g->count - 1), g->count - 1, value);
    return true;
}

/* ---- Checking ---- */

typedef struct {
    size_t loops, loop_line, unweighted;
    size_t unsaid_line; /* of the first edge that has no direction */
    size_t ways[3];     /* edges with each direction */
} census;

static bool refuse_negative(graph *g, size_t edge) {
    mpq_t weight;
    mpq_init(weight);
    cells_get(weight, &g->weights, edge);
    char *text = number_decimal(weight);
    source_refuse(g->source, g->edges[edge].line,
                  "the weight %.40s is negative; give weights of 0 or more", text);
    mem_free(text);
    mpq_clear(weight);
    return false;
}

/* It also gives each edge the direction of the file, unless it has its own. */
static bool take_census(census *c, graph *g) {
    for (size_t k = 0; k < g->count; k++) {
        graph_edge *e = &g->edges[k];
        if (e->weighted && cells_sign(&g->weights, k) < 0)
            return refuse_negative(g, k);
        if (e->from == e->to && c->loops++ == 0)
            c->loop_line = e->line;
        if (e->way == DIRECTION_UNSAID)
            e->way = (uint8_t)g->way;
        if (c->ways[e->way]++ == 0 && e->way == DIRECTION_UNSAID)
            c->unsaid_line = e->line;
        c->unweighted += !e->weighted;
    }
    return c->loops < g->count ||
           source_refuse(g->source,
                         GREATER(1, source_line(g->source, g->source->data + g->source->size - 1)),
                         "there is no edge between two players; check that the file is whole, and "
                         "that its lines have two names each");
}

/* ---- Direction ---- */

static direction direction_asked(const graph *g) {
    if (options_of(g)->directed)
        return DIRECTION_ONE_WAY;
    return options_of(g)->undirected ? DIRECTION_BOTH_WAYS : DIRECTION_UNSAID;
}

/* The number of weights whose mirror image is equal to them. */
static size_t mirrored_entries(const edge_weights *w) {
    const adjacency *earned = &w->sides[EARNED];
    size_t count = 0;
    for (uint32_t i = 0; i < w->symmetry.players; i++)
        for (uint32_t k = earned->start[i]; k < earned->start[i + 1]; k++)
            count += weights_has(w, GIVEN, i, earned->items[k]);
    return count;
}

static bool is_triangular(const edge_weights *w) {
    size_t below = 0;
    for (uint32_t i = 0; i < w->symmetry.players; i++) {
        const neighbours earned = weights_list(w, EARNED, i);
        below += neighbours_before(earned.items, earned.count, i);
    }
    return below == 0 || below == weights_count(w);
}

static char *explain_direction(const graph *g, const census *c) {
    const direction asked = direction_asked(g);
    const size_t one_way = c->ways[DIRECTION_ONE_WAY];
    if (asked == DIRECTION_ONE_WAY && c->ways[DIRECTION_BOTH_WAYS])
        source_note(g->source,
                    "%s says that edges are undirected, but --directed makes each run from its "
                    "first node to its second",
                    g->witness);
    if (asked != DIRECTION_UNSAID)
        return mem_string(asked == DIRECTION_ONE_WAY ? "directed, by --directed"
                                                     : "undirected, by --undirected");
    if (c->ways[DIRECTION_UNSAID] == g->count)
        return mem_string("undirected, without --directed");
    const char *kind = one_way == g->count ? "directed" : "undirected";
    return text_format("%s, as %s says", one_way && one_way < g->count ? "partly directed" : kind,
                       g->witness);
}

static bool offer_directions(const graph *g, bool directed_first) {
    source_offer(g->source, directed_first ? OPTION_DIRECTED : OPTION_UNDIRECTED, "yes");
    return source_offer(g->source, directed_first ? OPTION_UNDIRECTED : OPTION_DIRECTED, "yes");
}

/* Edges are undirected unless something says otherwise, but the list itself may dispute that. */
static bool check_direction(const graph *g, const graph_arcs *joined, const census *c) {
    source *s = g->source;
    const bool mixed = c->ways[DIRECTION_ONE_WAY] && g->each_says;
    if (direction_asked(g) != DIRECTION_UNSAID || !c->ways[DIRECTION_UNSAID] ||
        (!mixed && (g->listing != LISTING_EDGES || !joined->mutual)))
        return true;
    if (mixed)
        source_refuse(s, c->unsaid_line, "this edge has no direction, and others are directed");
    else if (joined->reversed_differing)
        source_assume(s, joined->repeat_line,
                      "the edges are taken as undirected, though a pair is listed both ways with "
                      "different weights");
    else if (joined->mutual < joined->two_way)
        source_assume(s, joined->repeat_line,
                      "the edges are taken as undirected, though %zu of the %zu pairs %s listed "
                      "both ways and the rest not",
                      joined->mutual, joined->two_way, joined->mutual == 1 ? "is" : "are");
    else
        return true;
    return offer_directions(g, !task_ok(s->t));
}

/* A repeat counts once unless the format or the user says otherwise. That loses nothing only where
 * it is the same edge from its other end. */
static bool check_repeats(const graph *g, const graph_arcs *joined) {
    source *s = g->source;
    if (options_of(g)->given[OPTION_REPEATS] ||
        (joined->repeats == joined->mutual && !joined->differing) ||
        (g->summing && !joined->clash_line))
        return true;
    if (g->layer && (g->layer_is_kind || joined->differing))
        source_refuse(s, joined->repeat_line,
                      "%s tells repeated edges apart, so these are several networks; keep the rows "
                      "of one, or join them all",
                      g->layer);
    else if (joined->clash_line)
        source_refuse(s, joined->clash_line,
                      "--undirected makes one edge of two opposite edges whose weights differ");
    else
        source_assume(s, joined->repeat_line,
                      "a repeated edge, as on line %zu, is counted once%s%s%s", joined->repeat_line,
                      joined->differing ? ", with its last weight" : "",
                      g->layer ? ", whatever its " : "", g->layer ? g->layer : "");
    return task_ok(s->t) ? source_offer_either(s, OPTION_REPEATS, "once", "sum")
                         : source_offer_either(s, OPTION_REPEATS, "sum", "once");
}

/* Returns the direction in words, for mem_free, or NULL after an error. */
static char *join_edges(graph_arcs *joined, const graph *g, const census *c) {
    return graph_join(joined, g, direction_asked(g)) && check_direction(g, joined, c) &&
                   check_repeats(g, joined)
               ? explain_direction(g, c)
               : NULL;
}

/* The same for a listing that may hold each edge from both of its ends. */
static char *join_halves(graph_arcs *joined, const graph *g, const census *c) {
    const direction asked = direction_asked(g);
    const bool is_matrix = g->listing == LISTING_MATRIX;
    if (!graph_join(joined, g, is_matrix ? DIRECTION_UNSAID : DIRECTION_ONE_WAY))
        return NULL;
    const size_t mirrored = mirrored_entries(joined->weights);
    if (mirrored == weights_count(joined->weights)) {
        joined->two_way = mirrored / 2;
        joined->one_way = 0;
        return text_format("undirected, as the %s is symmetric", is_matrix ? "matrix" : "list");
    }
    if (is_matrix && asked != DIRECTION_BOTH_WAYS) {
        if (asked == DIRECTION_UNSAID && is_triangular(joined->weights)) {
            source_assume(g->source, g->edges[0].line,
                          "the matrix is taken as directed, though only one triangle is filled");
            offer_directions(g, true);
        }
        return mem_string("directed, as the matrix is not symmetric");
    }
    if (mirrored && asked == DIRECTION_UNSAID && g->way == DIRECTION_UNSAID) {
        source_refuse(g->source, g->edges[0].line,
                      "some edges are listed from both ends, and some from one");
        offer_directions(g, true);
        return NULL;
    }
    weights_free(joined->weights);
    return join_edges(joined, g, c);
}

/* ---- Reporting ---- */

static void report_loops(const graph *g, const census *c) {
    char *place = c->loop_line ? text_format(", first on line %zu", c->loop_line) : NULL;
    source_note(g->source, "%zu self-loop%s%s: ignored, since nobody plays against themselves",
                c->loops, text_plural(c->loops), place ? place : "");
    source_account(g->source, "%zu self-loop%s ignored", c->loops, text_plural(c->loops));
    mem_free(place);
}

static void report(const graph *g, const census *c, const graph_arcs *joined, const char *way) {
    const size_t edges = joined->one_way + joined->two_way;
    source_account(g->source, "%zu players, %zu %sedge%s; %s", g->nodes, edges,
                   c->unweighted == g->count ? "unweighted " : "", text_plural(edges), way);
    if (joined->repeats)
        source_account(g->source, "%zu repeat%s %s", joined->repeats, text_plural(joined->repeats),
                       g->summing ? "added" : "dropped");
    if (c->loops)
        report_loops(g, c);
    if (c->unweighted && c->unweighted < g->count)
        source_remark(g->source, "%zu edge%s no weight, and so weight 1", c->unweighted,
                      c->unweighted == 1 ? " has" : "s have");
    if (!options_of(g)->given[OPTION_BASE])
        source_note(g->source,
                    "a network, played as the Prisoner's Dilemma; --base chooses the game");
}

static bool make_game(graph *g, rtmx_game **game) {
    census c = {0};
    if (!graph_afford(g) || !take_census(&c, g) || !snap_cells(g->source, &g->weights))
        return false;
    if (options_of(g)->given[OPTION_REPEATS])
        g->summing = options_of(g)->repeats == REPEATS_SUM;
    graph_arcs joined = {0};
    char *way =
        g->listing == LISTING_EDGES ? join_edges(&joined, g, &c) : join_halves(&joined, g, &c);
    if (!way) {
        weights_free(joined.weights);
        return false;
    }
    report(g, &c, &joined, way);
    mem_free(way);
    *game = network_new(joined.weights, &g->base);
    (*game)->player_names = graph_take_names(g);
    return true;
}

bool graph_end(graph *g, rtmx_game **game) {
    if (!task_ok(g->source->t) || !make_game(g, game))
        base_game_clear(&g->base);
    graph_clear_nodes(g);
    cells_clear(&g->weights);
    mem_free(g->edges);
    return task_ok(g->source->t);
}
