/* The formats that give payoffs, and what their readers share. */
#ifndef RTMX_FORMAT_TABLE_TABLES_H
#define RTMX_FORMAT_TABLE_TABLES_H

#include "format/detect/reader.h"
#include "game/table/table.h"

extern const game_format NPY_FORMAT, NFG_FORMAT, EFG_FORMAT, GAMUT_FORMAT, GAM_FORMAT, JSON_FORMAT,
    WRITTEN_FORMAT;

bool read_profiles(input *in, rtmx_game **game);
bool read_counts(input *in, rtmx_game **game);
bool read_log(input *in, rtmx_game **game);
bool read_grid(input *in, rtmx_game **game);
bool read_one_matrix(input *in, rtmx_game **game);
bool read_two_matrices(input *in, rtmx_game **game);
bool read_schelling(input *in, rtmx_game **game);

/* ---- build.c ---- */

/* Adds the shape of a table to the account. */
void table_account(source *s, const rtmx_game *game);

/* A table of zeros, with that done. An error is located at the line. */
bool table_begin(source *s, rtmx_game **game, size_t players, const uint32_t *actions, size_t line);

/* Pools a table that has been filled if the options ask for that, snaps it and finishes it. Other
 * games are left as they are. */
bool table_end(source *s, rtmx_game **game);

/* ---- layout.c: where the payoffs lie in an array of several dimensions ---- */

typedef struct {
    size_t players;
    uint32_t actions[LIMIT_TABLE_PLAYERS + 1];
    size_t stride[LIMIT_TABLE_PLAYERS + 1], player_stride;
    bool mirrored; /* the second player's payoff is the first's, with the actions exchanged */
} layout;

typedef enum { AXIS_FIRST, AXIS_LAST, AXIS_ASK, AXIS_FIELDS } player_axis;

/* `usual` decides a shape that fits both ways, unless the options do. Errors are not located. */
bool layout_of_shape(source *s, layout *l, const size_t *shape, const size_t *stride, size_t rank,
                     player_axis usual);
size_t layout_offset(const layout *l, const uint32_t *profile, size_t player);

/* ---- summary.c: the spread and the number of samples beside each mean ---- */

typedef struct {
    const reading *r; /* NULL if there is no summary to read */
    char *lone;       /* the first payoff with one sample, in words */
} summary;

/* Makes room for so many payoffs. Spreads that cannot be used are noted. The reading may be NULL.
 */
summary summary_begin(const reading *r, size_t payoffs);

/* Reads the spread and the count on that row of one of the means, whose column is given too. */
bool summary_put(summary *m, size_t payoff, const sheet_row *row, size_t mean, size_t column);

/* Makes the half-widths. It comes after summary_begin in any case. */
void summary_end(summary *m);

/* Reads a number of samples or episodes. 0 after an error. */
size_t summary_count(sheet *s, const sheet_row *row, size_t column);

#endif
