/* The rules find a cheapest deviation in one pass, so there is nothing to search for. */
#include "game/symmetric/symmetric.h"
#include "game/unfold.h"

/* With more than two actions, a deviation can have an image for each pair of players. */
enum { MOST_UNFOLDED_PLAYERS = 20 };

static void unfold(rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    if (game_is_binary(game) || game->players <= MOST_UNFOLDED_PLAYERS)
        unfold_profiles(result);
}

const game_search SYMMETRIC_SEARCH = {.unfold = unfold};
