/* Points of the extended real line that are algebraic, and so can be compared exactly. */
#ifndef RTMX_POLY_REAL_H
#define RTMX_POLY_REAL_H

#include "poly/poly.h"

typedef enum { REAL_MINUS_INFINITY, REAL_RATIONAL, REAL_ROOT, REAL_PLUS_INFINITY } real_kind;

/* A rational is `low`, and `high` equals it. A root is irrational. It is the only root of `p`
 * between low and high, neither of which is a root, and p is square-free and primitive with a
 * positive leading coefficient, but need not be irreducible. It may be moved by assignment. */
typedef struct {
    real_kind kind;
    mpq_t low, high;
    poly p;
} real_point;

/* To 0. */
void real_init(real_point *x);
void real_clear(real_point *x);

static inline bool real_is_finite(const real_point *x) {
    return x->kind == REAL_RATIONAL || x->kind == REAL_ROOT;
}

void real_set(real_point *x, const real_point *a);
void real_set_q(real_point *x, const mpq_t value);
void real_set_infinity(real_point *x, int sign);

/* The root of p strictly between low and high, as a rational if it is one. Nothing is assumed: it
 * is false, and x stays, unless p has just one root there and none at either end. */
bool real_set_root(real_point *x, const poly *p, const mpq_t low, const mpq_t high);

/* The sign of a - b. Each infinity equals itself. */
int real_compare(const real_point *a, const real_point *b);
int real_compare_q(const real_point *a, const mpq_t b);

/* The sign of p at x, or its limit at an infinity. */
int real_sign(const poly *p, const real_point *x);

/* Shortens the polynomial of a root by what it shares with another. The point stays the same. */
void real_simplify(real_point *x, const poly *other);

/* Halves the interval of a root this many times. Other points stay. */
void real_refine(real_point *x, size_t halvings);

/* The fraction of least denominator, then of least size, strictly between a and b, for a < b. */
void real_between(mpq_t between, const real_point *a, const real_point *b);

/* A finite point itself, or a rational within a relative 2^-bits of it. */
void real_approximate(mpq_t value, const real_point *x, size_t bits);

/* The shortest decimal of the nearest double, as number_decimal gives, for a finite point. It
 * depends only on the point, and not on how it is held. The caller frees it with mem_free. */
char *real_decimal(const real_point *x);

#endif
