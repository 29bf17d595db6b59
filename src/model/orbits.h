/* A symmetry of the players, and the sets into which it sorts the entries of a matrix.
 *
 * Players who are alike share a row, and entries that are alike share a slot of that row:
 *
 *   NONE      a row for each payer, and a slot for each receiver
 *   ROTATION  one row, and a slot for each distance from the payer round to the receiver
 *   GROUPS    a row for each of one or two groups, and three slots: oneself, one's own group, and
 *             the other group
 */
#ifndef RTMX_MODEL_ORBITS_H
#define RTMX_MODEL_ORBITS_H

#include <stddef.h>
#include <stdint.h>

typedef enum { ORBITS_NONE, ORBITS_ROTATION, ORBITS_GROUPS } orbits_kind;
enum { SLOT_SELF, SLOT_OWN_GROUP, SLOT_OTHER_GROUP, GROUP_SLOTS };

typedef struct {
    orbits_kind kind;
    uint32_t players;
    const uint32_t *label; /* borrowed; NULL unless there are two groups */
    uint32_t second_size, second_leader;
} orbits;

orbits orbits_of(orbits_kind kind, size_t players);

/* Groups the players by a label that takes at most two values. */
orbits orbits_grouped(size_t players, const uint32_t *label);

static inline uint32_t orbits_rows(const orbits *o) {
    return o->kind == ORBITS_NONE ? o->players : o->label ? 2 : 1;
}

static inline uint32_t orbits_row(const orbits *o, uint32_t player) {
    return o->kind == ORBITS_NONE ? player : o->label && o->label[player] != o->label[0];
}

/* The first of a row's players, and how many they are. */
static inline uint32_t orbits_leader(const orbits *o, uint32_t row) {
    return o->kind == ORBITS_NONE || row == 0 ? row : o->second_leader;
}

static inline uint32_t orbits_size(const orbits *o, uint32_t row) {
    return o->kind == ORBITS_NONE ? 1 : row ? o->second_size : o->players - o->second_size;
}

static inline uint32_t orbits_slots(const orbits *o) {
    return o->kind == ORBITS_GROUPS ? GROUP_SLOTS : o->players;
}

static inline uint32_t orbits_slot(const orbits *o, uint32_t from, uint32_t to) {
    if (o->kind == ORBITS_NONE)
        return to;
    if (o->kind == ORBITS_ROTATION)
        return (to + o->players - from) % o->players;
    if (from == to)
        return SLOT_SELF;
    return orbits_row(o, from) == orbits_row(o, to) ? SLOT_OWN_GROUP : SLOT_OTHER_GROUP;
}

static inline uint32_t orbits_diagonal(const orbits *o, uint32_t row) {
    return o->kind == ORBITS_NONE ? row : SLOT_SELF;
}

/* How many receivers of one payer a slot stands for. It may be 0. */
static inline uint32_t orbits_receivers(const orbits *o, uint32_t row, uint32_t slot) {
    if (o->kind != ORBITS_GROUPS || slot == SLOT_SELF)
        return 1;
    return slot == SLOT_OWN_GROUP ? orbits_size(o, row) - 1 : o->players - orbits_size(o, row);
}

/* How many players from this one on, up to `most`, pay `to` through the same row and slot. */
uint32_t orbits_run(const orbits *o, uint32_t from, uint32_t most, uint32_t to);

#endif
