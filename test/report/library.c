/* rtmx.h, as a C program uses it. */
#include <math.h>
#include <pthread.h>

#include "support.h"

START_TEST(a_game_from_an_array) {
    double payoffs[2][3][2] = {{{0.3, 0.3}, {0, 0.4}, {0, 0}}, {{0.4, 0}, {0.1, 0.1}, {0, -1}}};
    const uint32_t actions[] = {2, 3};
    rtmx_game *game = NULL;
    rtmx_error error;
    ck_assert_int_eq(rtmx_game_from_array(&game, 2, actions, &payoffs[0][0][0], NULL), RTMX_OK);
    ck_assert_str_eq(payoffs_of(kept_game(game)), "3/10 3/10; 0 2/5; 0 0; 2/5 0; 1/10 1/10; 0 -1");
    ck_assert_ptr_null(rtmx_game_player_name(game, 1));
    ck_assert_int_eq(rtmx_result_dilemma(solved(game, "")), RTMX_DILEMMA_UNDEFINED);
    payoffs[1][0][1] = NAN;
    ck_assert_int_eq(rtmx_game_from_array(&game, 2, actions, &payoffs[0][0][0], &error),
                     RTMX_BAD_INPUT);
    ck_assert_ptr_null(game);
    assert_contains(error.message, "payoffs[7]");
    ck_assert_int_eq(rtmx_game_from_array(&game, 1, actions, &payoffs[0][0][0], NULL),
                     RTMX_BAD_INPUT);
}
END_TEST

static bool give_up(void *context, mpq_t *payoffs, const uint32_t *profile) {
    (void)payoffs;
    ++*(int *)context;
    return profile[1] == 0;
}

START_TEST(a_payoff_callback_can_cancel) {
    int calls = 0;
    rtmx_game *game = NULL;
    ck_assert_int_eq(rtmx_game_from_callback(&game, 2, (uint32_t[]){2, 2}, give_up, &calls, NULL),
                     RTMX_CANCELLED);
    ck_assert_int_eq(calls, 3);
    ck_assert_int_eq(
        rtmx_game_from_callback(&game, 2, (uint32_t[]){999999, 999999}, give_up, &calls, NULL),
        RTMX_BAD_INPUT);
    ck_assert_int_eq(calls, 3);
}
END_TEST

START_TEST(options_are_checked_when_set) {
    rtmx_options *options = options_of("", NULL);
    rtmx_error error;
    ck_assert_int_eq(rtmx_options_set(options, "colour", "red", &error), RTMX_BAD_INPUT);
    ck_assert_int_eq(rtmx_options_set(options, "pick", "best", &error), RTMX_BAD_INPUT);
    assert_contains(error.message, "vertex|entropy|keep");
    ck_assert_int_eq(rtmx_options_set(options, "threads", "0", NULL), RTMX_BAD_INPUT);
    ck_assert_int_eq(rtmx_options_set(options, "margin", "9", NULL), RTMX_OK);
    ck_assert_int_eq(rtmx_options_set(options, "margin", NULL, NULL), RTMX_OK);
    ck_assert_int_eq(rtmx_options_set(options, "excess", "no", NULL), RTMX_OK);
    rtmx_result *result = NULL;
    ck_assert_int_eq(rtmx_solve(&result, game_of("data/chicken.nfg"), options, NULL), RTMX_OK);
    ck_assert_int_eq(rtmx_result_status(result), RTMX_OPTIMAL);
    ck_assert_str_eq(amounts_of(result, RTMX_EXCESS), "");
    rtmx_result_free(result);
}
END_TEST

START_TEST(a_saved_result_reads_back) {
    const rtmx_game *game = game_of("data/arbitrary.nfg");
    const char *json = written(solved(game, "--lawyer 1:2:3 --pick keep"), "--format json");
    rtmx_result *result = NULL;
    ck_assert_int_eq(rtmx_result_read(&result, game, put_file("r.json", json, strlen(json)), NULL),
                     RTMX_OK);
    ck_assert_int_eq(rtmx_verify(result, NULL, NULL), RTMX_OK);
    ck_assert_str_eq(written(result, "--format json"), json);
    rtmx_result_free(result);
}
END_TEST

START_TEST(a_matrix_from_an_array) {
    mpq_t *shares = mem_rationals(4);
    for (size_t k = 0; k < 4; k++)
        rational(shares[k], k % 3 ? "1/4" : "3/4");
    bool resolved = false;
    ck_assert_int_eq(rtmx_apply(NULL, &resolved, NULL, game_of("data/prisoners-dilemma.nfg"),
                                shares[0], NULL, NULL),
                     RTMX_OK);
    ck_assert(resolved);
    ck_assert_int_eq(
        rtmx_apply(NULL, &resolved, NULL, game_of("data/chicken.nfg"), shares[0], NULL, NULL),
        RTMX_OK);
    ck_assert(!resolved);
    mem_free_rationals(shares, 4);
}
END_TEST

typedef struct {
    int left;
    pthread_t caller;
} countdown;

static bool count_down(void *context, const char *phase, double fraction) {
    countdown *c = context;
    ck_assert(pthread_equal(c->caller, pthread_self()) && *phase && fraction <= 1);
    return c->left-- > 0;
}

static const char *const CANCELLED[] = {
    "data/arbitrary.nfg --arith exact", "data/village.edges --base pd --excess",
    "data/harvest.csv --pick keep", "--game functional-published -n 4 --pick entropy",
    "--game circular -n 5"};

/* Under a leak checker, this also shows that every way out frees what it held. */
START_TEST(work_can_be_cancelled_at_any_point) {
    const char *path = NULL;
    rtmx_options *options = options_of(CANCELLED[_i], &path);
    for (int patience = 0;; patience += 1 + patience / 20) {
        countdown c = {patience, pthread_self()};
        rtmx_options_on_progress(options, count_down, &c);
        rtmx_game *game = NULL;
        rtmx_result *result = NULL;
        rtmx_code code = rtmx_game_read(&game, path, options, NULL);
        code = code ? code : rtmx_solve(&result, game, options, NULL);
        ck_assert_int_eq(code, c.left < 0 ? RTMX_CANCELLED : RTMX_OK);
        ck_assert(!result == (code != RTMX_OK));
        rtmx_result_free(result);
        rtmx_game_free(game);
        if (code == RTMX_OK)
            break;
    }
}
END_TEST

START_TEST(so_can_a_sweep_and_a_classification) {
    for (int patience = 0; patience < 12; patience++) {
        countdown c = {patience, pthread_self()};
        rtmx_options *options = options_of("--game functional -n 2..12 -c 1..40 --threads 3", NULL);
        rtmx_options_on_progress(options, count_down, &c);
        FILE *out = capture();
        ck_assert_int_eq(rtmx_sweep(out, NULL, NULL, NULL, options, NULL), RTMX_CANCELLED);
        c.left = patience;
        ck_assert_int_eq(rtmx_classify(out, NULL, game_of("--game functional -n 6"), options, NULL),
                         RTMX_CANCELLED);
        ck_assert_str_eq(captured(out, NULL), "");
    }
}
END_TEST

START_TEST(a_matrix_too_large_for_its_format_is_refused_before_solving) {
    const rtmx_game *game = game_of("--game cyclical -n 1001");
    const char *words = _i ? "--within auto --format latex" : "--within auto --format csv";
    rtmx_result *result = NULL;
    rtmx_error error;
    ck_assert_int_ne(rtmx_solve(&result, game, options_of(words, NULL), &error), RTMX_OK);
    assert_contains(error.message, "past the limit of 1000 by 1000");
    ck_assert_str_eq(level_of(solved(game, format("%s --margin 99", words)), RTMX_G_STAR), "none");
}
END_TEST

TESTS(library) {
    tcase_add_loop_test(cases, a_matrix_too_large_for_its_format_is_refused_before_solving, 0, 2);
    ADD(a_game_from_an_array);
    ADD(a_payoff_callback_can_cancel);
    ADD(options_are_checked_when_set);
    ADD(a_saved_result_reads_back);
    ADD(a_matrix_from_an_array);
    ADD_EACH(work_can_be_cancelled_at_any_point, CANCELLED);
    ADD(so_can_a_sweep_and_a_classification);
}
