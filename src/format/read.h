/* Reading games and transfer matrices. reader.h says what a format must provide. */
#ifndef RTMX_FORMAT_READ_H
#define RTMX_FORMAT_READ_H

#include "format/input/source.h"
#include "model/game.h"

struct offer_list;

/* With the task's options. A NULL path is the generator. *game is NULL after a failure. */
bool read_game(task *t, rtmx_game **game, const char *path);
bool read_source(source *s, rtmx_game **game);

/* Opens a file for `attempt`, which is given it with the pins that a saved result records. If it
 * cannot be read so, it may hold the same game in another form, and is given again without them. */
bool read_pinned(task *t, const char *path, const argument_list *pins,
                 bool (*attempt)(source *s, void *made), void *made);

/* The same for one of several files, of which only some may have the samples for "confidence". */
bool read_among_files(task *t, rtmx_game **game, const char *path);

/* The ways to read a source. If there is none, it fails as reading would. Clear them in any case.
 */
bool read_offers(source *s, struct offer_list *found);

/* Gives a new game its box and records the task's options, or frees it if the task has failed. */
bool read_finish(task *t, rtmx_game **game);

/* Gives a game the account of how it was read, with a note for each assumption. */
void read_take_account(source *s, rtmx_game *game);

/* A user's transfer matrix: a table of numbers, a JSON list of rows, or a saved result. It is to be
 * freed even after a failure. */
matrix *read_matrix(source *s, const goal *aim);

/* The target that the option "policy" gives, for mem_free; or NULL if it is not set. */
bool read_target_file(task *t, uint32_t **target, const rtmx_game *game);

#endif
