/* The readers. Each builds a game, which read.c then finishes, or frees if the reader failed. */
#ifndef RTMX_FORMAT_READ_H
#define RTMX_FORMAT_READ_H

#include "format/sheet.h"
#include "game/table.h"

/* With the task's options. A NULL path is the generator. *game is NULL after a failure. */
bool read_game(task *t, rtmx_game **game, const char *path);
bool read_source(source *s, rtmx_game **game);

/* `start` is the line where the format was recognised. */
bool read_nfg(source *s, rtmx_game **game, const char *start);
bool read_json(source *s, rtmx_game **game, const char *start);
bool read_gamut(source *s, rtmx_game **game, const char *start);
bool is_gamut_line(const char *line, const char *end);
bool read_npy(source *s, rtmx_game **game);

bool read_edges(sheet *rows, rtmx_game **game);

/* These come after sheet_find_body. */
bool read_profiles(sheet *rows, rtmx_game **game);
bool looks_like_profiles(const sheet *rows);
bool read_schelling(sheet *rows, rtmx_game **game);
bool looks_like_schelling(const sheet *rows);
bool read_single_matrix(sheet *rows, rtmx_game **game);

/* These do not need it. */
bool read_grid(sheet *rows, rtmx_game **game);
bool looks_like_grid(const sheet *rows);

/* A user's transfer matrix: a table of numbers, a JSON list of rows, or a saved result. It is to be
 * freed even after a failure. */
matrix *read_matrix(source *s, const goal *aim);

/* ---- layout.c: where the payoffs lie in an array of several dimensions ---- */

typedef struct {
    size_t players;
    uint32_t actions[LIMIT_TABLE_PLAYERS + 1];
    size_t stride[LIMIT_TABLE_PLAYERS + 1], player_stride;
    bool mirrored; /* the second player's payoff is the first's, with the actions exchanged */
} layout;

typedef enum { AXIS_FIRST, AXIS_LAST, AXIS_ASK, AXIS_FIELDS } player_axis;

/* `usual` decides a shape that fits both ways, unless the options do. Errors are not located. */
bool layout_of_shape(task *t, layout *l, const size_t *shape, const size_t *stride, size_t rank,
                     player_axis usual);
size_t layout_offset(const layout *l, const uint32_t *profile, size_t player);

/* ---- snap.c ---- */

/* Applies the option "snap", or suggests it if the numbers look like rounded fractions. */
bool snap_cells(source *s, cells *values);

#endif
