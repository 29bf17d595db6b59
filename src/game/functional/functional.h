/* The Functional games, in which the players share out a welfare that depends on how many
 * cooperate. Player j (from 1) has weight j, and twice that when it defects. */
#ifndef RTMX_GAME_FUNCTIONAL_FUNCTIONAL_H
#define RTMX_GAME_FUNCTIONAL_FUNCTIONAL_H

#include "model/game.h"

ATTACHED extern const struct game_search FUNCTIONAL_SEARCH;
ATTACHED extern const struct game_words FUNCTIONAL_WORDS;

/* For c > 0. In the total that divides the shares, a defector's weight counts `counted` times: 2 as
 * the paper's text has it, or 3 as its program does. */
rtmx_game *functional_new(size_t players, const mpq_t c, uint32_t counted);

#endif
