/* The checker of derivations.
 *
 * Let the payoffs and the margin be rational functions of x, with a common denominator D. Times
 * D, each deviation's vector is a polynomial of a known degree d, so the checker interpolates it
 * from the rules' vectors in d + 1 games. If x is the discount, each policy's values are N(x) /
 * B(x), with a B of its own. The rules test N = B r + x P N as an identity, and that B is
 * positive.
 *
 * derive covers the range with open intervals. On each, T and the certificate of rtmx(7) are
 * polynomials over one denominator each, and the certificate also names a ceiling for each row
 * of A. The checker tests the row sums, and that the bound is the level, as identities. It tests
 * each sign on the whole interval by exact root counting: that of D, of the denominators, of
 * every share and weight, of every ceiling less an entry of A, and of every deviation's cost
 * less the margin. An interval with no matrix needs a bound that is strictly negative
 * throughout. s* is proved in the same way, as the best of the matrices that treat all players
 * alike.
 *
 * The intervals must meet end to end, and at a root of D nothing is claimed. At any other end T
 * has a limit, since shares lie from 0 to 1, and weak inequalities hold in the limit. So an
 * interval's claim holds at its end too, unless the players' weights vanish there, or with no
 * matrix the bound does. A fraction that neither neighbour reaches in this way must have a
 * certificate of its own, which is how a jump is proved. At an irrational point of that kind
 * nothing is claimed. Neighbours with one formula become one piece only if it is proved at the
 * point between them. */
#ifndef RTMX_CHECK_DERIVATION_H
#define RTMX_CHECK_DERIVATION_H

#include "model/derivation.h"

/* Checks every interval, and that they leave no gap, and then sets the pieces. It assumes nothing
 * of the intervals. A claim that is false or unproved is RTMX_REJECTED. */
bool check_derivation(task *t, derivation *d);

#endif
