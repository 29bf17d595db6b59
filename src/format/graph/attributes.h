/* Named values on edges, as GML, GraphML and NetworkX have them, and which of them is the weight.
 */
#ifndef RTMX_FORMAT_GRAPH_ATTRIBUTES_H
#define RTMX_FORMAT_GRAPH_ATTRIBUTES_H

#include "format/graph/builder.h"
#include "format/input/scan.h"

typedef struct {
    char *name;
    char *fallback;    /* for the edges that lack it, or NULL */
    ptrdiff_t numbers; /* how many more of its values are numbers than are not */
} attribute;

typedef struct {
    uint32_t edge, attribute;
    size_t offset; /* in `texts` */
} attribute_value;

/* Starts as {0}. */
typedef struct {
    key_index index; /* of the names, in lower case */
    attribute *all;
    attribute_value *values;
    size_t count;
    text_buffer texts;
    const char *column; /* the heading above their dictionaries, or NULL */
    bool unweighted;    /* by the format, only an attribute that says so holds the weights */
} attributes;

/* Its number, which is the same for names that differ only in case. */
uint32_t attribute_named(attributes *a, slice name);

void attribute_set(attributes *a, uint32_t which, size_t edge, slice value);
void attribute_set_default(attributes *a, uint32_t which, slice value);

/* Takes the values of the last edge from a Python dictionary, such as {'weight': 2}. */
bool attributes_read_dictionary(attributes *a, const graph *g, const char *text);

/* For a file without columns: --edges must be source,target and then perhaps an attribute. */
bool attributes_check_option(const source *s);

/* Weighs the edges by the attribute that --edges names, or that its own name shows, or else asks.
 * `ends` is how --edges would begin: "source,target". It adds to the account. */
bool attributes_weigh(const attributes *a, graph *g, const char *ends);

void attributes_clear(attributes *a);

#endif
