/* The defaults for whatever a kind leaves unsaid. */
#include "report/text/page.h"

static const text_limits USUAL_LIMITS = {
    .transfers = 150, .rewards = 30, .temptations = 8, .table_players = UINT32_MAX};

const text_limits BRIEF_LIMITS = {
    .transfers = 20, .rewards = 10, .temptations = 4, .table_players = 4};

game_words words_of(const rtmx_game *game) {
    game_words words = {0};
    if (game->kind->words)
        words = *game->kind->words;
    if (!words.deviations)
        words.deviations = &PROFILE_WORDS;
    if (!words.limits)
        words.limits = &USUAL_LIMITS;
    if (!words.equilibrium)
        words.equilibrium = "a Nash equilibrium";
    if (!words.target)
        words.target = words_profile;
    return words;
}
