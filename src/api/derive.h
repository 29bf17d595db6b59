/* Saved derivations, for verify. */
#ifndef RTMX_API_DERIVE_H
#define RTMX_API_DERIVE_H

#include "format/input/json.h"

/* Checks the document against the games that its options and the task's describe, and writes the
 * verdict unless `out` is NULL. */
void verify_derivation(source *s, FILE *out, const char *game_path, const json *root,
                       format_choice format);

#endif
