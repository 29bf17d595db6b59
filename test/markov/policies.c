/* The levels, targets and values of Markov games, against answers that are found another way. */
#include "game/markov/values.h"
#include "markov/small.h"

static const int IN_ORDER[SMALL_STATES] = {0, 1, 2, 3};

/* The doubles can settle nothing at the fifth. */
static const char *const DISCOUNTS[] = {"9/10", "1/2", "1/10", "1", "0.999999999999999999999"};

static small_game drawn(int number) {
    seed(number);
    const int players = number % 3 == 2 ? 3 : 2;
    return small_random(players, random_in(2, players == 3 ? 2 : 3),
                        DISCOUNTS[number % LENGTH(DISCOUNTS)]);
}

static const char *random_question(void) {
    static const char *const extras[] = {"", "", "--excess", "--margin 1/4", "--margin -1"};
    const char *extra = extras[random_in(0, LENGTH(extras) - 1)];
    return format("--concept %s %s", random_in(0, 2) ? "dominant" : "nash", extra);
}

static const char *value_of(const rtmx_result *result, bool transferred, size_t state,
                            size_t player) {
    mpq_t value;
    mpq_init(value);
    const char *text =
        rtmx_result_value(value, result, transferred, state, player) ? spelled(value) : "none";
    mpq_clear(value);
    return text;
}

static void assert_same_levels(const rtmx_result *a, const rtmx_result *b) {
    ck_assert_str_eq(level_of(a, RTMX_G_STAR), level_of(b, RTMX_G_STAR));
    ck_assert_str_eq(level_of(a, RTMX_S_STAR), level_of(b, RTMX_S_STAR));
}

static void assert_values(const rtmx_result *result, const small_game *g, const int *target) {
    const size_t n = g->players;
    mpq_t *values = small_values(g, target);
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    for (size_t k = 0; k < g->states * n; k++) {
        ck_assert_str_eq(value_of(result, false, k / n, k % n), spelled(values[k]));
        mpq_set_ui(sum, 0, 1);
        for (size_t j = 0; j < n && rtmx_result_share(term, result, j, k % n); j++) {
            mpq_mul(term, term, values[k / n * n + j]);
            mpq_add(sum, sum, term);
        }
        ck_assert_str_eq(value_of(result, true, k / n, k % n),
                         result->status == RTMX_OPTIMAL ? spelled(sum) : "none");
    }
    mpq_clears(sum, term, NULL);
    mem_free_rationals(values, g->states * n);
}

static void assert_brute_force(const rtmx_result *result, const small_game *g, const int *target) {
    const problem *q = &result->question;
    for (int state = 0; state < g->states; state++)
        for (int i = 0; i < g->players; i++)
            ck_assert_int_eq(rtmx_result_policy(result, state, i),
                             small_action(g, state, target[state], i));
    ck_assert_str_eq(level_of(result, RTMX_G_STAR),
                     reference_g_star_of(small_deviations(g, target, q->aim.nash), q));
    ck_assert_str_eq(level_of(result, RTMX_S_STAR),
                     reference_s_star_of(small_deviations(g, target, q->aim.nash), q));
    assert_values(result, g, target);
    ck_assert_msg(verdict_on(q->game, written(result, "--format json")) == RTMX_OK, "%s", notes());
}

START_TEST(the_best_policy_agrees_with_brute_force) {
    const small_game g = drawn(_i);
    int best[SMALL_STATES];
    small_optimum(best, &g);
    const rtmx_game *game = game_from(_i % 2 ? small_json(&g) : small_table(&g, IN_ORDER), "");
    assert_brute_force(solved(game, random_question()), &g, best);
}
END_TEST

START_TEST(so_does_any_policy) {
    const small_game g = drawn(_i);
    int target[SMALL_STATES] = {0};
    for (int state = 0; state < g.states; state++)
        target[state] = random_in(0, 2) ? 0 : random_in(0, small_plays(&g, state) - 1);
    const char *words = format("%s --policy %s", random_question(), small_policy_file(&g, target));
    assert_brute_force(solved(game_from(small_table(&g, IN_ORDER), ""), words), &g, target);
}
END_TEST

START_TEST(one_state_is_the_normal_form) {
    seed(_i);
    small_game g = small_random(2 + _i % 2, 1, "9/10");
    for (int play = 0; play < SMALL_PLAYS; play++)
        g.chances[0][play][0] = SMALL_PARTS - _i % 3;
    const char *question = random_question();
    const rtmx_result *once = solved(game_from(small_stage(&g, 0), "--player-axis last"), question);
    const rtmx_result *repeated = solved(game_from(small_json(&g), ""), question);
    assert_same_levels(repeated, once);
    for (int i = 0; i < g.players; i++)
        ck_assert_uint_eq(rtmx_result_target(repeated, i), rtmx_result_target(once, i));
}
END_TEST

static void append(all_deviations *all, all_deviations more) {
    size_t filled = all->count * all->n;
    for (size_t k = 0; k < more.count; k++)
        *MEM_PUSH(all->player, all->count) = more.player[k];
    for (size_t k = 0; k < more.count * more.n; k++) {
        mpq_ptr entry = *MEM_PUSH(all->vectors, filled);
        mpq_init(entry);
        mpq_set(entry, more.vectors[k]);
    }
    reference_clear(&more);
}

START_TEST(without_patience_one_contract_serves_every_stage) {
    const small_game g = drawn(_i);
    const rtmx_result *result =
        solved(game_from(small_json(&g), "--discount 0"), random_question());
    all_deviations all = {.n = g.players};
    for (int state = 0; state < g.states; state++) {
        const rtmx_game *stage = game_from(small_stage(&g, state), "--player-axis last");
        const uint32_t *optimum = solved(stage, "")->question.target;
        for (int i = 0; i < g.players; i++)
            ck_assert_uint_eq(rtmx_result_policy(result, state, i), optimum[i]);
        append(&all, reference_deviations(stage, optimum, result->question.aim.nash));
    }
    ck_assert_str_eq(level_of(result, RTMX_G_STAR), reference_g_star_of(all, &result->question));
}
END_TEST

START_TEST(renumbering_states_changes_nothing) {
    seed(_i);
    const small_game g = small_random(2 + _i % 2, SMALL_STATES, DISCOUNTS[_i % 4]);
    int order[SMALL_STATES] = {0};
    for (int k = 1; k < SMALL_STATES; k++) {
        const int other = random_in(0, k - 1);
        order[k] = order[other];
        order[other] = k;
    }
    const char *question = random_question();
    const rtmx_result *plain = solved(game_from(small_table(&g, IN_ORDER), ""), question);
    const rtmx_result *mixed = solved(game_from(small_table(&g, order), ""), question);
    assert_same_levels(plain, mixed);
    for (int k = 0; k < SMALL_STATES; k++)
        for (int i = 0; i < g.players; i++) {
            ck_assert_uint_eq(rtmx_result_policy(mixed, k, i),
                              rtmx_result_policy(plain, order[k], i));
            ck_assert_str_eq(value_of(mixed, false, k, i), value_of(plain, false, order[k], i));
        }
}
END_TEST

START_TEST(substitution_rejects_any_other_values) {
    const small_game g = drawn(_i);
    const rtmx_game *game = game_from(small_json(&g), "");
    const policy_values *ahead = solved(game, "")->question.aim.ahead;
    valuation v = {0};
    ck_assert(values_find(NULL, &v, game->data, ahead->plays));
    for (size_t k = 0; k < v.count; k++) {
        mpz_add_ui(mpq_numref(v.wholes[k]), mpq_numref(v.wholes[k]), 1);
        ck_assert(!values_hold(&v, game->data, ahead->plays));
        mpz_sub_ui(mpq_numref(v.wholes[k]), mpq_numref(v.wholes[k]), 1);
    }
    ck_assert(values_hold(&v, game->data, ahead->plays));
    for (size_t k = 0; k < v.count; k++)
        mpq_set_ui(v.wholes[k], 0, 1);
    mpq_set_ui(v.parts, 0, 1);
    ck_assert(!values_hold(&v, game->data, ahead->plays));
    valuation_clear(&v);
}
END_TEST

static const char *const FORGERIES[][2] = {
    {"\"values\": [[\"10\"", "\"values\": [[\"11\""},
    {"\"46/5\"]], \"reading\"",
     "\"46000000000000000000001/5000000000000000000000\"]], \"reading\""},
    {"\"values_before\": [[\"10\"", "\"values_before\": [[\"9\""},
    {"\"discount\": \"9/10\"", "\"discount\": \"4/5\""},
    {"\"tied_states\": 0", "\"tied_states\": 1"},
    {"\"optimum\": \"unique\"", "\"optimum\": \"tied\""},
    {"[\"C\", \"C\"]], \"optimum\"", "[\"D\", \"D\"]], \"optimum\""},
    {"\"target\": [\"C\", \"C\"]", "\"target\": [\"D\", \"C\"]"},
    {"[\"rich\", \"poor\"]", "[\"poor\", \"rich\"]"},
    {"\"others\": [[2, 2, 2]], \"weight\"", "\"others\": [], \"weight\""},
    {"\"concept\": \"dominant\"", "\"concept\": \"nash\""}};

START_TEST(a_corrupted_result_is_rejected) {
    const rtmx_game *game = game_of("data/two-states.csv");
    const char *saved = file_text("test/format/released/1.3.0-states-result.json");
    const char *at = strstr(saved, FORGERIES[_i][0]);
    ck_assert_ptr_nonnull(at);
    ck_assert_int_eq(verdict_on(game, saved), RTMX_OK);
    ck_assert_int_eq(verdict_on(game, format("%.*s%s%s", (int)(at - saved), saved, FORGERIES[_i][1],
                                             at + strlen(FORGERIES[_i][0]))),
                     RTMX_REJECTED);
}
END_TEST

/* What the command is given, what is asked, and g*. */
static const char *const KNOWN[][3] = {
    {"data/two-states.csv", "", "6/11"},
    {"data/two-states.csv", "--concept nash", "48/55"},
    {"data/ecological-2.csv", "", "287/333"},
    {"data/ecological-2.csv", "--concept nash", "1"},
    {"--game coins", "--concept nash", "5634170/8351811"},
    {"--game repeated-pd", "", "3/4"},
    {"--game repeated-pd --discount 1/3", "--policy data/grim-trigger.csv --concept nash", "1"},
    {"--game repeated-pd --discount 1/4", "--policy data/grim-trigger.csv --concept nash",
     "11/12"}};

START_TEST(known_levels) {
    ck_assert_str_eq(level_of(solved(game_of(KNOWN[_i][0]), KNOWN[_i][1]), RTMX_G_STAR),
                     KNOWN[_i][2]);
}
END_TEST

/* The second action is better by far less than doubles can show. */
START_TEST(rationals_correct_what_doubles_propose) {
    const rtmx_result *result =
        solved(game_from("state,a_1,a_2,u_1,u_2,to_state\nstart,x,,0,0,low\nstart,y,,0,0,high\n"
                         "low,,,1,1,low\nhigh,,,1,1.0000000000000000000000000001,high\n",
                         "--discount 0.9"),
               "");
    ck_assert_uint_eq(rtmx_result_policy(result, 0, 0), 1);
    assert_contains(written(result, "--format json"), "\"tied_states\": 0");
}
END_TEST

TESTS(policies) {
    ADD_SEEDED(the_best_policy_agrees_with_brute_force, 45);
    ADD_SEEDED(so_does_any_policy, 30);
    ADD_SEEDED(one_state_is_the_normal_form, 12);
    ADD_SEEDED(without_patience_one_contract_serves_every_stage, 12);
    ADD_SEEDED(renumbering_states_changes_nothing, 12);
    ADD_SEEDED(substitution_rejects_any_other_values, 5);
    ADD_EACH(a_corrupted_result_is_rejected, FORGERIES);
    ADD_EACH(known_levels, KNOWN);
    ADD(rationals_correct_what_doubles_propose);
}
