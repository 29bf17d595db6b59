/* The formats and generators of Markov games. */
#ifndef RTMX_FORMAT_MARKOV_FORMATS_H
#define RTMX_FORMAT_MARKOV_FORMATS_H

#include "format/detect/reader.h"
#include "model/result.h"

extern const game_format MARKOV_JSON_FORMAT;

bool read_markov_table(input *in, rtmx_game **game);

/* ---- generate.c ---- */

/* The option "discount", or else the preset. */
bool markov_read_discount(task *t, mpq_t discount, const char *preset);

bool markov_generate(task *t, rtmx_game **game, generator which);

/* ---- policy.c, result_read.c, write.c: for MARKOV_READER and MARKOV_WRITER ---- */

extern const char *const VALUE_KEYS[ALL_VALUES];

uint32_t *markov_read_policy(source *s, const rtmx_game *game);
bool markov_write(task *t, FILE *out, const rtmx_game *game, format_choice format);
bool markov_write_keys(task *t, FILE *out, const rtmx_game *game, bool with_rewards);

#endif
