/* Chooses how a file is read, and finds the other ways in which it could be. */
#ifndef RTMX_FORMAT_ARBITER_H
#define RTMX_FORMAT_ARBITER_H

#include "format/detect/reader.h"

/* ---- formats.c ---- */

/* Ends with NULL. */
extern const game_format *const GAME_FORMATS[];

/* ---- arbiter.c ---- */

/* The roles of a file's columns, for `inspect`. */
typedef struct {
    column_note *notes;
    size_t count;
} column_notes;

/* Chooses the format, and reads the game. A refusal may have answers in the source's findings.
 * `columns` may be NULL. */
bool arbiter_read(source *s, rtmx_game **game, column_notes *columns);

/* A copy of a task, with these options, that gives no notes and no offers and has no error. */
task silent_task(const task *t, rtmx_options *options);

/* ---- offers.c ---- */

/* A way to read a file. It has been tried. */
typedef struct {
    argument_list added;  /* to the options that were given */
    argument_list all;    /* that read it with nothing assumed */
    game_account account; /* with only those added */
} offer;

typedef struct offer_list {
    offer *items;
    size_t count;
    column_notes columns; /* in the first */
} offer_list;

/* After a refusal: tries its answers, and tells the user of those that give a game. */
void offers_explain(source *s);

/* Every way to read the file, best first. There may be none. */
void offers_find(offer_list *found, source *s);
void offers_clear(offer_list *found);

/* ---- unset.c ---- */

/* After a refusal: if words that are not set are to blame, adds that to the error. */
void advise_on_unset_words(source *s);

#endif
