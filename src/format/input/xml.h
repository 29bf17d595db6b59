/* As much of XML as GraphML and GEXF need, one tag or piece of text at a time. It checks that tags
 * match. It refuses a DTD, so no entity is ever expanded but XML's own, and no other file is
 * opened. */
#ifndef RTMX_FORMAT_INPUT_XML_H
#define RTMX_FORMAT_INPUT_XML_H

#include "base/limits.h"
#include "format/input/scan.h"

typedef struct {
    slice name, value;
} xml_attribute;

/* Starts as {scanner}. */
typedef struct {
    scanner p;
    slice open[LIMIT_NESTING]; /* the elements that have started and not ended */
    size_t depth;

    /* About the element that has just started. */
    slice name; /* without its prefix */
    size_t line;
    bool empty;
    xml_attribute *attributes;
    size_t attribute_count;

    text_buffer text; /* of the last xml_get or xml_content */
} xml;

/* Steps into the next child of the open element, or into the root. False after an error, or if the
 * element ends first; it is then closed. */
bool xml_next_child(xml *x);

/* The decoded value of an attribute of the element that has just started. Its text is NULL if it is
 * not there, and lasts until the next call. */
slice xml_get(xml *x, const char *name);

/* Closes the open element, and returns its own text, with that of the first element within it that
 * is called `inner`, unless that is NULL. */
slice xml_content(xml *x, const char *inner);

void xml_clear(xml *x);

#endif
