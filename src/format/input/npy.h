/* The header of a NumPy .npy file. */
#ifndef RTMX_FORMAT_INPUT_NPY_H
#define RTMX_FORMAT_INPUT_NPY_H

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

/* Also checks that the file holds exactly what the header promises. Errors are not located. */
bool npy_parse_header(const source *s, npy_header *h);

/* About the number in these bytes. */
double npy_rough(const uint8_t *bytes, const npy_field *field);

/* Puts it exactly in a cell that is still zero, using the spare number. False if it is not finite.
 */
bool npy_put(cells *c, size_t i, const uint8_t *bytes, const npy_field *field, mpq_t spare);

#endif
