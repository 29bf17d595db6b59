/* The header and the numbers of a NumPy .npy file. */
#ifndef RTMX_FORMAT_INPUT_NPY_H
#define RTMX_FORMAT_INPUT_NPY_H

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "format/input/source.h"

typedef struct {
    char kind; /* 'i', 'u' or 'f' */
    bool big_endian;
    size_t size, offset; /* in bytes */
    const char *name;    /* in the header; NULL unless the array is structured */
    size_t name_length;
} npy_field;

typedef struct {
    npy_field field[LIMIT_TABLE_PLAYERS];
    size_t fields, item_size;
    size_t rank, shape[LIMIT_TABLE_PLAYERS + 1], stride[LIMIT_TABLE_PLAYERS + 1]; /* in bytes */
    bool latin1; /* the encoding of names */
    const uint8_t *data;
} npy_header;

static inline bool npy_is_marked(const source *s) {
    return s->size >= 6 && memcmp(s->data, "\x93NUMPY", 6) == 0;
}

static inline bool npy_is_square(const npy_header *h) {
    return h->rank == 2 && h->shape[0] == h->shape[1] && h->shape[0] > 1 && !h->field[0].name;
}

/* Of an array with two dimensions. */
static inline const uint8_t *npy_place(const npy_header *h, size_t row, size_t column) {
    return h->data + row * h->stride[0] + column * h->stride[1];
}

/* Also checks that the file holds exactly what the header promises. Errors are not located. */
bool npy_parse_header(const source *s, npy_header *h);

static inline bool npy_is_native_word(const npy_field *field) {
    return field->size == 8 && field->big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
}

static inline uint64_t npy_word(const uint8_t *bytes, const npy_field *field) {
    uint64_t word = 0;
    if (npy_is_native_word(field))
        memcpy(&word, bytes, 8);
    else
        for (size_t k = 0; k < field->size; k++)
            word = word << 8 | bytes[field->big_endian ? k : field->size - 1 - k];
    return word;
}

static inline double npy_float(uint64_t word, size_t size) {
    double wide = 0;
    float narrow = 0;
    if (size == 8) {
        memcpy(&wide, &word, sizeof wide);
        return wide;
    }
    if (size == 4) {
        memcpy(&narrow, &(uint32_t){(uint32_t)word}, sizeof narrow);
        return narrow;
    }
    const int exponent = (int)(word >> 10 & 31);
    wide = exponent == 31
               ? NAN
               : ldexp((double)((word & 1023) + (exponent ? 1024 : 0)), GREATER(exponent, 1) - 25);
    return word >> 15 ? -wide : wide;
}

/* Puts it exactly in a cell that is still zero. It fails on a number that is not finite, and
 * without a spare number to work in, on one that needs GMP. */
static inline bool npy_put(cells *c, size_t i, const uint8_t *bytes, const npy_field *field,
                           mpq_ptr spare) {
    uint64_t word = npy_word(bytes, field);
    if (field->kind == 'f') {
        const double x = npy_float(word, field->size);
        const binary_format *format = field->size == 8   ? &BINARY64
                                      : field->size == 4 ? &BINARY32
                                                         : &BINARY16;
        if (isfinite(x) && cells_put_binary(c, i, x, *format))
            return true;
        if (!isfinite(x) || !spare)
            return false;
        number_shortest(spare, x, *format);
    } else {
        const uint64_t mask = UINT64_MAX >> (64 - 8 * field->size) % 64;
        const bool negative = field->kind == 'i' && word > mask / 2;
        word = negative ? (0 - word) & mask : word;
        if (word < UINT64_C(10000000000000000000))
            return cells_put_decimal(c, i, negative, word, 0);
        if (!spare)
            return false;
        mpq_set_ui(spare, 0, 1);
        number_set_u64(mpq_numref(spare), word);
    }
    cells_set(c, i, spare);
    return true;
}

/* About the number in these bytes. */
static inline double npy_rough(const uint8_t *bytes, const npy_field *field) {
    const uint64_t word = npy_word(bytes, field);
    const uint64_t mask = UINT64_MAX >> (64 - 8 * field->size) % 64;
    if (field->kind == 'f')
        return npy_float(word, field->size);
    return field->kind == 'i' && word > mask / 2 ? -(double)((0 - word) & mask) : (double)word;
}

#endif
