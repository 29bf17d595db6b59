/* Gathers players and edges, and makes the network game. Every reader of networks fills one of
 * these, so they all treat direction, repeats, self-loops and limits alike. It knows no syntax. */
#ifndef RTMX_FORMAT_GRAPH_BUILDER_H
#define RTMX_FORMAT_GRAPH_BUILDER_H

#include "base/index.h"
#include "format/cell/lookup.h"
#include "format/detect/remarks.h"
#include "format/input/source.h"
#include "game/network/network.h"

#define NO_NODE UINT32_MAX

/* What it means that v u is listed as well as u v. */
typedef enum {
    LISTING_EDGES,  /* a repeat, unless the edges are directed */
    LISTING_MATRIX, /* the other half of an edge; if any half is missing, the graph is directed */
    LISTING_NEIGHBOURS /* likewise, but an undirected graph may also have no second halves at all */
} graph_listing;

typedef struct {
    uint32_t from, to; /* on a one-way edge, `to` earns */
    uint32_t line;
    uint8_t way; /* a direction */
    bool weighted;
} graph_edge;

typedef struct {
    source *source;
    base_game base;

    /* A reader may set these at any time. */
    const char *witness; /* what tells the direction, such as "the column Type" */
    const char *layer;   /* a column that tells repeats apart, or NULL */
    direction way;       /* of the edges that have none of their own */
    graph_listing listing;
    bool each_says;     /* every edge is meant to have a direction of its own */
    bool summing;       /* the format says that repeats add up */
    bool layer_is_kind; /* that column says what sort of edge each is, and not when */

    size_t nodes;
    char **names; /* the first `named` nodes have a name here, or NULL */
    size_t named;
    bool labelled;    /* the names are labels, which need not differ */
    lookup spellings; /* each has its node plus 1 */
    lookup keys;      /* likewise, for what the spellings of a node have in common */
    uint32_t *marked; /* the nodes whose names end with a mark such as a full stop */
    size_t marked_count;
    bool noted_case, noted_number;

    graph_edge *edges;
    size_t count;
    cells weights; /* for each edge that is weighted */
} graph;

/* ---- builder.c ---- */

/* Reads the base game from the options. Follow it with graph_end even if it fails. */
bool graph_begin(graph *g, source *s);

/* The builder asks for memory after every so many nodes or edges, and before it joins them. */
enum { GRAPH_STRIDE = 1024 };

/* The most storage that it takes to finish a graph, apart from long names and numbers. */
static inline size_t graph_bytes(size_t nodes, size_t edges) {
    return nodes * 320 + edges * 320 + LESSER(nodes, edges) * 128;
}

static inline bool graph_afford(const graph *g) {
    return task_afford(g->source->t, graph_bytes(g->nodes, g->count));
}

/* Makes room at once for about so many edges, which the file has been seen to hold. */
bool graph_expect(graph *g, size_t edges);

/* Adds an edge of weight 1. */
bool graph_add(graph *g, uint32_t from, uint32_t to, direction way, size_t line);

/* Marks an edge as weighted, and returns the cells in which the caller then sets cell `edge`. */
cells *graph_weights(graph *g, size_t edge);

/* Sets an edge's weight from its text. */
bool graph_weigh(graph *g, size_t edge, const char *text, size_t length);

/* Adds an entry of a matrix as an edge, unless it is zero. */
bool graph_add_entry(graph *g, uint32_t row, uint32_t column, direction way, const mpq_t value,
                     size_t line);

/* Unless the task has failed: makes the game, and completes the account with the counts and the
 * direction. Either way it frees the builder, and returns whether all is well. */
bool graph_end(graph *g, rtmx_game **game);

/* ---- nodes.c. A graph has nodes by name, or else by number. ---- */

/* The node with this name, which is added if it is new. NO_NODE after an error. */
uint32_t graph_named(graph *g, const char *name, size_t line);

/* Adds nodes that are called by their numbers from 1 unless they get labels. */
bool graph_add_nodes(graph *g, uint64_t count, size_t line);

/* Refuses a number of nodes that is out of all proportion to the file that declares it. */
bool graph_may_declare(const graph *g, uint64_t count, size_t line);

/* Takes over the label. Nodes stay apart even if their labels are equal. */
void graph_label(graph *g, uint32_t node, char *label);

/* A distinct name for every node, for mem_free_strings; or NULL if they are only numbered. */
char **graph_take_names(graph *g);
void graph_clear_nodes(graph *g);

/* ---- arcs.c ---- */

typedef struct {
    edge_weights *weights;
    size_t two_way, one_way; /* edges, each counted once */
    size_t repeats, differing;
    size_t reversed,
        reversed_differing; /* of those, the ones that name the ends the other way round */
    size_t mutual;          /* pairs that are listed both ways */
    size_t repeat_line;     /* of the first */
    size_t clash_line;      /* where one-way edges with different weights first become one, or 0 */
} graph_arcs;

/* Joins the edges into weights, all with this direction unless it is DIRECTION_UNSAID.
 * Fails only at the limit. */
bool graph_join(graph_arcs *joined, const graph *g, direction forced);

#endif
