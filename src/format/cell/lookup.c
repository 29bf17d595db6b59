/* An array for small whole numbers, and a table with linear probing for the other names. */
#include "format/cell/lookup.h"

#include <string.h>

#include "base/index.h"
#include "base/memory.h"

enum { LEAST_SLOTS = 64, MOST_DIGITS = 9, HEAD_BYTES = 8, SHORT_NAME = 11 };

/* In the top byte of a slot's tail. That of a short name is its length plus 1. */
enum { KIND_SHIFT = 24, KIND_LONG = 255 };

/* A short name lies in the head and the tail, from the lowest byte up. For a long one the head is
 * its position in `long_names`, and the tail has part of its hash. A free slot has no tail. */
struct lookup_slot {
    uint64_t head;
    uint32_t tail;
    uint32_t number;
};

/* SIZE_MAX unless the name is a whole number with no sign and no zero in front. */
static inline size_t position_of(const char *text, size_t length) {
    if (length == 0 || length > MOST_DIGITS || (*text == '0' && length > 1))
        return SIZE_MAX;
    size_t position = 0;
    for (size_t k = 0; k < length; k++) {
        if (!text_is_digit(text[k]))
            return SIZE_MAX;
        position = position * 10 + (size_t)(text[k] - '0');
    }
    return position;
}

/* ---- The table ---- */

static inline uint64_t four_bytes(const char *text) {
    const uint8_t *at = (const uint8_t *)text;
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

/* Up to eight bytes, with the first lowest. */
static inline uint64_t pack(const char *text, size_t length) {
    if (length >= 4)
        return four_bytes(text) | four_bytes(text + length - 4) << 8 * (length - 4);
    uint64_t word = 0;
    for (size_t k = 0; k < length; k++)
        word |= (uint64_t)(uint8_t)text[k] << 8 * k;
    return word;
}

static inline bool is_long(const lookup_slot *slot) {
    return slot->tail >> KIND_SHIFT == KIND_LONG;
}

/* The slot that a name would fill, but that a long one has its hash for a head. */
static inline lookup_slot slot_for(const char *text, size_t length) {
    if (length > SHORT_NAME) {
        const uint64_t hash = hash_bytes(text, length);
        return (lookup_slot){hash, (uint32_t)hash | (uint32_t)KIND_LONG << KIND_SHIFT, 0};
    }
    const size_t head = LESSER(length, HEAD_BYTES);
    const uint64_t tail = pack(text + head, length - head) | (length + 1) << KIND_SHIFT;
    return (lookup_slot){pack(text, head), (uint32_t)tail, 0};
}

static inline size_t start_of(const lookup *names, const lookup_slot *slot) {
    const uint64_t own = is_long(slot) ? 0 : hash_mix(slot->head);
    return (size_t)hash_mix(own + slot->tail) & (names->capacity - 1);
}

static bool holds_long(const lookup *names, const lookup_slot *slot, const char *text,
                       size_t length) {
    const char *held = names->long_names.data + slot->head;
    return slot->head + length < names->long_names.length && memcmp(held, text, length) == 0 &&
           !held[length];
}

/* The slot that holds the name, or else the free one that would. */
static inline lookup_slot *probe(const lookup *names, const lookup_slot *wanted, const char *text,
                                 size_t length) {
    for (size_t at = start_of(names, wanted);; at = (at + 1) & (names->capacity - 1)) {
        lookup_slot *slot = &names->slots[at];
        if (!slot->tail ||
            (slot->tail == wanted->tail &&
             (is_long(slot) ? holds_long(names, slot, text, length) : slot->head == wanted->head)))
            return slot;
    }
}

static void grow_table(lookup *names) {
    lookup_slot *old = names->slots;
    const size_t count = names->capacity;
    names->capacity = GREATER(LEAST_SLOTS, 2 * count);
    names->slots = mem_new(names->capacity, sizeof *names->slots);
    for (size_t k = 0; k < count; k++) {
        if (!old[k].tail)
            continue;
        size_t at = start_of(names, &old[k]);
        while (names->slots[at].tail)
            at = (at + 1) & (names->capacity - 1);
        names->slots[at] = old[k];
    }
    mem_free(old);
}

static uint32_t *place_in_table(lookup *names, const char *text, size_t length) {
    if (2 * names->count >= names->capacity)
        grow_table(names);
    const lookup_slot wanted = slot_for(text, length);
    lookup_slot *slot = probe(names, &wanted, text, length);
    if (slot->tail)
        return &slot->number;
    *slot = wanted;
    names->count++;
    if (is_long(slot)) {
        slot->head = names->long_names.length;
        text_add(&names->long_names, text, length);
        text_add(&names->long_names, "", 1);
    }
    return &slot->number;
}

static char *name_in(const lookup *names, const lookup_slot *slot) {
    if (is_long(slot))
        return mem_string(names->long_names.data + slot->head);
    char *name = mem_new(SHORT_NAME + 1, 1);
    for (size_t k = 0; k < SHORT_NAME; k++)
        name[k] = (char)(k < HEAD_BYTES ? slot->head >> 8 * k : slot->tail >> 8 * (k - HEAD_BYTES));
    return name;
}

/* ---- Either ---- */

static void grow_array(lookup *names, size_t position) {
    const size_t reach = LESSER(names->bound, 2 * position + LEAST_SLOTS);
    names->numbered = mem_reserve(names->numbered, reach, sizeof *names->numbered);
    memset(names->numbered + names->reach, 0, (reach - names->reach) * sizeof *names->numbered);
    names->reach = reach;
}

uint32_t *lookup_place(lookup *names, const char *text, size_t length) {
    const size_t position = position_of(text, length);
    if (position >= names->bound)
        return place_in_table(names, text, length);
    if (position >= names->reach)
        grow_array(names, position);
    return &names->numbered[position];
}

uint32_t lookup_get(const lookup *names, const char *text, size_t length) {
    const size_t position = position_of(text, length);
    if (position < names->bound)
        return position < names->reach ? names->numbered[position] : 0;
    const lookup_slot wanted = slot_for(text, length);
    return names->count ? probe(names, &wanted, text, length)->number : 0;
}

void lookup_expect(const lookup *names, const char *const texts[LOOKUP_BATCH]) {
    const lookup_slot *slots[LOOKUP_BATCH];
    for (size_t k = 0; k < LOOKUP_BATCH; k++) {
        const lookup_slot wanted = slot_for(texts[k], strlen(texts[k]));
        slots[k] = &names->slots[start_of(names, &wanted)];
    }
    for (size_t k = 0; k < LOOKUP_BATCH; k++)
        __builtin_prefetch(slots[k]);
    for (size_t k = 0; k < LOOKUP_BATCH && names->long_names.length; k++)
        if (is_long(slots[k]))
            __builtin_prefetch(names->long_names.data + slots[k]->head);
}

char *lookup_name(const lookup *names, uint32_t number) {
    for (size_t k = 0; k < names->capacity; k++)
        if (names->slots[k].number == number)
            return name_in(names, &names->slots[k]);
    size_t position = 0;
    while (names->numbered[position] != number)
        position++;
    return text_format("%zu", position);
}

void lookup_clear(lookup *names) {
    mem_free(names->numbered);
    mem_free(names->slots);
    mem_free(names->long_names.data);
}
