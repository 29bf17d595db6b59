/* How far a file's payoffs may be out. A reader leaves half-widths in its source, laid out as its
 * payoffs are, and they become the game's noise when the game is finished. */
#ifndef RTMX_FORMAT_CELL_WIDTHS_H
#define RTMX_FORMAT_CELL_WIDTHS_H

#include "format/input/source.h"
#include "model/game.h"
#include "number/moments.h"

/* Refuses a "confidence" or a "tolerance" that is out of range. */
bool widths_check_options(task *t);

/* False with --confidence none. */
bool widths_are_wanted(const task *t);

/* Refuses a "confidence" for a game that has no samples. Errors are not located. */
bool widths_forbid_confidence(task *t);

/* ---- Cells such as 7 +- 0.5 ---- */

#define PLUS_OR_MINUS "\xC2\xB1"

/* Respells each of them in place, with that sign and no spaces. Returns the new length. */
size_t widths_tighten(char *text);

/* The sign in a cell that has been respelt, or NULL. */
static inline const char *widths_sign(const char *cell) {
    return strstr(cell, PLUS_OR_MINUS);
}

/* Gives one of so many payoffs a half-width. Errors are not located. */
bool widths_put(source *s, size_t payoffs, size_t payoff, const mpq_t width);

/* As source_cell, for a payoff that may have a half-width. The text is respelt. */
bool widths_read_cell(source *s, cells *payoffs, size_t i, char *text);

/* ---- Samples ---- */

/* Makes room for `count` squared standard errors in `radius`, and as many counts in `samples`. */
bool widths_begin_samples(source *s, size_t count);
void widths_put_samples(source *s, size_t cell, const mpq_t variance, size_t samples);

/* The same from a log, where a sample is the sum of so many players' payoffs. `totals` is of the
 * episodes' total rewards, or NULL if the log does not give those. */
void widths_put_episodes(source *s, size_t cell, const moments *sums, size_t sharers,
                         const sample_shape *more, const moments *totals);

/* For half-widths that no longer follow from the standard errors of their own cells. */
void widths_forget_spread(source *s);

/* Adds words such as "Ann's payoff at C,D". */
typedef void (*cell_speller)(text_buffer *text, const void *context, size_t cell);

/* Turns those errors into half-widths, and says that they come from `origin`. It leaves none if all
 * are 0, and an obstacle if some cell has one sample. */
bool widths_from_samples(source *s, const char *origin, cell_speller spell, const void *context);

/* ---- The game ---- */

/* Hands the widths to a diagram, or to a table that is named but not yet finished. */
bool widths_attach(source *s, rtmx_game *game);

/* Applies the option "tolerance". */
bool widths_add_tolerance(task *t, rtmx_game *game);

#endif
