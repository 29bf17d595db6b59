/* Turns a solution of homogeneous linear conditions at one point into one that holds near it. The
 * conditions' coefficients are polynomials in x. */
#ifndef RTMX_DERIVE_NULL_SPACE_H
#define RTMX_DERIVE_NULL_SPACE_H

#include "base/task.h"
#include "check/sparse.h"

/* Starts as {0}. */
typedef struct {
    sparse *forms; /* none may change its sign, and one that is 0 at the point stays so */
    size_t count;
    sparse measure; /* a form that is not 0 at the point, and must not become so */
    mpq_t *known;   /* the solution there */
    size_t unknowns;
} linear_system;

/* Adds an unknown with its value at the point, and returns its number. Without `any_sign`, it may
 * not change its sign. */
size_t system_add_unknown(linear_system *s, const mpq_t value, bool any_sign);

/* Appends an empty form. The address lasts until the next form or unknown is added. */
sparse *system_add_form(linear_system *s);
void system_clear(linear_system *s);

/* The known solution as constants, times a positive number that makes them whole. */
poly *system_constants(const linear_system *s);

/* Polynomials with no common factor that are a basic solution near x. That fails silently at the
 * finitely many x where more forms are 0 than are nearby. It spoils the system, and is NULL if the
 * task has failed. */
poly *system_solve(task *t, linear_system *s, const mpq_t x);

#endif
