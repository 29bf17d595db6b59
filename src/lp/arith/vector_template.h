/* Dense and sparse vectors of whichever `num` the includer has defined. */
#include "base/memory.h"

static inline num *nums_new(size_t count, num_setting setting) {
    num *values = mem_new(count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        num_init(&values[i], setting);
    return values;
}

static inline void nums_free(num *values, size_t count) {
    for (size_t i = 0; values && i < count; i++)
        num_clear(&values[i]);
    mem_free(values);
}

static inline void nums_zero(num *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        num_zero(&values[i]);
}

/* Sparse columns, end to end. Column j lies from start[j] to start[j + 1]. */
typedef struct {
    size_t *start;
    uint32_t *index;
    num *value;
    size_t count, capacity;
} sparse;

static inline void sparse_reserve(sparse *s, size_t count, num_setting setting) {
    if (s->index && count <= s->capacity)
        return;
    count = GREATER(count, 2 * s->capacity);
    s->index = mem_reserve(s->index, count, sizeof *s->index);
    s->value = mem_reserve(s->value, count, sizeof *s->value);
    for (; s->capacity < count; s->capacity++)
        num_init(&s->value[s->capacity], setting);
}

static inline void sparse_clear(sparse *s) {
    mem_free(s->start);
    mem_free(s->index);
    nums_free(s->value, s->capacity);
}

/* x -= factor * column j. The factor is no entry of x that the column touches. */
static inline void sparse_subtract(num *restrict x, const num *factor, const sparse *s, size_t j) {
#if NUM_NATIVE
    const num held = *factor;
    factor = &held;
#endif
    for (size_t k = s->start[j], end = s->start[j + 1]; k < end; k++)
        num_submul(&x[s->index[k]], factor, &s->value[k]);
}

/* sum -= x . column j */
static inline void sparse_gather(num *sum, const num *x, const sparse *s, size_t j) {
    size_t k = s->start[j];
    const size_t end = s->start[j + 1];
#if NUM_NATIVE
    num parts[4] = {0, 0, 0, 0}; /* separate sums, so that no addition waits for the last */
    for (; k + 4 <= end; k += 4)
        for (size_t lane = 0; lane < 4; lane++)
            parts[lane] += x[s->index[k + lane]] * s->value[k + lane];
    for (; k < end; k++)
        parts[0] += x[s->index[k]] * s->value[k];
    *sum -= (parts[0] + parts[1]) + (parts[2] + parts[3]);
#else
    for (; k < end; k++)
        num_submul(sum, &x[s->index[k]], &s->value[k]);
#endif
}
