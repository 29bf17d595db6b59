/* Pools players who are interchangeable, so that a reward depends only on one's own action and on
 * how many take each action. Those two make a cell. An episode gives each of its cells one sample,
 * the mean over the players in it, since players of one episode are not independent. */
#ifndef RTMX_FORMAT_TABLE_POOL_H
#define RTMX_FORMAT_TABLE_POOL_H

#include "base/index.h"
#include "format/input/source.h"
#include "format/table/likeness.h"
#include "model/game.h"
#include "number/moments.h"

typedef struct {
    moments sums;      /* a sample here is the sum over the players in it */
    sample_shape more; /* these two only for a range */
    moments totals;
    size_t sharers;
    mpq_t episode; /* that sum, while it is gathered */
    mpq_t widths;  /* the sum of all its payoffs' half-widths */
    size_t behind; /* the samples that its payoffs are themselves the means of */
} pool_cell;

typedef struct {
    size_t players, actions;
    size_t paid; /* the first so many players of an episode have payoffs: all, or one */
    key_index keys;
    pool_cell *cells;
    likeness earned;
    uint32_t *who; /* which of its players is in each place of the episode in hand */
    bool is_log;   /* its episodes are samples, and not the rows of a table */
    bool ranged;   /* a range is wanted */
    uint32_t *sorted, *key, *cell_of; /* room to work in */
    mpz_t scratch;
    mpq_t total, spare;
} pool;

/* Fails, without a place, if the game would be past the limits. Clear it in any case. */
bool pool_init(task *t, pool *p, size_t players, size_t actions, size_t paid);
void pool_clear(pool *p);

/* With NULL payoffs, it only marks the cells as seen. */
void pool_add(pool *p, const uint32_t *profile, mpq_t *payoffs);

/* Comes after pool_add, for an episode whose half-widths start at `first` among these. */
void pool_add_widths(pool *p, const uint32_t *profile, const source_widths *given, size_t first);

/* NULL if every cell has been seen. Otherwise how many have not, and the first, for mem_free. */
char *pool_gaps(pool *p, char *const *names);

/* The symmetric game, once there are no gaps. The source's widths
 * become those of the pooled game. The names of the `players`, or NULL, are for a note that they
 * differ. */
bool pool_game(source *s, const pool *p, char *const *names, char *const *players,
               rtmx_game **game);

/* Replaces a table by its pooled game. Each profile is an episode. */
bool pool_table(source *s, rtmx_game **game);

#endif
