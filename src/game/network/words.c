/* What reports ask of a network. */
#include "base/memory.h"
#include "base/text.h"
#include "game/network/network.h"
#include "number/number.h"
#include "report/text/game_words.h"

static void list_neighbours(runs *out, const rtmx_game *game, uint32_t player, bool affected) {
    const edge_weights *w = network_weights(game);
    const neighbours list = weights_list(w, affected ? GIVEN : EARNED, player);
    out->count = 0;
    for (uint32_t k = 0; k < list.count; k++) {
        const neighbour j = neighbours_at(&list, k);
        runs_add(out, j.player, 1, weights_value(w, j));
    }
}

/* Whether each player's list is the first player's, turned. */
static orbits_kind hidden_symmetry(const rtmx_game *game) {
    const edge_weights *w = network_weights(game);
    if (w->symmetry.kind != ORBITS_NONE)
        return ORBITS_NONE;
    const neighbours first = weights_list(w, EARNED, 0);
    bool same = weights_count(w) == (uint64_t)first.count * game->players;
    for (uint32_t i = 1; i < game->players && same; i++)
        for (uint32_t k = 0; k < first.count && same; k++) {
            neighbour j = neighbours_at(&first, k);
            j.player = (i + j.player) % game->players;
            same = weights_has(w, EARNED, i, j);
        }
    return same ? ORBITS_ROTATION : ORBITS_NONE;
}

/* The general form is b/(b + kappa a). In Chicken and Stag Hunt, a = |d| and b = c - |d|, and d is
 * whichever of S and P is not 0. */
static char *kappa_formula(const base_game *base, const char *k) {
    if (base->name < 0)
        return text_format(
            "b/(b + %s a) if a = max(T - R, P - S) and b = min(R - S, T - P) are positive", k);
    if (base->name == BASE_PD)
        return text_format("c/(c + %s d) if c, d > 0", k);
    if (mpq_sgn(base->payoff[base->name == BASE_CHICKEN ? COOPERATE : DEFECT][DEFECT]) > 0)
        return text_format("(c - d)/(c - d + %s d) if c > d > 0", k);
    return text_format("(c + d)/(c + d - %s d) if c > -d > 0", k);
}

static char *kappa_meaning(const rtmx_game *game, const char *kappa) {
    char *formula = kappa_formula(network_base(game), kappa);
    char *meaning = text_format("on this graph g* = %s", formula);
    mem_free(formula);
    return meaning;
}

/* Means over the players of the weight of the games that they draw on: */
typedef struct {
    double all;   /* their own, before transfers */
    double own;   /* their own, after */
    double with;  /* co-players' games against them */
    double apart; /* co-players' games against others */
} exposure;

static exposure measure_exposure(const rtmx_game *game, const matrix *shares) {
    const double n = game->players;
    exposure e = {0};
    runs earned = {0};
    runs paid = {0};
    mpq_t sum;
    mpq_init(sum);
    for (uint32_t j = 0; j < game->players; j++) {
        list_neighbours(&earned, game, j, false);
        matrix_row(&paid, shares, j);
        runs_sum(sum, &earned);
        const double weight = number_rough(sum) / n;
        runs_get(sum, &paid, j);
        const double kept = number_rough(sum);
        runs_dot(sum, &earned, &paid);
        const double with = number_rough(sum) / n;
        runs_sum(sum, &paid);
        e.all += weight;
        e.own += kept * weight;
        e.with += with;
        e.apart = e.apart + (number_rough(sum) - kept) * weight - with;
    }
    mpq_clear(sum);
    runs_clear(&earned);
    runs_clear(&paid);
    return e;
}

static void mean_rewards(const reward_curves *curves, const rtmx_game *game, const matrix *shares) {
    const base_game *base = network_base(game);
    const exposure e = measure_exposure(game, shares);
    const double others = game->players - 1;
    for (size_t point = 0; point < 2 * curves->points; point++) {
        const size_t action = point % 2;
        const double k = curves->cooperators[point / 2];
        const double count[2] = {k, others - k};
        double own = 0, with = 0, apart = 0;
        for (size_t a = 0; a < 2; a++) {
            own += count[a] / others * number_rough(base->payoff[action][a]);
            with += count[a] / others * number_rough(base->payoff[a][action]);
            for (size_t b = 0; b < 2 && others > 1; b++)
                apart += count[a] * (count[b] - (a == b)) / (others * (others - 1)) *
                         number_rough(base->payoff[a][b]);
        }
        curves->before[action][point / 2] = e.all * own;
        curves->after[action][point / 2] = e.own * own + e.with * with + e.apart * apart;
    }
}

const game_words NETWORK_WORDS = {.limits = &BRIEF_LIMITS,
                                  .arbitrary_order = true,
                                  .neighbours = list_neighbours,
                                  .hidden_symmetry = hidden_symmetry,
                                  .kappa_meaning = kappa_meaning,
                                  .mean_rewards = mean_rewards};
