/* Derivations as JSON. rtmx(5) specifies the format, which every later release must still read. */
#ifndef RTMX_FORMAT_SAVED_DERIVATION_JSON_H
#define RTMX_FORMAT_SAVED_DERIVATION_JSON_H

#include "format/saved/result_json.h"
#include "model/derivation.h"
#include "poly/spell.h"

/* ---- derivation_words.c ---- */

extern const char *const PIECES_KEYS[ALL_DERIVED];
extern const char *const BREAK_WORDS[BREAK_UNSTATED + 1];

/* For text, with the user's own names, which it borrows. */
spelling derivation_spelling(const derivation *d);

/* ---- derivation_write.c, for a derivation that has passed the checker ---- */

/* One line. */
void derivation_write_json(FILE *out, const derivation *d);

/* A comma, and the key "options". */
void derivation_write_options(FILE *out, const derivation *d);

/* ---- derivation_read.c ---- */

bool json_is_derivation(source *s, const json *root);

/* Reads the target and the intervals, for the question in the task's options. Nothing is checked
 * but their form. The derivation may be NULL after a failure, and is otherwise to be freed. */
bool derivation_read_json(source *s, derivation **d, const family *games, const json *root);

/* Rejects the document unless all else that it says is what the checker has concluded. */
bool derivation_match_json(source *s, const derivation *d, const json *root);

#endif
