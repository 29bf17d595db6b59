/* A queue of nodes or arcs by distance, for Dijkstra's method: a radix heap. Bucket b holds the
 * distances that first differ from the last one taken at bit b - 1. Equal distances leave in the
 * order in which they came, so paths of length 0 are also short in arcs. */
#ifndef RTMX_LP_TRANSPORT_QUEUE_H
#define RTMX_LP_TRANSPORT_QUEUE_H

#include "base/memory.h"

#include <stdint.h>

typedef struct {
    uint32_t distance, subject;
} queued;

typedef struct {
    queued *items;
    size_t count, room;
} queue_bucket;

/* Starts as {0}. */
typedef struct {
    queue_bucket buckets[33];
    size_t taken; /* from bucket 0 */
    uint32_t last;
} queue;

/* The distance is no less than the last one taken. */
static inline void queue_put(queue *q, queued item) {
    const uint32_t differing = item.distance ^ q->last;
    queue_bucket *b = &q->buckets[differing ? 32 - __builtin_clz(differing) : 0];
    if (b->count == b->room) {
        b->room = 2 * b->room + 64;
        b->items = mem_reserve(b->items, b->room, sizeof *b->items);
    }
    b->items[b->count++] = item;
}

/* Moves on to the least distance that is left. False if there is none. */
static inline bool queue_advance(queue *q) {
    q->buckets[0].count = q->taken = 0;
    queue_bucket *b = q->buckets + 1;
    while (b < q->buckets + LENGTH(q->buckets) && b->count == 0)
        b++;
    if (b == q->buckets + LENGTH(q->buckets))
        return false;
    q->last = UINT32_MAX;
    for (size_t k = 0; k < b->count; k++)
        q->last = LESSER(q->last, b->items[k].distance);
    for (size_t k = 0; k < b->count; k++)
        queue_put(q, b->items[k]);
    b->count = 0;
    return true;
}

static inline bool queue_take(queue *q, queued *item) {
    if (q->taken == q->buckets[0].count && !queue_advance(q))
        return false;
    *item = q->buckets[0].items[q->taken++];
    return true;
}

/* What will be taken so many places from now, for fetching ahead; or else something earlier. */
static inline uint32_t queue_ahead(const queue *q, size_t places) {
    return q->buckets[0].items[LESSER(q->taken + places, q->buckets[0].count - 1)].subject;
}

static inline void queue_empty(queue *q) {
    for (size_t b = 0; b < LENGTH(q->buckets); b++)
        q->buckets[b].count = 0;
    q->taken = 0;
    q->last = 0;
}

static inline void queue_clear(queue *q) {
    for (size_t b = 0; b < LENGTH(q->buckets); b++)
        mem_free(q->buckets[b].items);
}

#endif
