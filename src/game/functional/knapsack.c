#include "game/functional/knapsack.h"

#include "base/memory.h"

rate functional_rate(const functional *self, uint32_t defectors, uint32_t weight) {
    const uint32_t n = self->players;
    return (rate){n * n - defectors * defectors, self->weight + (self->counted - 1) * weight};
}

knapsack knapsack_for(const functional *self, uint32_t player) {
    knapsack sack = {.game = self, .player = player, .width = self->weight - player};
    sack.states = sack.width * self->players;
    sack.set = mem_new(sack.states, sizeof *sack.set);
    return sack;
}

void knapsack_pack(knapsack *sack) {
    for (uint32_t item = 0, packed = 0; item < sack->game->players; item++) {
        if (item == sack->player)
            continue;
        packed++;
        sack->low[packed] = sack->low[packed - 1] + item + 1;
        for (size_t k = packed; k > 0; k--) {
            const size_t from = (k - 1) * sack->width + sack->low[k - 1];
            sack->relax(sack, from + sack->width + item + 1, from,
                        sack->high[k - 1] - sack->low[k - 1] + 1, item);
            sack->high[k] = sack->high[k - 1] + item + 1;
        }
    }
}

bool knapsack_outcome(outcome *o, const knapsack *sack, uint32_t k, size_t weight, bool target_c) {
    const size_t state = k * sack->width + weight;
    if (state && !sack->set[state])
        return false;
    o->c = functional_rate(sack->game, k, (uint32_t)weight);
    o->d = functional_rate(sack->game, k + 1, (uint32_t)weight + sack->player + 1);
    o->heaviest = (o->c.top * o->d.bottom < o->d.top * o->c.bottom) == target_c;
    o->state = o->heaviest ? sack->states - 1 - state : state;
    return true;
}

deviation knapsack_deviation(const goal *aim, const knapsack *sack, const outcome *o) {
    uint32_t profile[LIMIT_FUNCTIONAL_PLAYERS];
    for (uint32_t j = 0; j < aim->game->players; j++)
        profile[j] = ((sack->set[o->state] >> j & 1) != 0) != o->heaviest;
    profile[sack->player] = 1 - aim->target[sack->player];
    return deviation_of_profile(sack->player, profile, aim->target, aim->game->players);
}
