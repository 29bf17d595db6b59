/* What entropy.c shares with Newton's method, which is built for doubles and for MPFR. */
#ifndef RTMX_LP_ENTROPY_BARRIER_H
#define RTMX_LP_ENTROPY_BARRIER_H

#include "lp/entropy/entropy.h"

#include <mpfr.h>

/* a x >= right, or a x = right, scaled so that the largest coefficient has size 1. */
typedef struct {
    uint32_t block;
    bool equation;
    size_t count;
    uint32_t *column;
    mpfr_ptr value;
    mpfr_t right, dual, slack;
} entropy_row;

struct entropy {
    size_t columns, rows;
    uint32_t precision;
    uint32_t bits;     /* theta is 2^-this */
    bool past_doubles; /* they have failed, and are not tried again */
    entropy_row *row;  /* in order of blocks */
    int64_t *weight;
    mpfr_ptr x;
    entropy_effort effort;
};

/* Each moves x, the duals and the slacks to the centre for theta, and returns the number of steps.
 * If they do not settle it returns -1, and changes nothing. */
int32_t barrier_centre_double(task *t, entropy *e);
int32_t barrier_centre_mpfr(task *t, entropy *e, uint32_t precision);

#endif
