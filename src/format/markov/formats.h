/* The formats and generators of Markov games. */
#ifndef RTMX_FORMAT_MARKOV_FORMATS_H
#define RTMX_FORMAT_MARKOV_FORMATS_H

#include "format/reader.h"

extern const game_format MARKOV_JSON_FORMAT;

bool read_markov_table(input *in, rtmx_game **game);

/* What follows a prefix such as "a_" in a heading, in any case; or NULL. */
const char *markov_suffix(const char *heading, const char *prefix);

/* ---- generate.c ---- */

/* The option "discount", or else the preset. */
bool markov_read_discount(task *t, mpq_t discount, const char *preset);

bool markov_generate(task *t, rtmx_game **game, generator which);

/* ---- write.c ---- */

/* In csv or json. */
bool markov_write(task *t, FILE *out, const rtmx_game *game, format_choice format);

/* As write_json_game. */
bool markov_write_keys(task *t, FILE *out, const rtmx_game *game, bool with_rewards);

#endif
