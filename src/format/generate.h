/* The games that are built from a name and a few parameters. */
#ifndef RTMX_FORMAT_GENERATE_H
#define RTMX_FORMAT_GENERATE_H

#include "model/game.h"

/* The options that are read for a generator's name and a base game. Either may be NULL, and without
 * a generator any option may be read. */
uint64_t generator_options_for(const char *name, const char *base);

/* The option that makes a game without a file, if one is given, or else NULL. */
const char *generator_flag(const rtmx_options *options);

/* The same, but not for a rule, which may have a log beside it. */
const char *generator_flag_against_file(const rtmx_options *options);

/* What a generated game is called, for mem_free. */
char *generator_title(const rtmx_options *options);

/* From the options "cooperator" and "defector". The task must have parameters. */
bool formula_game(task *t, rtmx_game **game, uint32_t n);

/* Builds the game that the task's options describe. */
bool game_generate(task *t, rtmx_game **game);

#endif
