/* The checker of derivations. */
#ifndef RTMX_CHECK_DERIVATION_H
#define RTMX_CHECK_DERIVATION_H

#include "model/derivation.h"

/* Checks every interval, and that they leave no gap, and then sets the pieces. It assumes nothing
 * of the intervals. A claim that is false or unproved is RTMX_REJECTED. */
bool check_derivation(task *t, derivation *d);

#endif
