/* The formats that give networks. */
#ifndef RTMX_FORMAT_GRAPH_GRAPH_H
#define RTMX_FORMAT_GRAPH_GRAPH_H

#include "format/detect/reader.h"

extern const game_format GML_FORMAT, GRAPHML_FORMAT, GEXF_FORMAT, NODE_LINK_FORMAT, PAJEK_FORMAT,
    MTX_FORMAT, FOREIGN_GRAPH_FORMAT, NPY_ADJACENCY_FORMAT;

bool read_edge_list(input *in, rtmx_game **game);
bool read_adjlist(input *in, rtmx_game **game);
bool read_adjacency(input *in, rtmx_game **game);

#endif
