#include "number/store.h"

#include "base/index.h"

enum { FIRST_BYTES = 256, MOST_BYTES = 1 << 16 };

/* A rational, and then its limbs. */
typedef struct {
    mpq_t value;
    mp_limb_t limbs[];
} packed;

static packed *make_room(number_store *store, size_t limbs) {
    const size_t bytes = sizeof(packed) + limbs * sizeof(mp_limb_t);
    if (store->used + bytes > store->size) {
        const size_t usual = LESSER(2 * store->size + FIRST_BYTES, MOST_BYTES);
        store->size = bytes > MOST_BYTES / 8 ? bytes : GREATER(bytes, usual);
        store->used = 0;
        *MEM_PUSH(store->blocks, store->count) = mem_reserve(NULL, store->size, 1);
    }
    void *room = store->blocks[store->count - 1] + store->used;
    store->used += bytes;
    return room;
}

static void copy_integer(mpz_t copy, mp_limb_t *limbs, const mpz_t value) {
    const mp_size_t size = (mp_size_t)mpz_size(value);
    for (mp_size_t k = 0; k < size; k++)
        limbs[k] = mpz_getlimbn(value, k);
    mpz_roinit_n(copy, limbs, mpz_sgn(value) * size);
}

static uint64_t hash_of(const mpq_t value) {
    return hash_mix(hash_mix(mpz_getlimbn(mpq_numref(value), 0)) ^
                    mpz_getlimbn(mpq_denref(value), 0));
}

mpq_srcptr store_keep(number_store *store, const mpq_t value) {
    mpz_srcptr top = mpq_numref(value);
    mpz_srcptr bottom = mpq_denref(value);
    mpq_srcptr *recent = &store->recent[hash_of(value) % STORE_RECENT];
    if (*recent && mpq_equal(*recent, value))
        return *recent;
    packed *copy = make_room(store, mpz_size(top) + mpz_size(bottom));
    copy_integer(mpq_numref(copy->value), copy->limbs, top);
    copy_integer(mpq_denref(copy->value), copy->limbs + mpz_size(top), bottom);
    *recent = copy->value;
    return copy->value;
}

void store_clear(number_store *store) {
    for (size_t k = 0; k < store->count; k++)
        mem_free(store->blocks[k]);
    mem_free(store->blocks);
    *store = (number_store){0};
}

uint32_t catalogue_add(catalogue *c, const mpq_t value) {
    const uint64_t hash = hash_of(value);
    uint32_t *recent = &c->recent[hash % CATALOGUE_RECENT];
    uint16_t *mark = &c->marks[hash % CATALOGUE_RECENT];
    if (!*recent || *mark != hash >> 48 || !mpq_equal(c->values[*recent - 1], value)) {
        c->values = mem_reserve(c->values, c->count + 1, sizeof(mpq_srcptr));
        c->values[c->count++] = store_keep(&c->store, value);
        *recent = (uint32_t)c->count;
        *mark = (uint16_t)(hash >> 48);
    }
    return *recent - 1;
}

void catalogue_clear(catalogue *c) {
    mem_free(c->values);
    store_clear(&c->store);
}
