/* Gathers small pieces of output for a stream, at a fraction of the cost of a call to stdio for
 * each. Nothing else may write to the stream between spool_begin and spool_flush. */
#ifndef RTMX_FORMAT_WRITE_SPOOL_H
#define RTMX_FORMAT_WRITE_SPOOL_H

#include <string.h>

#include "number/number.h"

enum { SPOOL_BYTES = 1 << 15 };

typedef struct {
    FILE *out;
    size_t used;
    char bytes[SPOOL_BYTES];
} spool;

static inline void spool_begin(spool *s, FILE *out) {
    s->out = out;
    s->used = 0;
}

static inline void spool_flush(spool *s) {
    fwrite(s->bytes, 1, s->used, s->out);
    s->used = 0;
}

/* Where the next bytes go, with room for at least this many, which is at most SPOOL_BYTES. */
static inline char *spool_room(spool *s, size_t length) {
    if (length > SPOOL_BYTES - s->used)
        spool_flush(s);
    return s->bytes + s->used;
}

static inline void spool_bytes(spool *s, const char *text, size_t length) {
    if (length > SPOOL_BYTES) {
        spool_flush(s);
        fwrite(text, 1, length, s->out);
        return;
    }
    memcpy(spool_room(s, length), text, length);
    s->used += length;
}

/* It is inlined so that the length of a literal is known. */
__attribute__((always_inline)) static inline void spool_text(spool *s, const char *text) {
    spool_bytes(s, text, strlen(text));
}

/* The comma before an item of a list, unless it is the first. */
static inline void spool_comma(spool *s, bool wanted) {
    if (wanted)
        spool_text(s, ", ");
}

static inline void spool_count(spool *s, uint64_t count) {
    s->used = (size_t)(number_put_count(spool_room(s, NUMBER_COUNT_BYTES), count) - s->bytes);
}

#endif
