/* The rules find a cheapest deviation in linear time, so there is nothing to search for. */

#include "game/schelling/schelling.h"
#include "game/unfold.h"

const game_search SCHELLING_SEARCH = {.unfold = unfold_profiles};
