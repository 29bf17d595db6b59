/* A game on a weighted graph: each player earns a base game's payoff against its neighbours. */
#ifndef RTMX_GAME_NETWORK_NETWORK_H
#define RTMX_GAME_NETWORK_NETWORK_H

#include "game/network/weights.h"
#include "model/game.h"

/* payoff[own action][opponent's action], that is R, S, T and P. */
typedef struct {
    mpq_t payoff[2][2];
    base_choice name; /* BASE_NONE if it was given as four payoffs */
} base_game;

/* Reads the options "base", "c" and "d". The base is to be cleared even if this fails. */
bool base_game_read(task *t, base_game *base);
void base_game_clear(base_game *base);

typedef struct {
    edge_weights *weights;
    base_game base;
    /* What taking its target action, and not the other, gains a player and a neighbour: by that
     * action, and then by the neighbour's. */
    mpq_t own[2][2], other[2][2];
    bool indifferent; /* neither depends on the neighbour's action */
    bool complete;    /* every pair has the same weight, so any two players can be exchanged */
} network;

extern const game_kind NETWORK_KIND;
ATTACHED extern const struct game_search NETWORK_SEARCH;
ATTACHED extern const struct game_words NETWORK_WORDS;

/* The deviation in which all the player's neighbours take one action. */
deviation network_deviation(const goal *aim, uint32_t player, uint32_t action);

/* welfare.c, as in game_kind. */
bool network_optimum(uint32_t *profile, const rtmx_game *game);
bool network_shapley(task *t, mpq_t *values, const rtmx_game *game, const uint32_t *from,
                     const uint32_t *to);

/* Takes over both arguments. If the weights have the symmetry of rotation, so has the game. */
rtmx_game *network_new(edge_weights *weights, base_game *base);

/* NULL if the game is not a network. */
const base_game *network_base(const rtmx_game *game);

const edge_weights *network_weights(const rtmx_game *game);

#endif
