/* The formats that rtmx reads. */
#include "format/markov/formats.h"
#include "format/arbiter.h"
#include "format/detect/propose.h"
#include "format/graph/graph.h"
#include "format/table/tables.h"

#define DIALECT (BIT(OPTION_SEPARATOR) | BIT(OPTION_DECIMAL) | BIT(OPTION_COMMENTS))
#define COLUMNS (BIT(OPTION_ACTIONS) | BIT(OPTION_PAYOFFS))
#define RULE (BIT(OPTION_PAYOFF) | BIT(OPTION_CHOICES))
#define SEATS (BIT(OPTION_EPISODE) | BIT(OPTION_PLAYER))

/* A layout of rows and columns, with the options that it takes besides the dialect and the header,
 * and those that ask for it. */
#define LAYOUT(name, words, word, taken, picking, ...)                                             \
    &(const game_format) {                                                                         \
        .what = (words), .layer = LAYER_SHEET, .input = (word), .allowed_by = BIT(INPUT_CSV),      \
        .takes = DIALECT | BIT(OPTION_HEADER) | (taken), .picks = (picking),                       \
        .propose = propose_##name, .read = read_##name, .extensions = __VA_ARGS__                  \
    }

static const game_format ADJLIST_FORMAT = {.what = "an adjacency list",
                                           .layer = LAYER_SHEET,
                                           .input = INPUT_ADJLIST,
                                           .extensions = "adjlist",
                                           .takes = DIALECT | GRAPH_OPTIONS | BIT(OPTION_CASE) |
                                                    BIT(OPTION_EDGES),
                                           .picks = GRAPH_PICKS,
                                           .propose = propose_adjlist,
                                           .read = read_adjlist};

/* clang-format off */
const game_format *const GAME_FORMATS[] = {
    /* Bytes */
    &NPY_FORMAT, &NPY_ADJACENCY_FORMAT, &WRITTEN_FORMAT,
    /* Formats that announce themselves */
    &NFG_FORMAT, &EFG_FORMAT, &GAMUT_FORMAT, &GAM_FORMAT, &MARKOV_JSON_FORMAT, &NODE_LINK_FORMAT,
    &JSON_FORMAT, &GML_FORMAT, &GEXF_FORMAT, &GRAPHML_FORMAT, &PAJEK_FORMAT, &MTX_FORMAT,
    &FOREIGN_GRAPH_FORMAT,
    /* Layouts. Where none can be read, the first that is possible says why. */
    LAYOUT(markov_table, "a Markov game", INPUT_MARKOV, BIT(OPTION_DISCOUNT) | BIT(OPTION_COSTS), 0, NULL),
    LAYOUT(counts, "a table of counts", INPUT_COUNTS, TABLE_OPTIONS, 0, NULL),
    LAYOUT(log, "a log with a row for each player", INPUT_LOG,
           TABLE_OPTIONS | BIT(OPTION_CASE) | COLUMNS | SEATS | RULE, SEATS, NULL),
    LAYOUT(schelling, "a Schelling diagram", INPUT_SCHELLING,
           BIT(OPTION_COSTS) | BIT(OPTION_COUNT) | BIT(OPTION_PAYOFFS), BIT(OPTION_COUNT), NULL),
    LAYOUT(profiles, "a table of profiles", INPUT_PROFILES,
           TABLE_OPTIONS | BIT(OPTION_CASE) | BIT(OPTION_TALLY) | COLUMNS | RULE, COLUMNS, NULL),
    LAYOUT(grid, "a grid of payoffs", INPUT_GRID, TABLE_OPTIONS, 0, NULL),
    LAYOUT(one_matrix, "a single matrix", INPUT_MATRIX, TABLE_OPTIONS, BIT(OPTION_SYMMETRIC), NULL),
    LAYOUT(two_matrices, "two matrices", INPUT_MATRICES, TABLE_OPTIONS, 0, NULL),
    LAYOUT(edge_list, "an edge list", INPUT_EDGES, GRAPH_OPTIONS | BIT(OPTION_CASE) | BIT(OPTION_EDGES),
           GRAPH_PICKS | BIT(OPTION_EDGES), EDGE_LIST_EXTENSIONS),
    &ADJLIST_FORMAT,
    LAYOUT(adjacency, "an adjacency matrix", INPUT_ADJACENCY, GRAPH_OPTIONS, GRAPH_PICKS, NULL),
    NULL};
/* clang-format on */
