/* Numbers the names that a file gives its actions or states, in order of first appearance. */
#ifndef RTMX_FORMAT_CELL_LABEL_INDEX_H
#define RTMX_FORMAT_CELL_LABEL_INDEX_H

#include "base/index.h"

/* When two spellings are one name. */
typedef enum {
    LABELS_EXACT,
    LABELS_SAME_TEXT, /* they differ in Unicode composition, or as 1.0 does from 1 */
    LABELS_ANY_CASE
} label_match;

/* Starts as {0}, and is always used with one match. */
typedef struct {
    key_index spellings; /* as they stand, so that each is normalised only once */
    uint32_t *number_of;
    key_index forms;
} label_index;

/* What matching labels share, for mem_free. */
char *label_form(const char *label, label_match match);
bool labels_match(const char *a, const char *b, label_match match);

/* As index_add. */
uint32_t label_number(label_index *index, const char *label, label_match match);

/* UINT32_MAX if it is not there. */
uint32_t label_find(const label_index *index, const char *label, label_match match);
void label_index_clear(label_index *index);

#endif
