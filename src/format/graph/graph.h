/* The formats that give networks. */
#ifndef RTMX_FORMAT_GRAPH_GRAPH_H
#define RTMX_FORMAT_GRAPH_GRAPH_H

#include "format/reader.h"

/* The options that ask for a network, and those that any network takes. */
#define GRAPH_PICKS                                                                                \
    (BIT(OPTION_BASE) | BIT(OPTION_C) | BIT(OPTION_D) | BIT(OPTION_DIRECTED) |                     \
     BIT(OPTION_UNDIRECTED))
#define GRAPH_OPTIONS (GRAPH_PICKS | BIT(OPTION_REPEATS))

extern const game_format GML_FORMAT, GRAPHML_FORMAT, GEXF_FORMAT, NODE_LINK_FORMAT, PAJEK_FORMAT,
    MTX_FORMAT, FOREIGN_GRAPH_FORMAT, NPY_ADJACENCY_FORMAT;

bool read_edge_list(input *in, rtmx_game **game);
bool read_adjlist(input *in, rtmx_game **game);
bool read_adjacency(input *in, rtmx_game **game);

/* How well an .npy file fits an adjacency matrix. */
fit npy_adjacency_fit(const source *s);

#endif
