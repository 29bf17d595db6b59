/* A number for each name, where names are looked up millions of times. A name that is a small whole
 * number is its own position in an array. Any other short name takes one access to memory, and a
 * long one two, where a key_index takes three. */
#ifndef RTMX_FORMAT_CELL_LOOKUP_H
#define RTMX_FORMAT_CELL_LOOKUP_H

#include "base/text.h"

typedef struct lookup_slot lookup_slot;

typedef struct {
    size_t bound; /* the names 0, 1, 2... below this are positions in `numbered` */
    uint32_t *numbered;
    size_t reach; /* the length of that */
    lookup_slot *slots;
    size_t count, capacity;
    text_buffer long_names; /* each ends with a NUL */
} lookup;

/* For the names in a file of this many bytes. The array stays in proportion to it. */
static inline lookup lookup_for(size_t bytes) {
    return (lookup){.bound = bytes / 2};
}

/* The place of a name's number, until the next call. It holds 0 if the name is new. No name may
 * hold a NUL. */
uint32_t *lookup_place(lookup *names, const char *text, size_t length);

/* The name's number, or 0. */
uint32_t lookup_get(const lookup *names, const char *text, size_t length);

/* Whether the table has outgrown the nearest caches, so that lookup_expect pays. */
static inline bool lookup_is_large(const lookup *names) {
    return names->count > 8192;
}

/* Fetches the places of names that will soon be looked up, all at once and not one after another.
 * It is for a table that is large. */
enum { LOOKUP_BATCH = 64 };
void lookup_expect(const lookup *names, const char *const texts[LOOKUP_BATCH]);

/* A name that has this number, by a slow search, for mem_free. There must be one. */
char *lookup_name(const lookup *names, uint32_t number);
void lookup_clear(lookup *names);

#endif
