/* The header of a NumPy .npy file. */
#ifndef RTMX_FORMAT_NPY_H
#define RTMX_FORMAT_NPY_H

#include "base/limits.h"
#include "format/source.h"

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

/* Also checks that the file holds exactly what the header promises. Errors are not located. */
bool npy_parse_header(const source *s, npy_header *h);

#endif
