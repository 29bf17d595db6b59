/* Bounds for a Markov game from short values, and ties that doubles cannot settle. */
#include <math.h>

#include "support.h"

typedef enum { SCATTERED, CHAIN, CYCLE } layout;

static int successor(layout kind, int states, int state, int k) {
    if (kind == SCATTERED)
        return (state + 1 + k * states / 3 + random_in(0, states / 3 - 1)) % states;
    return kind == CYCLE ? (state + k + states - 1) % states
                         : GREATER(LESSER(state - 1, states - 3), 0) + k;
}

static void add_play(text_buffer *rewards, text_buffer *steps, int play, layout kind, int states) {
    static const int dilemma[4][2] = {{3, 3}, {0, 4}, {4, 0}, {1, 1}};
    static const char *const before[] = {"[[", ", ", "], [", ", "};
    const char *start = format("%s%s", play && play % 4 == 0 ? ", " : "", before[play % 4]);
    const char *end = play % 4 == 3 ? "]]" : "";
    text_printf(rewards, "%s[%d.%06d, %d.%06d]%s", start, dilemma[play % 4][0],
                random_in(0, 499999), dilemma[play % 4][1], random_in(0, 499999), end);
    int left = 1000000000;
    for (int k = 0; k < 3; k++) {
        const int chance = k == 2 ? left : random_in(1, left / 2);
        left -= chance;
        text_printf(steps, "%s%s\"s%d\": 0.%09d", k ? ", " : start, k ? "" : "{",
                    successor(kind, states, play / 4, k), chance);
    }
    text_printf(steps, "}%s", end);
}

/* A noisy Prisoner's Dilemma in each state. */
static const char *random_game(layout kind, int states, const char *discount) {
    text_buffer names = {0}, rewards = {0}, steps = {0};
    for (int state = 0; state < states; state++)
        text_printf(&names, "%s\"s%d\"", state ? ", " : "", state);
    for (int play = 0; play < 4 * states; play++)
        add_play(&rewards, &steps, play, kind, states);
    return format("{\"discount\": %s, \"states\": [%s], \"rewards\": [%s], \"transitions\": [%s]}",
                  discount, keep(names.data), keep(rewards.data), keep(steps.data));
}

static void assert_between(const optional bounds[ALL_BOUNDS], const optional *exact) {
    ck_assert_int_eq(bounds[BOUND_LOW].exists, exact->exists);
    ck_assert(!exact->exists || (mpq_cmp(bounds[BOUND_LOW].value, exact->value) <= 0 &&
                                 mpq_cmp(exact->value, bounds[BOUND_HIGH].value) <= 0));
}

START_TEST(the_bounds_hold_the_exact_levels) {
    static const char *const discounts[] = {"0.5", "0.99", "0.999999"};
    static const char *const questions[] = {"", "--margin 1/4", "--target 2,1", "--excess",
                                            "--margin 50"};
    seed((uint64_t)_i);
    const rtmx_game *game = game_from(random_game((layout)(_i % 3), 60, discounts[_i / 3 % 3]), "");
    const char *question = format("--concept nash %s", questions[_i % 5]);
    const rtmx_result *exact = solved(game, question);
    const rtmx_result *near = solved(game, format("%s --within 1e-%d", question, 3 + _i));
    ck_assert_ptr_nonnull(goal_error(&near->question.own));
    ck_assert_mem_eq(near->question.target, exact->question.target,
                     game_target_size(game) * sizeof *near->question.target);
    ck_assert_int_eq(near->said.optimum, exact->said.optimum);
    assert_between(near->bounds, &exact->said.level[RTMX_G_STAR]);
    assert_between(near->s_bounds, &exact->said.level[RTMX_S_STAR]);
    ck_assert_msg(verdict_on(game, written(near, "--format json")) == RTMX_OK, "%s", notes());
}
END_TEST

/* A script for sed, and the reason. */
static const char *const FORGERIES[][2] = {
    {"s|\"values_before\": \\[\\[\"|&1|", "not shown to be this near"},
    {"s|\\(\"values_within\": \"[0-9]*/\\)|\\1100|", "not shown to be this near"},
    {"s|\"concept\": \"nash|\"concept\": \"dominant|", "dominance"},
    {"s|\"values\": \\[\\[\"|&1|", "after transfers, is wrong"},
    {"s|\"g_star_low\": \"[^\"]*|\"g_star_low\": \"1|", "lower bound"},
    {"s|\"g_star_high\": \"[^\"]*|\"g_star_high\": \"0|", "upper bound"},
    {"s|\"s_star_high\": \"[^\"]*|\"s_star_high\": \"0|", "does not prove its bounds"},
    {"s|\"s_star_low\": \"[^\"]*|\"s_star_low\": \"0|", "further apart"},
    {"s|\"s_star\": null, \"s_star_decimal\": null|\"s_star\": \"1/2\"|", "s* is wrong"},
    {"s|\"bounded\"|\"optimal\"|", "the status"},
    {"s|\"optimum\": \"unique|\"optimum\": \"tied|", "standing"}};

START_TEST(a_forgery_is_rejected) {
    seed(1);
    const char *game = random_game(SCATTERED, 60, "0.99");
    put_file("game.json", game, strlen(game));
    const outcome run = shell("rtmx solve game.json --concept nash --within 1e-9 --format json | "
                              "sed '%s' | rtmx verify game.json -",
                              FORGERIES[_i][0]);
    assert_contains(run.err, FORGERIES[_i][1]);
    ck_assert_int_ne(run.status, 0);
}
END_TEST

START_TEST(text_takes_bounds_unasked_and_json_stays_exact) {
    seed(1);
    const char *game = random_game(CHAIN, 200, "0.99");
    put_file("game.json", game, strlen(game));
    assert_contains(shell("rtmx solve game.json --concept nash").out, "These bounds are proved.");
    assert_contains(shell("rtmx solve game.json --concept nash --format json | head -c 40").out,
                    "\"optimal\"");
}
END_TEST

/* The rationals would value all 4,096 policies again and again, if doubles settled none. */
START_TEST(a_discount_near_1_agrees_with_one_less_near) {
    double level[2];
    for (int k = 0; k < 2; k++) {
        seed((uint64_t)_i);
        const rtmx_game *game = game_from(random_game(CYCLE, 12, k ? "0.99999999" : "0.999"), "");
        const rtmx_result *result = solved(game, "--target 1,1 --margin -1/2");
        level[k] = number_rough(result->shares ? result->said.level[RTMX_G_STAR].value
                                               : result->closest->question.margin);
    }
    ck_assert_double_eq_tol(level[0], level[1], 0.05 * fmax(1, fabs(level[1])));
}
END_TEST

START_TEST(a_constant_sum_shared_equally_tempts_nobody) {
    const char *game = "{\"discount\": 0.9, \"rewards\": [[[[1, 2], [2, 1]], [[2, 1], [1, 2]]]], "
                       "\"transitions\": [[[[1], [%s]], [[1], [1]]]]}";
    for (int ends = 0; ends < 2; ends++) {
        char text[200];
        snprintf(text, sizeof text, game, ends ? "0.5" : "1");
        put_file("game.json", text, strlen(text));
        ck_assert_int_eq(shell("rtmx apply game.json --target 1,2 --exchange 1/2").status, ends);
    }
}
END_TEST

TESTS(short_values) {
    ADD_SEEDED(the_bounds_hold_the_exact_levels, 15);
    ADD_EACH(a_forgery_is_rejected, FORGERIES);
    ADD(text_takes_bounds_unasked_and_json_stays_exact);
    ADD_SEEDED(a_discount_near_1_agrees_with_one_less_near, 2);
    ADD(a_constant_sum_shared_equally_tempts_nobody);
}
