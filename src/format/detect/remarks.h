/* What the comments above a list of edges or neighbours say about the graph. */
#ifndef RTMX_FORMAT_DETECT_REMARKS_H
#define RTMX_FORMAT_DETECT_REMARKS_H

#include "format/input/source.h"

typedef enum { DIRECTION_UNSAID, DIRECTION_BOTH_WAYS, DIRECTION_ONE_WAY } direction;

/* The size that a file declares. A count that it does not give is 0. */
typedef struct {
    uint64_t nodes[2]; /* the second is for the other side of a bipartite graph */
    uint64_t edges;
    size_t line;
} graph_size;

typedef enum {
    KONECT_NOT,
    KONECT_COUNTED, /* an edge may be repeated, and its third column counts the repeats */
    KONECT_DYNAMIC,
    KONECT_MULTIPLE, /* an edge may be repeated, each time with a weight */
    KONECT_PLAIN
} konect_kind;

typedef struct {
    direction way;
    graph_size size;
    konect_kind konect;
    bool bipartite; /* the two columns number their nodes separately */
    bool networkx;  /* the stamp that NetworkX puts on an adjacency list */
} remarks;

/* Reads the comments above this line. */
remarks remarks_above(source *s, size_t line);

#endif
