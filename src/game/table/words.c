/* What reports ask of a table. */
#include "game/table/table.h"
#include "report/text/game_words.h"

/* Whether a table is unchanged when each of its first `count` players moves to the next one's seat,
 * and the last of them to the first's. A profile's index has a digit for each player. */
static bool survives_turn(const rtmx_game *game, size_t count) {
    const table *self = game->data;
    const size_t n = game->players;
    const size_t actions = game->actions[0];
    const size_t last = self->stride[count - 1];
    for (size_t p = 0; p < self->profiles; p++) {
        const size_t lower = p % last;
        const size_t digit = p / last % actions;
        const size_t image = p - lower - digit * last + lower * actions + digit;
        for (size_t i = 0; i < n; i++) {
            const size_t from = p * n + i;
            const size_t seat = i < count ? (i + 1) % count : i;
            const size_t to = image * n + seat;
            if (!cells_alike(&self->payoffs, from, to) && cells_compare(&self->payoffs, from, to))
                return false;
        }
    }
    return true;
}

/* A rotation and one exchange generate every permutation. */
static orbits_kind hidden_symmetry(const rtmx_game *game) {
    if (!game_has_common_actions(game) || !survives_turn(game, game->players))
        return ORBITS_NONE;
    return survives_turn(game, 2) ? ORBITS_GROUPS : ORBITS_ROTATION;
}

const game_words TABLE_WORDS = {.stores_payoffs = true, .hidden_symmetry = hidden_symmetry};
