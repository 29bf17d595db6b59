/* Writes a sheet in another dialect. This uses none of the library's readers. */
#ifndef RTMX_TEST_FORMAT_RESPELL_H
#define RTMX_TEST_FORMAT_RESPELL_H

#include "support.h"

typedef struct {
    char separator, decimal;
} dialect;

/* The first of tab, semicolon and comma that parts two cells, or else 0. */
char separator_of(const char *text);

/* Whether any cell below the first line is a number without a decimal mark. */
bool has_whole_number(const char *text);

/* The same cells in another dialect, with quotes where they are needed. NULL if the text depends on
 * the dialect that it has, or could mean something else in the new one. */
const char *respelt(const char *text, dialect from, dialect to);

#endif
