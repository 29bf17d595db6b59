/* Cuts a range of players or rows into chunks, and shares those among threads. The cuts depend
 * only on the length of the range. */
#ifndef RTMX_BASE_CHUNKS_H
#define RTMX_BASE_CHUNKS_H

#include "base/parallel.h"

enum { MOST_CHUNKS = 128 };

typedef struct {
    size_t number; /* from 0, in order */
    uint32_t first, end;
    size_t worker;
} chunk;

typedef void (*chunk_job)(void *context, chunk part);

/* Covers 0 to count - 1, and each worker gets its chunks in order. With a NULL task it uses only
 * this thread. False if cancelled. */
bool chunks_run(task *t, size_t workers, uint32_t count, chunk_job run, void *context);

#endif
