#include "report/text/bottleneck.h"

#include "base/memory.h"
#include "report/text/game_words.h"

bottleneck bottleneck_of(const rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    const proof *level = &result->proofs[PROOF_LEVEL];
    bottleneck b = {0};
    if (!words_of(game).neighbours || level->count == 0 || !atomic_load(result->trusted) ||
        result->status == RTMX_APPROXIMATE)
        return b;
    b.tempted = mem_new(game->players, sizeof *b.tempted);
    b.paying = mem_new(game->players, sizeof *b.paying);
    runs vector = {0};
    for (size_t k = 0; k < level->count; k++) {
        b.tempted[level->items[k].d.player] = true;
        game_vector(&vector, &result->question.own, &level->items[k].d);
        for (size_t r = 0; r < vector.count; r++)
            b.paying[vector.items[r].first] |= mpq_sgn(vector.items[r].value) > 0;
    }
    runs_clear(&vector);
    return b;
}

void bottleneck_clear(bottleneck *b) {
    mem_free(b->tempted);
    mem_free(b->paying);
}
