/* What reports ask of a symmetric game. */
#include "game/symmetric/symmetric.h"
#include "number/number.h"
#include "report/text/game_words.h"

static double rough_reward(const rtmx_game *game, uint32_t action, size_t cooperators) {
    mpq_t reward;
    mpq_init(reward);
    const uint32_t all = (uint32_t)cooperators + (action == COOPERATE);
    symmetric_reward(reward, game, action, (const uint32_t[]){all, game->players - all});
    const double rough = number_rough(reward);
    mpq_clear(reward);
    return rough;
}

/* What a player's co-players earn in all, when it takes an action and k of them cooperate. */
static double co_players_total(const rtmx_game *game, uint32_t action, size_t k) {
    const size_t defectors = game->players - 1 - k;
    const size_t cooperators = k + (action == COOPERATE);
    const double cooperating = rough_reward(game, COOPERATE, k ? cooperators - 1 : 0);
    const double defecting = rough_reward(game, DEFECT, defectors ? cooperators : 0);
    return (double)k * cooperating + (double)defectors * defecting;
}

/* On average a player keeps one share of its own reward, and receives one of a co-player's. */
static void mean_rewards(const reward_curves *curves, const rtmx_game *game, const matrix *shares) {
    const double others = game->players - 1;
    mpq_t spent, kept;
    mpq_inits(spent, kept, NULL);
    matrix_totals(spent, kept, shares);
    const double own = number_rough(kept) / game->players;
    const double received = number_rough(spent) / game->players - own;
    mpq_clears(spent, kept, NULL);
    for (size_t point = 0; point < curves->points; point++)
        for (uint32_t action = 0; action < 2; action++) {
            const size_t k = (size_t)curves->cooperators[point];
            const double before = rough_reward(game, action, k);
            curves->before[action][point] = before;
            curves->after[action][point] =
                own * before + received * co_players_total(game, action, k) / others;
        }
}

const game_words SYMMETRIC_WORDS = {.mean_rewards = mean_rewards};
