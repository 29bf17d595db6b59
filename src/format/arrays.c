/* Networks and Schelling diagrams from the caller's arrays. */
#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "expr/parameters.h"
#include "format/cell/snap.h"
#include "format/cell/widths.h"
#include "format/detect/reader.h"
#include "format/graph/builder.h"
#include "format/read.h"
#include "game/symmetric/symmetric.h"

typedef struct {
    const char *name;
    const double *doubles;
    mpq_srcptr exact;
} number_array;

static bool put_exact(task *t, cells *c, const number_array *from, size_t k) {
    if (mpz_sgn(mpq_denref(from->exact + k)) == 0)
        return task_refuse(t, "exact[%zu] has a zero denominator", k);
    mpq_t value;
    mpq_init(value);
    mpz_set(mpq_numref(value), mpq_numref(from->exact + k));
    mpz_set(mpq_denref(value), mpq_denref(from->exact + k));
    mpq_canonicalize(value);
    cells_set(c, k, value);
    mpq_clear(value);
    return true;
}

static bool put_number(task *t, cells *c, const number_array *from, size_t k) {
    if (from->exact)
        return put_exact(t, c, from, k);
    if (!isfinite(from->doubles[k]))
        return task_refuse(t, "%s[%zu] is not finite; replace it by a number", from->name, k);
    return cells_put_binary(c, k, from->doubles[k], BINARY64);
}

/* What copies of the numbers take, where they do not fit in a cell. */
static size_t bytes_of_numbers(const number_array *numbers, size_t count) {
    size_t bytes = 0;
    for (size_t k = 0; numbers->exact && k < count; k++)
        bytes += 4 * sizeof(mpq_t) + 2 * number_bytes(numbers->exact + k);
    return bytes;
}

static bool check_request(task *t, size_t players, const number_array *numbers, uint64_t takes,
                          const char *where) {
    if (players < 2 || players > LIMIT_PLAYERS)
        return task_refuse(t, "there are %zu players; give from 2 to the limit of %d", players,
                           LIMIT_PLAYERS);
    if (numbers->doubles && numbers->exact)
        return task_refuse(t, "both %s and exact are given; make one of them NULL", numbers->name);
    return widths_forbid_confidence(t) &&
           task_forbid(t, (BIT(GAME_OPTIONS) - 1) & ~(takes | BIT(OPTION_SNAP) | COMMON_OPTIONS),
                       where);
}

static bool finish(source *s, rtmx_game **game) {
    if (source_settle(s) && *game)
        read_take_account(s, *game);
    source_list_answers(s, s->found.question.answers, s->found.question.count);
    source_close(s);
    return read_finish(s->t, game);
}

/* ---- Networks ---- */

typedef struct {
    size_t players, edges;
    const char *const *names;
    const uint32_t *ends;
    number_array weights;
} edge_arrays;

static bool check_ends(task *t, const edge_arrays *from) {
    if (from->edges > LIMIT_ARCS)
        return task_refuse(t, "the graph is past the limit of %d edges; use a part of it",
                           LIMIT_ARCS);
    bool joined = false;
    for (size_t k = 0; k < 2 * from->edges; k++) {
        if (from->ends[k] >= from->players)
            return task_refuse(t, "ends[%zu] is %u, but the players count from 0 to %zu", k,
                               from->ends[k], from->players - 1);
        joined = joined || from->ends[k] != from->ends[k ^ 1];
    }
    return joined || task_refuse(t, "there is no edge between two players; give at least one");
}

static size_t bytes_of_graph(const edge_arrays *from) {
    size_t bytes =
        graph_bytes(from->players, from->edges) + 2 * bytes_of_numbers(&from->weights, from->edges);
    for (size_t i = 0; from->names && i < from->players; i++)
        bytes += from->names[i] ? 4 * strlen(from->names[i]) : 0;
    return bytes;
}

static void fill_graph(graph *g, const edge_arrays *from) {
    task *t = g->source->t;
    const bool weighted = from->weights.doubles || from->weights.exact;
    for (uint32_t i = 0; from->names && i < from->players; i++)
        graph_label(g, i, mem_string(from->names[i]));
    for (size_t k = 0; k < from->edges && task_ok(t); k++)
        if (graph_add(g, from->ends[2 * k], from->ends[2 * k + 1], DIRECTION_UNSAID, k + 1) &&
            weighted)
            put_number(t, graph_weights(g, k), &from->weights, k);
}

static bool read_edges(task *t, rtmx_game **game, const edge_arrays *from) {
    const uint64_t takes = BIT(OPTION_BASE) | BIT(OPTION_C) | BIT(OPTION_D) | BIT(OPTION_DIRECTED) |
                           BIT(OPTION_UNDIRECTED) | BIT(OPTION_REPEATS) | BIT(OPTION_SET);
    task_enter(t, PHASE_READ);
    if (!check_request(t, from->players, &from->weights, takes, "for edges in memory") ||
        !check_ends(t, from) || !task_afford(t, bytes_of_graph(from)))
        return false;
    source s = source_of_bytes(t, "edges", "", 0);
    source_account(&s, "edges in memory");
    graph g;
    parameters own;
    if (parameters_begin(t, &own)) {
        if (graph_begin(&g, &s) && graph_add_nodes(&g, from->players, 0))
            fill_graph(&g, from);
        graph_end(&g, game);
    }
    parameters_end(t, &own);
    return finish(&s, game);
}

rtmx_code rtmx_game_from_edges(rtmx_game **game, size_t players, const char *const *names,
                               size_t edges, const uint32_t *ends, const double *weights,
                               mpq_srcptr exact, const rtmx_options *options, rtmx_error *error) {
    const edge_arrays from = {players, edges, names, ends, {"weights", weights, exact}};
    task t;
    task_begin(&t, options);
    if (task_output(&t, game) && task_given(&t, ends))
        read_edges(&t, game, &from);
    return task_end(&t, error);
}

/* ---- Schelling diagrams ---- */

static bool read_diagram(task *t, rtmx_game **game, size_t players, const number_array *from) {
    task_enter(t, PHASE_READ);
    cells rewards;
    if (!check_request(t, players, from, BIT(OPTION_COSTS), "for a Schelling diagram in memory") ||
        !task_afford(t, 2 * players * CELL_BYTES + bytes_of_numbers(from, 2 * players)) ||
        !cells_init(t, &rewards, 2 * players))
        return false;
    source s = source_of_bytes(t, "rewards", "", 0);
    source_account(&s, "a Schelling diagram of %zu players in memory", players);
    for (size_t k = 0; k < 2 * players && task_ok(t); k++)
        put_number(t, &rewards, from, k);
    if (task_ok(t) && snap_payoffs(&s, &rewards))
        *game = symmetric_of_diagram(&rewards);
    cells_clear(&rewards);
    return finish(&s, game);
}

rtmx_code rtmx_game_from_schelling(rtmx_game **game, size_t players, const double *rewards,
                                   mpq_srcptr exact, const rtmx_options *options,
                                   rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (task_output(&t, game) && (exact || task_given(&t, rewards)))
        read_diagram(&t, game, players, &(number_array){"rewards", rewards, exact});
    return task_end(&t, error);
}
