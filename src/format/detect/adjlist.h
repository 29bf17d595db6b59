/* The lines of an adjacency list. */
#ifndef RTMX_FORMAT_DETECT_ADJLIST_H
#define RTMX_FORMAT_DETECT_ADJLIST_H

#include "format/input/scan.h"
#include "format/sheet/sheet.h"

/* The cells of a line, without the marks of "a: b, c" or "a -> b c". Starts as {0}. */
typedef struct {
    slice *words;
    size_t count;
    bool marked;
} line_words;

void adjlist_split(line_words *line, const sheet *s, size_t r);

/* How many neighbours a line of the multiline form announces, or SIZE_MAX. */
size_t adjlist_announced(const sheet *s, size_t r);

#endif
