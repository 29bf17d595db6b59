/* What reports ask of a Functional game. No two players are alike, and the defaults serve. */
#include "game/functional/functional.h"
#include "report/text/game_words.h"

const game_words FUNCTIONAL_WORDS = {.deviations = &PROFILE_WORDS};
