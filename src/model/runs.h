/* A vector over the players, as runs of equal values. It is as short for a million alike
 * players as it is for a few neighbours. */
#ifndef RTMX_MODEL_RUNS_H
#define RTMX_MODEL_RUNS_H

#include "rtmx.h"

typedef struct {
    uint32_t first, count;
    mpq_t value;
} run;

/* Starts as {0}. Runs are in order, do not overlap, and are not zero. Set count to 0 to reuse. */
typedef struct {
    run *items;
    size_t count, initialised;
} runs;

void runs_add(runs *vector, uint32_t first, uint32_t count, const mpq_t value);

/* Appends a run whose value the caller then sets, and not to zero. */
mpq_ptr runs_push(runs *vector, uint32_t first, uint32_t count);

/* sum += factor * vector. */
void runs_addmul(runs *sum, const runs *vector, const mpq_t factor);
void runs_clear(runs *vector);

/* Whether its runs are in order, apart, and among the players. */
bool runs_are_orderly(const runs *vector, uint32_t players);

/* NULL for zero. */
mpq_srcptr runs_find(const runs *vector, uint32_t player);

/* The same for players in rising order. *next starts as 0, and is kept from one to the next. */
mpq_srcptr runs_find_from(const runs *vector, size_t *next, uint32_t player);
void runs_get(mpq_t value, const runs *vector, uint32_t player);
void runs_sum(mpq_t sum, const runs *vector);
void runs_dot(mpq_t sum, const runs *a, const runs *b);

#endif
