/* The exact mean and variance of samples. Their sums share one denominator, which soon stops
 * growing, so a sample costs no gcd. */
#ifndef RTMX_NUMBER_MOMENTS_H
#define RTMX_NUMBER_MOMENTS_H

#include "number/number.h"

typedef struct {
    size_t count;
    mpz_t denominator, sum, squares; /* the squares are over the square of the denominator */
} moments;

void moments_init(moments *m);
void moments_clear(moments *m);

/* The sample need not be in lowest terms. */
void moments_add(moments *m, const mpq_t sample, mpz_t scratch);

void moments_mean(mpq_t mean, const moments *m);

/* The square of the mean's standard error, sd^2 / count, where sd divides by count - 1. It is 0 for
 * one sample. */
void moments_error(mpq_t variance, const moments *m);

/* What a range needs of a payoff besides: how it moves with the total reward of its episode, and
 * how skewed it is. The skew decides nothing, so its sums are rough. */
typedef struct {
    moments joint; /* of the payoff plus the total */
    double first;  /* the first sample; the others are measured from it */
    double powers[3];
} sample_shape;

void shape_init(sample_shape *s);
void shape_clear(sample_shape *s);

/* The spare number and the scratch are changed. */
void shape_add(sample_shape *s, const mpq_t sample, const mpq_t total, mpq_t spare, mpz_t scratch);

/* The third moment about the mean, over the cube of the standard deviation; or 0. */
double shape_skew(const sample_shape *s);

#endif
