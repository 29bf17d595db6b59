/* The table of a game of any kind. */
#ifndef RTMX_GAME_TABLE_EXPAND_H
#define RTMX_GAME_TABLE_EXPAND_H

#include "model/game.h"

/* The game with every payoff written out. Its kind has all the rules that list profiles. */
bool game_expand(task *t, rtmx_game **expanded, const rtmx_game *game, const char *why);

#endif
