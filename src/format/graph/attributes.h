/* Named values on edges, as GML, GraphML and NetworkX have them, and which of them is the weight.
 */
#ifndef RTMX_FORMAT_GRAPH_ATTRIBUTES_H
#define RTMX_FORMAT_GRAPH_ATTRIBUTES_H

#include "format/graph/builder.h"
#include "format/input/scan.h"

/* How strongly the name of an attribute or a column says that it holds the weights. */
typedef enum {
    WEIGHT_NEVER,   /* a time, a key, or no number */
    WEIGHT_UNKNOWN, /* any other number */
    WEIGHT_COUNT,   /* it may well, but only the user can say so */
    WEIGHT_LIKELY,  /* value, strength */
    WEIGHT_CERTAIN
} weight_rank;

weight_rank weight_rank_of(const char *name, bool numeric);

typedef struct {
    char *name;
    char *fallback; /* for the edges that lack it, or NULL */
    bool seen, numeric;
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
