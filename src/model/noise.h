/* How far a game's payoffs may be out: a box around them, and the two games at its ends.
 *
 * Shares are not negative, so a deviation costs least when the payoffs are low if the player keeps
 * to its target, and high if it deviates. Those vectors make the *worst* end, and the reverse the
 * *best*. An end is a game only as far as deviations go: ask it for vectors and violations, under
 * matrices with no negative entry, and ask the game itself for everything else.
 *
 * An end stores no payoffs. Each entry of its vector is that of the means, plus
 *
 *     end_sign * (radius if the player keeps + radius if it deviates + 2 * tolerance).
 *
 * The last term is the same for all of a player's deviations, so rules move it into the bound. */
#ifndef RTMX_MODEL_NOISE_H
#define RTMX_MODEL_NOISE_H

#include "model/game.h"
#include "number/cells.h"
#include "number/spread.h"

enum { ALL_ENDS = RTMX_BEST + 1 };

struct noise {
    /* Finished games of the same kind and shape, whose payoffs say something of each payoff. */
    rtmx_game *radius;  /* its half-width, apart from the tolerance; or NULL for none */
    rtmx_game *samples; /* how many it is the mean of; or NULL */
    /* Each is NULL unless the file gives it, as a log with every player's payoff does. */
    rtmx_game *spread[ALL_SPREADS];

    optional tolerance;  /* added to every half-width */
    optional confidence; /* if the half-widths come from samples */
    size_t cells;        /* among which that confidence is shared */
    size_t least_samples, most_samples;

    char *obstacle;           /* why there is no box after all, in words; or NULL */
    rtmx_game *end[ALL_ENDS]; /* NULL if there is such an obstacle */
};

/* The game's noise, which is made if it has none. The game frees it. */
noise *noise_of(rtmx_game *game);
void noise_free(noise *n);

/* Comes last, for any game. Makes the ends, or refuses a kind for which a box has no meaning. */
bool noise_finish(task *t, rtmx_game *game);

static inline bool game_has_box(const rtmx_game *game) {
    return game->noise && game->noise->end[RTMX_WORST];
}

/* `make_ends`, for ends that share the game's kind and data. */
bool noise_make_ends(task *t, rtmx_game *game);

/* ---- For rules. These take an end, or any other game, which is its own end. ---- */

/* The radius game's data, or NULL. */
static inline void *end_radii(const rtmx_game *game) {
    return game->box && game->box->radius ? game->box->radius->data : NULL;
}

/* The payoffs at a profile where a player keeps to its target, or where it deviates. */
void end_payoffs(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile, bool deviating);

/* What the tolerance adds to every entry of a vector. */
void end_allowance(mpq_t allowance, const rtmx_game *game);

/* Turns the difference of the means in two cells into the end's. `radii` may be NULL. */
void end_widen(mpq_t difference, const rtmx_game *game, const cells *radii, size_t i, size_t j);

/* The bound that a cost without the tolerance must meet, under this column. */
void end_bound(mpq_t moved, const rtmx_game *game, const runs *column, const mpq_t bound);

#endif
