/* Which players are alike, so that a report can speak of them once. Where the solver used no
 * symmetry, the game's kind may still find one. */
#include "report/text/text.h"

orbits alike_players(const goal *aim) {
    const rtmx_game *game = aim->game;
    if (aim->symmetry.kind != ORBITS_NONE)
        return aim->symmetry;
    const game_words words = words_of(game);
    const orbits_kind kind = words.hidden_symmetry ? words.hidden_symmetry(game) : ORBITS_NONE;
    const orbits grouped = orbits_grouped(game->players, aim->target);
    if (kind == ORBITS_GROUPS && game_is_binary(game))
        return grouped;
    return orbits_of(grouped.label ? ORBITS_NONE : kind, game->players);
}

matrix *alike_shares(const matrix *shares, const orbits *alike) {
    const uint32_t n = alike->players;
    matrix *folded = matrix_fold(shares, orbits_of(ORBITS_GROUPS, n));
    if (!folded)
        folded = matrix_fold(shares, *alike);
    if (!folded && alike->kind == ORBITS_GROUPS)
        folded = matrix_fold(shares, orbits_of(ORBITS_ROTATION, n));
    return folded;
}
