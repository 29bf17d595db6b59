/* A long run of numbers between spaces or commas, counted and read on all cores. */
#ifndef RTMX_FORMAT_INPUT_TOKENS_H
#define RTMX_FORMAT_INPUT_TOKENS_H

#include "format/input/source.h"

typedef struct {
    const char *start, *end;
    size_t first; /* the number of tokens before it */
    bool slow;    /* it holds a token that needs GMP, or is wrong */
} token_chunk;

typedef struct {
    source *source;
    token_chunk *chunk;
    size_t chunks, count;
    cells *into;
} token_list;

/* Counts the tokens from `start` to the end of the source. Free `chunk` with mem_free. */
bool tokens_count(token_list *list, source *s, const char *start);

/* Where a token starts. The index is below the count. */
const char *tokens_find(const token_list *list, size_t index);

/* There is a cell for each token. */
bool tokens_read(token_list *list, cells *into);

static inline const char *token_start(const char *at, const char *end) {
    while (at < end && cells_is_separator(*at))
        at++;
    return at;
}

static inline const char *token_end(const char *at, const char *end) {
    while (at < end && !cells_is_separator(*at))
        at++;
    return at;
}

#endif
