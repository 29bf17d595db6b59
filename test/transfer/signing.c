/* The status quo, fees, margins in percent, and the optimum of a network. */
#include <math.h>

#include "analysis/facts.h"
#include "reference.h"

enum { MOST = 7 };

static const char *const BASES[] = {"pd", "chicken", "stag-hunt", "4,0,3,3", "1,5,2,0", "0,1,1,2"};

static const char *typed(const rtmx_game *game, const uint32_t *profile) {
    const char *text = "";
    name_buffer buffer;
    for (size_t i = 0; i < game->players; i++)
        text = format("%s%s%s", text, i ? "," : "", game_action(&buffer, game, i, profile[i]));
    return text;
}

static void draw_profile(uint32_t *profile, const rtmx_game *game) {
    const bool alike = random_in(0, 2) == 0 && game_has_common_actions(game);
    for (size_t i = 0; i < game->players; i++)
        profile[i] =
            alike && i ? profile[0] : (uint32_t)random_in(0, (int)rtmx_game_actions(game, i) - 1);
}

static const rtmx_game *random_network(void) {
    const int n = random_in(3, MOST);
    const char *edges = "";
    for (int to = 1; to < n; to++)
        for (int from = 0; from < to; from++)
            if (from == 0 || random_in(0, 1))
                edges = format("%sv%d v%d %d\n", edges, from, to, random_in(1, 9));
    return game_from(edges, format("--input edges --base %s %s", BASES[random_in(0, 5)],
                                   random_in(0, 1) ? "" : "--directed"));
}

static const rtmx_game *random_game(int number) {
    static const char *const graphs[] = {"cyclical", "symmetrical", "circular", "functional"};
    static const char *const rules[] = {"x*(%d-total)", "%d*least-x^2", "x^2*total-%d*x^3/7"};
    char rule[40];
    switch (number % 5) {
    case 0:
        return random_table(random_in(2, 4), true);
    case 1:
        return random_network();
    case 2:
        return game_of(format("--game %s -n %d", graphs[random_in(0, 3)], random_in(3, 6)));
    case 3:
        return game_from(format("NFG 1 R \"\" {\"a\" \"b\"} {2 2} %d.1234567890123456 1e-%d 3 1/7 "
                                "5 -2.5 1e%d 0",
                                random_in(0, 9), random_in(0, 40), random_in(0, 40)),
                         "");
    default:
        snprintf(rule, sizeof rule, rules[random_in(0, 2)], random_in(1, 9));
        return game_of(format("--payoff %s --choices 0..3 -n %d", rule, random_in(2, 5)));
    }
}

static int compare_totals(const rtmx_game *game, const uint32_t *a, const uint32_t *b) {
    mpq_t x, y;
    mpq_inits(x, y, NULL);
    facts_total_reward(x, game, a);
    facts_total_reward(y, game, b);
    const int order = mpq_cmp(x, y);
    mpq_clears(x, y, NULL);
    return order;
}

/* From the definition: the mean of what a player adds, over every order of joining. */
static void shapley_by_coalitions(mpq_t value, const rtmx_game *game, const uint32_t *from,
                                  const uint32_t *to, uint32_t player) {
    const uint32_t n = game->players;
    uint32_t profile[MOST];
    mpq_t with, without, weight;
    mpq_inits(with, without, weight, NULL);
    mpq_set_ui(value, 0, 1);
    for (uint32_t set = 0; set < 1U << n; set++) {
        if (set >> player & 1)
            continue;
        for (uint32_t j = 0; j < n; j++)
            profile[j] = set >> j & 1 ? to[j] : from[j];
        facts_total_reward(without, game, profile);
        profile[player] = to[player];
        facts_total_reward(with, game, profile);
        mpq_sub(with, with, without);
        mpz_bin_uiui(mpq_numref(weight), n - 1, (unsigned long)__builtin_popcount(set));
        mpz_mul_ui(mpq_numref(weight), mpq_numref(weight), n);
        mpq_div(with, with, weight);
        mpq_add(value, value, with);
    }
    mpq_clears(with, without, weight, NULL);
}

static bool is_equilibrium(const rtmx_game *game, const uint32_t *profile) {
    all_deviations all = reference_deviations(game, profile, true);
    bool is = true;
    for (size_t k = 0; k < all.count; k++)
        is &= mpq_sgn(all.vectors[k * all.n + all.player[k]]) >= 0;
    reference_clear(&all);
    return is;
}

static void assert_fees(const rtmx_result *result, const uint32_t *from, const uint32_t *to) {
    const rtmx_game *game = result->question.game;
    mpq_t *const *amount = result->said.amount;
    mpq_t *before = game_rewards(game, from);
    mpq_t sum, gain, expected;
    mpq_inits(sum, gain, expected, NULL);
    for (uint32_t i = 0; i < game->players; i++) {
        mpq_add(sum, sum, amount[RTMX_FEE][i]);
        mpq_sub(gain, amount[RTMX_FINAL_REWARD][i], before[i]);
        if (result->question.fees == FEES_SHAPLEY)
            shapley_by_coalitions(expected, game, from, to, i);
        else if (result->question.fees == FEES_EQUAL)
            mpq_sub(expected, amount[RTMX_FINAL_REWARD][0], before[0]);
        else if (mpq_cmp(amount[RTMX_REWARD][i], before[i]) <= 0)
            mpq_set_ui(expected, 0, 1);
        else
            mpq_abs(expected, gain);
        ck_assert_str_eq(spelled(gain), spelled(expected));
        ck_assert_int_eq(result->said.worse_off[i], mpq_sgn(gain) < 0);
    }
    ck_assert_str_eq(spelled(sum), "0");
    mpq_clears(sum, gain, expected, NULL);
    mem_free_rationals(before, game->players);
}

START_TEST(fees_and_survival_follow_their_definitions) {
    static const char *const ways[] = {"shapley", "equal", "shapley", "least"};
    seed((uint64_t)_i);
    const rtmx_game *game = random_game(_i);
    uint32_t profiles[2][MOST] = {{0}};
    for (int tries = 0; tries < 50 && !compare_totals(game, profiles[0], profiles[1]); tries++) {
        draw_profile(profiles[0], game);
        draw_profile(profiles[1], game);
    }
    const int order = compare_totals(game, profiles[0], profiles[1]);
    if (order == 0)
        return;
    const uint32_t *from = profiles[order > 0], *to = profiles[order < 0];
    const rtmx_result *result =
        solved(game, format("--target %s --status-quo %s --fees %s --margin -1e50", typed(game, to),
                            typed(game, from), ways[_i / 5 % 4]));
    assert_fees(result, from, to);
    ck_assert_msg(verdict_on(game, written(result, "--format json")) == RTMX_OK, "%s", notes());

    result = solved(game, format("--concept nash --status-quo %s", typed(game, from)));
    bool survives = false;
    ck_assert(rtmx_result_status_quo(NULL, &survives, result));
    if (result->shares)
        ck_assert_int_eq(survives,
                         is_equilibrium(kept_game(game_transferred(game, result->shares)), from));
}
END_TEST

START_TEST(the_status_quo_is_the_first_of_the_worst_equilibria) {
    seed((uint64_t)_i);
    const rtmx_game *game = random_game(_i % 2 ? 4 : 0);
    if (game_is_binary(game))
        return;
    uint32_t profile[MOST] = {0}, worst[MOST], said[MOST];
    bool any = false;
    do {
        if (is_equilibrium(game, profile) && (!any || compare_totals(game, profile, worst) < 0)) {
            memcpy(worst, profile, sizeof worst);
            any = true;
        }
    } while (game_next_profile(profile, game, false));
    ck_assert_int_eq(rtmx_result_status_quo(said, NULL, solved(game, "")), any);
    if (any)
        ck_assert_str_eq(typed(game, said), typed(game, worst));
}
END_TEST

START_TEST(a_network_has_the_optimum_of_its_table_or_says_that_it_cannot) {
    seed((uint64_t)_i);
    const rtmx_game *game = random_network();
    rtmx_result *result = NULL;
    rtmx_error error;
    if (rtmx_solve(&result, game, options_of("--target optimum", NULL), &error) != RTMX_OK) {
        assert_contains(error.message, "no quick method");
        return;
    }
    const uint32_t *best = solved(expanded(game), "")->question.target;
    ck_assert_int_eq(compare_totals(game, result->question.target, best), 0);
    rtmx_result_free(result);
}
END_TEST

START_TEST(a_margin_in_percent_is_of_the_greatest_temptation) {
    seed((uint64_t)_i);
    const rtmx_game *game = random_game(_i);
    const problem *q =
        &solved(game, _i % 2 ? "--margin 50% --concept nash" : "--margin 50%")->question;
    all_deviations all = reference_deviations(game, q->target, q->own.nash);
    mpq_t least;
    mpq_init(least);
    for (size_t k = 0; k < all.count; k++)
        if (mpq_cmp(all.vectors[k * all.n + all.player[k]], least) < 0)
            mpq_set(least, all.vectors[k * all.n + all.player[k]]);
    mpq_neg(least, least);
    mpq_div_2exp(least, least, 1);
    ck_assert_str_eq(spelled(q->margin), spelled(least));
    mpq_clear(least);
    reference_clear(&all);
}
END_TEST

/* ---- Learners ---- */

/* What each player gains by C, when the others cooperate with these log-odds. */
static void find_advantages(double *advantage, const double *payoffs, const double *odds,
                            uint32_t n) {
    for (uint32_t i = 0; i < n; i++) {
        advantage[i] = 0;
        for (uint32_t set = 0; set < 1U << n; set++) {
            double chance = set >> i & 1 ? -1 : 1;
            for (uint32_t j = 0; j < n; j++)
                chance *= j == i ? 1 : 1 / (1 + exp(set >> j & 1 ? odds[j] : -odds[j]));
            advantage[i] += chance * payoffs[set * n + i];
        }
    }
}

/* Replicator dynamics from random starts. Returns how many end with everyone cooperating. */
static int count_cooperating(const rtmx_game *game, int starts) {
    const uint32_t n = game->players;
    double payoffs[8 * 3] = {0};
    uint32_t profile[3] = {0};
    size_t cell = 0;
    do {
        mpq_t *rewards = game_rewards(game, profile);
        for (uint32_t i = 0; i < n; i++)
            payoffs[cell++] = mpq_get_d(rewards[i]);
        mem_free_rationals(rewards, n);
    } while (game_next_profile(profile, game, true));
    int cooperating = 0;
    for (int start = 0; start < starts; start++) {
        double odds[3] = {0}, advantage[3] = {0};
        for (uint32_t i = 0; i < n; i++)
            odds[i] = random_in(-300, 300) / 100.0;
        for (int step = 0; step < 400; step++) {
            find_advantages(advantage, payoffs, odds, n);
            for (uint32_t i = 0; i < n; i++)
                odds[i] += advantage[i];
        }
        cooperating += fmin(fmin(odds[0], odds[1]), odds[n - 1]) > log(99);
    }
    return cooperating;
}

static const char *const LEARNED[] = {"prisoners-dilemma", "cyclical-3pd", "symmetrical-3pd"};

START_TEST(learners_need_a_margin) {
    seed(1);
    for (int percent = 0; percent <= 5; percent += 5) {
        const outcome run =
            shell("rtmx apply data/%s.nfg --margin %d%% --format nfg", LEARNED[_i], percent);
        const int cooperating = count_cooperating(game_from(run.out, ""), 40);
        ck_assert_msg(percent ? cooperating == 40 : cooperating < 20, "%d of 40 at %d%%",
                      cooperating, percent);
    }
}
END_TEST

/* ---- The command ---- */

#define PD "rtmx solve data/prisoners-dilemma.nfg "
#define RICH "printf 'NFG 1 R \"\" {\"Ann\" \"Bob\"} {2 2} 12 2 13 0 9 3 10 1' | rtmx solve - "
#define LISTENER "printf 'a b\\nb c\\nc a\\na d\\n' | rtmx solve - --base pd --directed "
#define COURNOT "rtmx convert --payoff 'x*(12-total)' --choices 0..6 -n 3 | rtmx solve - "
#define PENNIES                                                                                    \
    "printf 'NFG 1 R \"\" {\"a\" \"b\"} {3 2} 1 0 0 1 -1 -1 0 1 1 0 -1 -1' | rtmx solve - "

static const struct {
    const char *command;
    int status;
    const char *words;
} SAYINGS[] = {
    {PD, 0, "DD is still an equilibrium; --margin 5% ends that"},
    {PD "--margin 5% | grep -c 'Status quo'", 1, "0"},
    {RICH, 0, "Ann by 4/3. --fees least pays them"},
    {RICH "--fees least | tr -s ' '", 0, "Ann 10 10.000000 26/3 8.666667 -4/3 -1.333333 10 "},
    {RICH "--fees least --format csv", 0, "text and json also give the fees"},
    {LISTENER, 0, "g* is below 1/4"},
    {LISTENER "| tr '\\n' ' '", 0, "try --target optimum"},
    {LISTENER "--target optimum --fees equal --format json", 0,
     "\"status_quo\": [\"D\", \"D\", \"D\", \"D\"]"},
    {COURNOT "| tr '\\n' ' '", 0, "try --target '2*3'"},
    {COURNOT "--target 2,2,2", 1, "--concept nash"},
    {PENNIES "--concept nash --format json", 0, "\"status_quo\": null"},
    {PENNIES "--fees equal", 2, "no pure equilibrium"},
    {PD "--fees equal --target DD", 2, "the same as that at the status quo"},
    {PD "--fees equal --excess", 2, "use one or the other"},
    {PD "--status-quo DX", 2, "--status-quo: player 2 has no action 'X'"},
    {PD "data/chicken.nfg --fees equal", 2, "add --format json"},
    {"rtmx solve data/two-states.csv --fees equal", 2, "Markov game"},
    {"rtmx solve data/two-states.csv --margin 100% --target optimum", 1, "margin of 149/95"},
    {"rtmx solve --game functional -n 40 --fees shapley", 2, "--fees shapley"},
    {"rtmx solve --game public-goods -n 20000 --multiplier 3 --fees shapley --target C*19000,D*1000"
     " | tr -s ' '",
     0, "1000 at D -379772/380003 -0.999392 1 "},
    {"rtmx sweep --game cyclical -n 3 --margin 0..10%:5 --format csv", 0,
     ",5%,optimal,strict,29/50"},
    {"rtmx sweep --game cyclical -n 3 --margin 0,5% --format svg", 0, "in % of the greatest"},
    {"rtmx sweep --game cyclical -n 3 --margin 1,5% --format svg", 2, "one scale"},
    {"rtmx derive --game cyclical -n 3 --vary c=1..9 --margin 5%", 2, "as a number"},
    {"rtmx solve data/arbitrary.nfg --margin 5% --concept nash -o r.json; "
     "rtmx verify data/arbitrary.nfg r.json --margin 5%",
     0, "margin of 1/4"},
    {PD "--fees equal -o r.json; rtmx verify data/prisoners-dilemma.nfg r.json --fees least", 1,
     "--fees differs"},
    {PD "-o r.json; rtmx verify data/prisoners-dilemma.nfg r.json --status-quo CD", 1,
     "--status-quo differs"}};

START_TEST(says_it) {
    const outcome run = shell("set -f; %s", SAYINGS[_i].command);
    assert_contains(format("%s%s", run.out, run.err), SAYINGS[_i].words);
    ck_assert_int_eq(run.status, SAYINGS[_i].status);
}
END_TEST

/* A script for sed, and the reason. */
static const char *const FORGERIES[][2] = {
    {"s|\"fees\": \\[\"|&1|", "the fee of player 1"},
    {"s|\"final_rewards\": \\[\"|&1|", "the final reward of player 1"},
    {"s|\"fees\": \"shapley|\"fees\": \"equal|", "the fee of player 1"},
    {"s|, \"fees\": \"shapley\"||", "the fee of player 1"},
    {"s|\"status_quo\": \\[\"D|\"status_quo\": [\"C|", "the status quo is wrong"},
    {"s|survives\": false|survives\": true|", "survives is wrong"},
    {"s|survives\": false|survives\": 0|", "not true, false or null"},
    {"s|\"worse_off\": \\[|&1|", "worse off"}};

START_TEST(a_forgery_is_rejected) {
    const outcome run = shell("rtmx solve data/arbitrary.nfg --fees shapley --format json | "
                              "sed '%s' > forged.json; rtmx verify data/arbitrary.nfg forged.json",
                              FORGERIES[_i][0]);
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.err, FORGERIES[_i][1]);
}
END_TEST

TESTS(signing) {
    ADD_SEEDED(fees_and_survival_follow_their_definitions, 120);
    ADD_SEEDED(the_status_quo_is_the_first_of_the_worst_equilibria, 40);
    ADD_SEEDED(a_network_has_the_optimum_of_its_table_or_says_that_it_cannot, 60);
    ADD_SEEDED(a_margin_in_percent_is_of_the_greatest_temptation, 20);
    ADD_EACH(learners_need_a_margin, LEARNED);
    ADD_EACH(says_it, SAYINGS);
    ADD_EACH(a_forgery_is_rejected, FORGERIES);
}
