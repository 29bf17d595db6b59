/* A game in which a reward depends only on one's own action and on how many cooperate. */
#ifndef RTMX_GAME_SCHELLING_SCHELLING_H
#define RTMX_GAME_SCHELLING_SCHELLING_H

#include "model/game.h"
#include "number/cells.h"

extern const game_kind SCHELLING_KIND;
ATTACHED extern const struct game_search SCHELLING_SEARCH;
ATTACHED extern const struct game_words SCHELLING_WORDS;

/* Takes over the cells. Cell 2k + a is the reward for action a when k co-players cooperate. */
rtmx_game *schelling_new(cells *rewards);

void schelling_reward(mpq_t reward, const rtmx_game *game, uint32_t action, size_t co_operators);

#endif
