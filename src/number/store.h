/* Many rationals that never change, packed together and freed at once. */
#ifndef RTMX_NUMBER_STORE_H
#define RTMX_NUMBER_STORE_H

#include <stdint.h>

#include "base/memory.h"

enum { STORE_RECENT = 64, CATALOGUE_RECENT = 4096 };

/* Starts as {0}. */
typedef struct {
    char **blocks;
    size_t count;
    size_t size, used; /* of the last block */
    mpq_srcptr recent[STORE_RECENT];
} number_store;

/* A copy of the value that lasts as long as the store. One that keeps recurring is copied rarely.
 */
mpq_srcptr store_keep(number_store *store, const mpq_t value);

/* A hint that such a copy will soon be read. A pass that meets them in no order is otherwise spent
 * waiting for memory. */
static inline void store_fetch(mpq_srcptr kept) {
    __builtin_prefetch(kept);
    __builtin_prefetch(kept + 1);
}

void store_clear(number_store *store);

/* A list of rationals, which others refer to by number. Starts as {0}. */
typedef struct {
    mpq_srcptr *values;
    size_t count;
    number_store store;
    uint32_t recent[CATALOGUE_RECENT]; /* a number plus 1, or 0 */
    uint16_t marks[CATALOGUE_RECENT];  /* more of its hash, which saves fetching it in vain */
} catalogue;

/* A number for the value. Where few values are distinct, equal ones nearly always get the same. */
uint32_t catalogue_add(catalogue *c, const mpq_t value);
void catalogue_clear(catalogue *c);

#endif
