/* What must hold of every file, whether it is read or refused. game_from, game_of and refusal_of
 * call this, so each fixture of every test is held to it. */
#ifndef RTMX_TEST_FORMAT_INVARIANTS_H
#define RTMX_TEST_FORMAT_INVARIANTS_H

#include "support.h"

/* 1. If it is read, the options of "read_with" read the same game under --guess no.
 * 2. If it is a sheet, it has the same outcome with any separator and decimal mark.
 * Long files, which tests make to reach a limit, are passed over. */
void expect_invariants(const char *name, const void *bytes, size_t size, const char *words);

/* Text that is equal for two games if they have the same names and payoffs. */
const char *fingerprint_of(const rtmx_game *game);

#endif
