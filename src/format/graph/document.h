/* What GML, GraphML, GEXF and node-link JSON share: nodes that are declared with ids, and edges
 * that refer to those ids, in any order. Ids are matched exactly. */
#ifndef RTMX_FORMAT_GRAPH_DOCUMENT_H
#define RTMX_FORMAT_GRAPH_DOCUMENT_H

#include "format/graph/attributes.h"
#include "format/input/xml.h"

typedef struct {
    graph g; /* until the end, its edges hold the numbers of ids */
    attributes values;
    lookup ids;        /* each has its number plus 1 */
    uint32_t *node_of; /* for each id; NO_NODE until it is declared */
    size_t id_count, groups;
} document;

/* Follow it with document_end even if it fails. */
bool document_begin(document *d, source *s, const char *format);

/* Declares the next node, which is called by its id until it gets a label. */
bool document_node(document *d, slice id, size_t line);

/* Declares a box that yEd draws around some nodes. It is no player, and no edge may end at it. */
void document_group(document *d, slice id);

/* The number of an id, as an end for graph_add. */
uint32_t document_end_at(document *d, slice id);

/* The direction in an attribute of the element in hand. `words` say no, yes, no, yes... */
direction document_direction(xml *x, const char *name, const char *words);

/* Adds the edge in hand, with any weight in its own tag. Returns whether it has one. */
bool document_xml_edge(document *d, xml *x, direction way);

/* As graph_end. */
bool document_end(document *d, rtmx_game **game);

#endif
