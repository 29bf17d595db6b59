/* A row of a program, in the forms from which each arithmetic loads it. */
#ifndef RTMX_LP_ARITH_ROW_H
#define RTMX_LP_ARITH_ROW_H

#include "lp/lp.h"

typedef struct {
    bool basic;
    double weight; /* steepest-edge */
} lp_variable;

typedef struct {
    size_t count;
    uint32_t *column;
    mpz_t *value;
    mpq_t right;
    mpq_t scale;   /* this row is the caller's times this */
    int64_t shift; /* floating point sees the row divided by 2^shift */
    double *rough, rough_right;
    double *tail; /* what those leave out, with the right side last */
    bool equation;
    uint32_t anchor; /* its number in the lens, from 1, or 0 */
    lp_variable slack;
} lp_row;

#endif
