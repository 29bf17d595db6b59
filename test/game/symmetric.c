/* Symmetric games with many actions, against the tables that they stand for. */
#include "support.h"

#include "model/profile.h"

/* Linear in x, with a term in x alone of either curvature, and neither. Each takes three numbers.
 */
static const char *const RULES[] = {"%d-%d*x+%d*total/n",
                                    "x*(%d-%d*total/7)-%d*x",
                                    "%d*least-%d*x+%d*total/4",
                                    "%d*most-x*%d+least*x/(1+%d)",
                                    "%d*total/3-%d*x^2/4+%d*x*most/9",
                                    "%d*total/3+%d*x^2/9-%d*x",
                                    "%d*x/max(1,total)-%d*x/5-%d*min(x,1)",
                                    "%d*min(total,4)-%d*x-%d*max(x-total/n,0)",
                                    "x^2*total/(1+%d)-%d*x^3+%d*least"};

static const char *const CHOICES[] = {"0..2", "0..3", "-1..1:1/2", "1,0,3", "0,1", "2..6:2"};

static const char *random_rule(int which) {
    const char *pattern = format("--payoff %s --choices %%s -n %%d", RULES[which % LENGTH(RULES)]);
    const int a = random_in(0, 6);
    const int b = random_in(0, 3);
    const int c = random_in(0, 3);
    const char *choices = CHOICES[random_in(0, LENGTH(CHOICES) - 1)];
    char words[200];
    snprintf(words, sizeof words, pattern, a, b, c, choices, random_in(2, 4));
    return format("%s", words);
}

/* All alike, of two actions, or of any. */
static const char *random_choices(const rtmx_game *game) {
    const int last = (int)rtmx_game_actions(game, 0) - 1;
    const int kinds = random_in(1, 3);
    const int two[] = {random_in(0, last), random_in(0, last)};
    const char *text = "";
    for (size_t i = 0; i < game->players; i++) {
        const int action = kinds == 3 ? random_in(0, last) : two[random_in(0, kinds - 1)];
        text =
            format("%s%s%s", text, i ? "," : "", rtmx_game_action_name(game, 0, (uint32_t)action));
    }
    return text;
}

START_TEST(a_rule_gives_the_payoffs_that_it_states) {
    ck_assert_str_eq(
        payoffs_of(game_of("--payoff x+10*total+100*least+1000*most --choices 0..1 -n 2")),
        "0 0; 1010 1011; 1011 1010; 1121 1121");
    ck_assert_str_eq(payoffs_of(game_of("--payoff x^2*total --choices 2,-1/2 -n 2")),
                     "16 16; 6 3/8; 3/8 6; -1/4 -1/4");
}
END_TEST

/* A last term of 0 that is not linear makes the game be held by counts. */
START_TEST(both_forms_hold_the_same_game) {
    seed((uint64_t)_i);
    const char *rule = random_rule(_i);
    const char *counted = format("--payoff 0*x^2*total+%s", rule + strlen("--payoff "));
    ck_assert_str_eq(payoffs_of(game_of(rule)), payoffs_of(game_of(counted)));
}
END_TEST

START_TEST(a_rule_has_the_levels_of_its_table) {
    static const char *const questions[] = {"",
                                            "--concept nash",
                                            "--excess",
                                            "--margin -9",
                                            "--margin 1/7 --concept nash",
                                            "--pick keep --margin -3"};
    seed((uint64_t)_i);
    const char *rule = random_rule(_i);
    const rtmx_game *game = game_of(rule);
    const rtmx_game *table = expanded(game);
    for (size_t k = 0; k < LENGTH(questions); k++) {
        const char *words = format("--target %s %s", random_choices(game), questions[k]);
        const rtmx_result *own = solved(game, words);
        const rtmx_result *whole = solved(table, words);
        const rtmx_level levels[] = {RTMX_S_STAR, RTMX_G_STAR, RTMX_BEST_MARGIN};
        for (size_t j = 0; j < LENGTH(levels); j++)
            ck_assert_msg(strcmp(level_of(own, levels[j]), level_of(whole, levels[j])) == 0,
                          "%s %s", rule, words);
        /* The table's matrices have no symmetry, so these try the rules on any column. */
        ck_assert_msg(verdict_on(game, written(whole, "--format json")) == RTMX_OK, "%s %s", rule,
                      words);
        ck_assert_msg(verdict_on(table, written(own, "--format json")) == RTMX_OK, "%s %s", rule,
                      words);
    }
}
END_TEST

static const char *least_cost(const goal *aim, const matrix *shares, uint32_t player) {
    mpq_t cost;
    mpq_init(cost);
    mpq_set_ui(cost, 1000000, 1);
    deviations found = {0};
    task t;
    task_begin(&t, NULL);
    ck_assert(game_violations(&t, &found, aim, &(query){shares, cost, false}));
    task_end(&t, NULL);
    ck_assert_uint_eq(found.count, aim->game->players);
    game_cost(cost, aim, shares, &found.items[player]);
    const char *text = spelled(cost);
    deviations_clear(&found);
    mpq_clear(cost);
    return text;
}

START_TEST(the_cheapest_deviation_is_the_tables_under_any_matrix) {
    seed((uint64_t)_i);
    const rtmx_game *game = game_of(random_rule(_i));
    const uint32_t n = game->players;
    const int sign = random_in(0, 3) ? 1 : -1;
    uint32_t target[4];
    matrix *shares = matrix_new(orbits_of(ORBITS_NONE, n));
    mpq_t share;
    mpq_init(share);
    for (uint32_t k = 0; k < n * n; k++) {
        target[k % n] = (uint32_t)random_in(0, (int)rtmx_game_actions(game, 0) - 1);
        rational(share, format("%d/4", sign * random_in(0, 4)));
        matrix_add(shares, k / n, k % n, share);
    }
    matrix_finish(shares);
    const goal own = goal_of(game, target, false);
    const goal whole = goal_of(expanded(game), target, false);
    for (uint32_t i = 0; i < n; i++)
        ck_assert_str_eq(least_cost(&own, shares, i), least_cost(&whole, shares, i));
    matrix_free(shares);
    mpq_clear(share);
}
END_TEST

static const char *survey_from(const rtmx_game *game, const char *target, const char *key) {
    FILE *out = capture();
    ck_assert_int_eq(rtmx_classify(out, NULL, game,
                                   options_of(format("--format json --target %s", target), NULL),
                                   NULL),
                     RTMX_OK);
    const char *from = strstr(captured(out, NULL), key);
    return format("%.*s", (int)(strstr(from, "\"reading\"") - from), from);
}

/* An optimum in which all act alike is listed first, so the optima are compared by their count. */
START_TEST(a_rule_has_the_optima_and_equilibria_of_its_table) {
    seed((uint64_t)_i);
    const char *rule = random_rule(_i);
    const rtmx_game *game = game_of(rule);
    const rtmx_game *table = expanded(game);
    const char *target = random_choices(game);
    const char *own = survey_from(game, target, "\"optima_count\"");
    ck_assert_msg(strcmp(own, survey_from(table, target, "\"optima_count\"")) == 0, "%s: %.600s",
                  rule, own);
    const rtmx_result *chosen = solved(game, "--concept nash");
    const rtmx_result *first = solved(table, "--concept nash");
    ck_assert_int_eq(chosen->said.optimum, first->said.optimum);
    ck_assert_int_eq(verdict_on(table, written(chosen, "--format json")), RTMX_OK);
    if (orbits_grouped(game->players, chosen->question.target).label)
        ck_assert_mem_eq(chosen->question.target, first->question.target,
                         game->players * sizeof(uint32_t));
}
END_TEST

START_TEST(a_tolerance_gives_the_range_of_the_table) {
    seed((uint64_t)_i);
    const char *rule = random_rule(_i);
    const char *target = format("--margin -5 --target %s", random_choices(game_of(rule)));
    const char *table = converted(game_of(rule), "--format json", NULL);
    const rtmx_result *own = solved(game_of(format("%s --tolerance 1/5", rule)), target);
    const rtmx_result *whole = solved(game_from(table, "--tolerance 1/5"), target);
    for (rtmx_end end = RTMX_WORST; end <= RTMX_BEST; end++)
        ck_assert_str_eq(level_of(own->ends[end], RTMX_G_STAR),
                         level_of(whole->ends[end], RTMX_G_STAR));
}
END_TEST

static const char *const KNOWN[][3] = {
    {"--payoff 20-x+0.4*total --choices 0..20 -n 4", "", "2/5"},
    {"--payoff 20-x+1.6*total/n --choices 0..20 -n 1000", "", "1/625"},
    {"--payoff x*max(0,24-total) --choices 0..12 -n 3", "--concept nash", "4/11"},
    {"--payoff 60+20*least-10*x --choices 0..6 -n 50", "", "0"},
    {"--payoff 3*most-4*x --choices 0..3 -n 4", "--concept nash", "9/10"},
    {"--payoff 1-x+0.4*total --choices 0..1:1/4 -n 4", "--target 0.75 --concept nash", "2/5"}};

START_TEST(known_rules_have_their_levels) {
    ck_assert_str_eq(level_of(solved(game_of(KNOWN[_i][0]), KNOWN[_i][1]), RTMX_G_STAR),
                     KNOWN[_i][2]);
}
END_TEST

START_TEST(a_formula_for_a_rule_is_that_of_its_table) {
    static const char *const targets[] = {"2", "2,2,1", "0,1,2"};
    static const char *const rules[] = {"m*total - x^2/2 + x*least/4", "m*total - x^2*total/9"};
    const char *rule = format("--payoff '%s' --choices 0..2 -n 3", rules[_i % 2]);
    const char *asked = format("--target %s --vary margin=-9..1 | grep '^[sg]\\* '",
                               _i / 2 ? targets[_i / 2] : "2,2,2");
    const outcome own = shell("rtmx derive %s --set m=1/2 %s", rule, asked);
    assert_contains(own.out, "g* ");
    ck_assert_str_eq(own.out,
                     shell("rtmx convert %s --set m=1/2 | rtmx derive - %s", rule, asked).out);
}
END_TEST

TESTS(symmetric) {
    ADD(a_rule_gives_the_payoffs_that_it_states);
    ADD_SEEDED(both_forms_hold_the_same_game, 27);
    ADD_SEEDED(a_rule_has_the_levels_of_its_table, 36);
    ADD_SEEDED(the_cheapest_deviation_is_the_tables_under_any_matrix, 54);
    ADD_SEEDED(a_rule_has_the_optima_and_equilibria_of_its_table, 54);
    ADD_SEEDED(a_tolerance_gives_the_range_of_the_table, 18);
    ADD_EACH(known_rules_have_their_levels, KNOWN);
    tcase_add_loop_test(cases, a_formula_for_a_rule_is_that_of_its_table, 0, 6);
}
