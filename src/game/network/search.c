/* When a player switches from D to C against a neighbour who plays a, it gains own[a] and the
 * neighbour gains other[a]. The sign of own[C] - own[D] says which action of the neighbours is the
 * worse, under every matrix at once. */

#include "game/network/network.h"
#include "game/unfold.h"
#include "model/profile.h"

static void temptations(deviations *found, const goal *aim) {
    const network *self = aim->game->data;
    const int order = mpq_cmp(self->own[COOPERATE][COOPERATE], self->own[COOPERATE][DEFECT]);
    for (uint32_t i = 0; i < aim->game->players; i++) {
        const bool is_to_cooperate = aim->target[i] == COOPERATE;
        const uint32_t worst = (order > 0) == is_to_cooperate ? DEFECT : COOPERATE;
        deviations_add(found, aim->nash || order == 0 ? deviation_alone(i, 1 - aim->target[i])
                                                      : network_deviation(aim, i, worst));
    }
}

const game_search NETWORK_SEARCH = {.temptations = temptations, .unfold = unfold_profiles};
