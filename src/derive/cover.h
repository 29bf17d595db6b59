/* The search for derivations. */
#ifndef RTMX_DERIVE_COVER_H
#define RTMX_DERIVE_COVER_H

#include "model/derivation.h"

/* Finds the intervals of a new derivation, and has the checker accept them. */
bool derivation_find(task *t, derivation *d);

#endif
