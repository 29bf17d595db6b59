/* A game given as a table of payoffs. Profile p has its payoffs at p * players, and the first
 * player's action changes fastest, as in an .nfg file.
 *
 * An end of a box (noise.h) is read from two such tables, its *layers*: the means and the radii. A
 * reward is a sum over both, with the radii added at one of a deviation's profiles and taken away
 * at the other. So it is the reward of a table with twice as many payoffs to a profile. */
#ifndef RTMX_GAME_TABLE_TABLE_H
#define RTMX_GAME_TABLE_TABLE_H

#include "base/limits.h"
#include "model/noise.h"
#include "model/profile.h"
#include "number/cells.h"
#include "number/kernel.h"
#include "number/twofold.h"

enum { TABLE_BLOCK = 1024 };
enum { MEANS, RADII, MOST_LAYERS };

typedef struct {
    cells payoffs;
    size_t profiles;
    size_t stride[LIMIT_TABLE_PLAYERS + 1];
    double size[LIMIT_TABLE_PLAYERS]; /* of each player's largest payoff, either way from 0 */
    double spread;                    /* the widest range of one player's payoffs */
    cells_common common;              /* to all payoffs; it has places only if a word will not do */
    double denominator;               /* the same, roughly; infinite if there is none */
    size_t blocks;
    double *greatest_total;                   /* of rewards, in each block of profiles */
    double inverse_unit[LIMIT_TABLE_PLAYERS]; /* a power of two that takes the size below 1 */
    _Atomic(double *) parts;                  /* see table_parts */
    const kernel *kernel;
} table;

extern const game_kind TABLE_KIND;
ATTACHED extern const struct game_search TABLE_SEARCH;
ATTACHED extern const struct game_words TABLE_WORDS;

/* Checks a shape against the limits, and counts its payoffs. */
bool table_measure(task *t, size_t *payoffs, size_t players, const uint32_t *actions);

/* A table of zeros. Fill in its payoffs and names, then call table_finish. */
bool table_new(task *t, rtmx_game **game, size_t players, const uint32_t *actions);

/* Moves each player's C to the front, makes its actions' names distinct, and takes measurements. */
bool table_finish(task *t, rtmx_game *game);

static inline cells *table_cells(const rtmx_game *game) {
    return &((table *)game->data)->payoffs;
}

static inline size_t table_layers(const rtmx_game *game) {
    return end_radii(game) ? 2 : 1;
}

static inline table *table_layer(const rtmx_game *game, size_t layer) {
    return layer == MEANS ? game->data : end_radii(game);
}

/* What a layer's payoffs are multiplied by, where the player keeps to its target. */
static inline double table_layer_sign(const rtmx_game *game, size_t layer) {
    return layer == MEANS ? 1 : game->end_sign;
}

/* The denominator that is common to all layers. Returns it roughly, or infinity if there is none.
 */
double table_common(cells_common *common, const rtmx_game *game);

size_t table_index(const rtmx_game *game, const uint32_t *profile);
void table_profile(uint32_t *profile, const rtmx_game *game, size_t index);

/* Within a table, a deviation is a player and the profile that results. This is the profile that
 * would have resulted from its target action. */
size_t table_kept(const goal *aim, uint32_t player, size_t profile);
deviation table_deviation(const goal *aim, uint32_t player, size_t profile);

/* ---- fine.c: costs that doubles cannot tell from a bound ---- */

/* A player's column of shares, and a bound. Times a profile's parts, `high` and `low` give the two
 * parts of its reward. */
typedef struct {
    double high[MOST_LAYERS][2 * LIMIT_TABLE_PLAYERS], low[MOST_LAYERS][2 * LIMIT_TABLE_PLAYERS];
    twofold bound;
    double
        error; /* how far a gap can be from the truth; infinite if the numbers are out of range */
} fine_column;

/* For table_finish, once the sizes are known. */
void table_measure_finely(const rtmx_game *game);

/* Whether a near tie is likely to be other than a tie. It only guides. */
bool table_is_fine_grained(const rtmx_game *game);

void table_split_column(fine_column *out, const rtmx_game *game, const twofold *column,
                        twofold bound);

/* For each profile, the heads of its payoffs and then their rests. They are worked out when first
 * needed, which must be for a column with a finite error. NULL if the task fails. */
const double *table_parts(task *t, const rtmx_game *game, size_t layer);

static inline size_t table_parts_bytes(const table *self) {
    return 2 * self->payoffs.count * sizeof(double);
}

/* A gap is a cost less the bound. This takes the two parts of the cost. */
static inline double table_gap(double high, double low, twofold bound) {
    return (high - bound.high) + (low - bound.low);
}

double table_fine_gap(const rtmx_game *game, const fine_column *column, size_t kept, size_t left);

/* ---- scan.c: the cost of every deviation, in doubles ---- */

/* Costs here and in fine.c leave out an end's tolerance, which is for the caller's bound. */

/* Receives each cost that is not above the player's cutoff, and returns the new cutoff. Each
 * worker has cutoffs of its own. */
typedef double (*table_visit)(void *context, size_t worker, uint32_t player, size_t profile,
                              double cost);

size_t table_workers(task *t, const rtmx_game *game);
bool table_scan(task *t, const goal *aim, const double *shares, const double *cutoffs,
                table_visit visit, void *context);

/* The same with gaps in place of costs, from a fine column for each player. */
bool table_scan_finely(task *t, const goal *aim, const fine_column *columns, const double *cutoffs,
                       table_visit visit, void *context);

/* How far (a scanned cost - the bound) can be from the truth. Infinite if doubles cannot say. */
double table_error(const rtmx_game *game, const double *shares, uint32_t player, double bound);

/* ---- exact.c, survey.c and shapley.c: rules ---- */

/* A profile's total reward, times the table's common denominator if it has one. */
void table_scaled_total(mpq_t total, const rtmx_game *game, size_t profile);

bool table_violations(task *t, deviations *found, const goal *aim, const query *q);
bool table_optima(task *t, profile_list *list, const rtmx_game *game);
bool table_equilibria(task *t, profile_list *list, const rtmx_game *game);
bool table_worst_equilibrium(task *t, profile_list *list, const rtmx_game *game);
bool table_shapley(task *t, mpq_t *values, const rtmx_game *game, const uint32_t *from,
                   const uint32_t *to);
void table_dominant(bool *dominant, const rtmx_game *game, uint32_t player);
bool table_maximin(task *t, profile_list *optima, deviations *harmless, const goal *aim);

#endif
