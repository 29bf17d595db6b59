/* Student's t: its quantiles, and the half-widths of intervals that follow from them. */
#ifndef RTMX_NUMBER_STUDENT_H
#define RTMX_NUMBER_STUDENT_H

#include "base/index.h"
#include "number/number.h"

enum { STUDENT_DIGITS = 6 };

/* The quantiles of one upper tail. Each is worked out once. */
typedef struct {
    mpq_t tail;
    key_index known; /* by degrees of freedom and bits */
    mpq_t *squares;
} student;

/* The tail is above 0 and below 1/2. */
void student_init(student *s, const mpq_t tail);
void student_clear(student *s);

/* To about 15 digits. There is at least one degree of freedom. */
double student_quantile(student *s, uint32_t freedom);

/* The quantile times the root of the variance, rounded up to STUDENT_DIGITS significant digits. It
 * is the true product that is rounded, so the answer does not depend on how it is found. */
void student_half_width(mpq_t width, student *s, uint32_t freedom, const mpq_t variance);

/* The square of the quantile, once that has been rounded up in the same way. */
void student_square(mpq_t square, student *s, uint32_t freedom);

/* The root of a number that is not negative, rounded up in the same way. They may be one. */
void student_root(mpq_t root, const mpq_t square);

#endif
