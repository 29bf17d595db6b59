#ifndef RTMX_TEST_FUZZ_TARGET_H
#define RTMX_TEST_FUZZ_TARGET_H

#include "rtmx.h"

/* Gives the bytes to one reader, or to "any", "inspect", "matrix" or "verify". The last byte picks
 * options. False if the outcome is one that no input should be able to cause. */
bool fuzz_one(const char *target, const uint8_t *bytes, size_t size);

#endif
