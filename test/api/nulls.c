/* A NULL that has no meaning is refused by name, or is harmless. */
#include "support.h"

typedef struct {
    rtmx_error error;
    text_buffer tried; /* the names of the functions, each between spaces */
} trial;

static void check_refusal(trial *t, rtmx_code code, const char *function, const char *argument) {
    ck_assert_msg(code == RTMX_BAD_INPUT, "%s takes a NULL %s", function, argument);
    ck_assert_str_eq(t->error.message, format("%s: the argument '%s' is NULL", function, argument));
    text_printf(&t->tried, " %s ", function);
}

#define REFUSES(argument, function, ...)                                                           \
    check_refusal(t, function(__VA_ARGS__, &t->error), #function, #argument)

static bool no_payoffs(void *context, mpq_t *payoffs, const uint32_t *profile) {
    return context && payoffs && profile;
}

static bool no_row(void *context, size_t from, const rtmx_run *shares, size_t count) {
    return context && from && shares && count;
}

static bool no_deviation(void *context, const rtmx_deviation *d) {
    return context && d;
}

static void try_options_and_numbers(trial *t) {
    mpq_t number;
    mpq_init(number);
    REFUSES(options, rtmx_options_set, NULL, "margin", "1");
    REFUSES(name, rtmx_options_set, options_of("", NULL), NULL, "1");
    REFUSES(numbers, rtmx_numbers_new, NULL, 1);
    REFUSES(numbers, rtmx_number_parse, NULL, 0, "1");
    REFUSES(text, rtmx_number_parse, number, 0, NULL);
    mpq_clear(number);
}

static void try_games(trial *t) {
    const uint32_t actions[] = {2, 2};
    const double numbers[8] = {0};
    rtmx_game *game = game_of("data/chicken.nfg");
    REFUSES(game, rtmx_game_read, NULL, "data/chicken.nfg", NULL);
    REFUSES(game, rtmx_game_parse, NULL, "name", "1", 1, NULL);
    REFUSES(name, rtmx_game_parse, &game, NULL, "1", 1, NULL);
    ck_assert_ptr_null(game);
    REFUSES(bytes, rtmx_game_parse, &game, "name", NULL, 1, NULL);
    REFUSES(game, rtmx_game_from_array, NULL, 2, actions, numbers);
    REFUSES(actions, rtmx_game_from_array, &game, 2, NULL, numbers);
    REFUSES(payoffs, rtmx_game_from_array, &game, 2, actions, NULL);
    REFUSES(game, rtmx_game_from_callback, NULL, 2, actions, no_payoffs, NULL);
    REFUSES(actions, rtmx_game_from_callback, &game, 2, NULL, no_payoffs, NULL);
    REFUSES(callback, rtmx_game_from_callback, &game, 2, actions, NULL, NULL);
    REFUSES(game, rtmx_game_from_edges, NULL, 3, NULL, 1, actions, NULL, NULL, NULL);
    REFUSES(ends, rtmx_game_from_edges, &game, 3, NULL, 1, NULL, NULL, NULL, NULL);
    REFUSES(game, rtmx_game_from_schelling, NULL, 2, numbers, NULL, NULL);
    REFUSES(rewards, rtmx_game_from_schelling, &game, 2, NULL, NULL, NULL);
}

static void try_results(trial *t, const rtmx_game *game, rtmx_result *answer) {
    rtmx_result *result = answer;
    REFUSES(result, rtmx_solve, NULL, game, NULL);
    REFUSES(game, rtmx_solve, &result, NULL, NULL);
    ck_assert_ptr_null(result);
    REFUSES(result, rtmx_result_read, NULL, game, "r.json");
    REFUSES(game, rtmx_result_read, &result, NULL, "r.json");
    REFUSES(path, rtmx_result_read, &result, game, NULL);
    REFUSES(result, rtmx_result_parse, NULL, game, "name", "{}", 2);
    REFUSES(game, rtmx_result_parse, &result, NULL, "name", "{}", 2);
    REFUSES(name, rtmx_result_parse, &result, game, NULL, "{}", 2);
    REFUSES(bytes, rtmx_result_parse, &result, game, "name", NULL, 2);
    REFUSES(result, rtmx_verify, NULL, NULL);
    REFUSES(result, rtmx_result_rows, NULL, no_row, NULL);
    REFUSES(callback, rtmx_result_rows, answer, NULL, NULL);
    REFUSES(result, rtmx_result_deviations, NULL, RTMX_PROOF_G_STAR, no_deviation, NULL);
    REFUSES(callback, rtmx_result_deviations, answer, RTMX_PROOF_G_STAR, NULL, NULL);
}

static void try_reports(trial *t, const rtmx_game *game, const rtmx_result *answer) {
    const char *const paths[] = {"data/chicken.nfg", NULL};
    char *text = NULL;
    FILE *out = capture();
    REFUSES(out, rtmx_result_write, NULL, answer, NULL);
    REFUSES(result, rtmx_result_write, out, NULL, NULL);
    REFUSES(text, rtmx_result_text, NULL, answer, NULL);
    REFUSES(result, rtmx_result_text, &text, NULL, NULL);
    REFUSES(out, rtmx_inspect, NULL, "data/chicken.nfg", NULL);
    REFUSES(path, rtmx_inspect, out, NULL, NULL);
    REFUSES(out, rtmx_convert, NULL, game, NULL);
    REFUSES(game, rtmx_convert, out, NULL, NULL);
    REFUSES(game, rtmx_classify, out, NULL, NULL, NULL);
    REFUSES(game, rtmx_apply, out, NULL, NULL, NULL, NULL, NULL);
    REFUSES(result_path, rtmx_verify_files, out, "-", NULL, NULL);
    REFUSES(out, rtmx_plot, NULL, NULL, game, NULL);
    REFUSES(game, rtmx_plot, out, NULL, NULL, NULL);
    REFUSES(out, rtmx_solve_files, NULL, NULL, NULL, paths, 1, NULL);
    REFUSES(paths, rtmx_solve_files, out, NULL, NULL, NULL, 1, NULL);
    REFUSES(paths[k], rtmx_solve_files, out, NULL, NULL, paths, 2, NULL);
    REFUSES(out, rtmx_sweep, NULL, NULL, NULL, NULL, options_of("--game cyclical -n 2..3", NULL));
    const rtmx_options *varied = options_of("--game cyclical -n 2 --vary c=2..3", NULL);
    rtmx_derivation *made = NULL;
    REFUSES(derived, rtmx_derive, NULL, NULL, varied);
    ck_assert_int_eq(rtmx_derive(&made, NULL, varied, NULL), RTMX_OK);
    REFUSES(out, rtmx_derivation_write, NULL, made, NULL);
    REFUSES(derived, rtmx_derivation_write, out, NULL, NULL);
    rtmx_derivation_free(made);
    rtmx_derivation_free(NULL);
    ck_assert_str_eq(captured(out, NULL), "");
    ck_assert_int_eq(rtmx_formulas(NULL, NULL, options_of("-n 2", NULL), NULL), RTMX_OK);
    text_add_string(&t->tried, " rtmx_formulas ");
}

START_TEST(every_function_with_a_code_refuses_null) {
    trial t = {0};
    const rtmx_game *game = game_of("data/chicken.nfg");
    try_options_and_numbers(&t);
    try_games(&t);
    try_results(&t, game, solved(game, ""));
    try_reports(&t, game, solved(game, ""));
    const char *tried = keep(t.tried.data);
    for (const char *at = file_text("include/rtmx.h"); (at = strstr(at, "\nrtmx_code "));) {
        at += strlen("\nrtmx_code");
        assert_contains(tried, format("%.*s ", (int)strcspn(at, "("), at));
    }
}
END_TEST

START_TEST(the_other_functions_shrug) {
    const rtmx_game *game = game_of("data/chicken.nfg");
    const rtmx_result *result = solved(game, "");
    mpq_t *values = mem_rationals(2);
    rtmx_options_on_progress(NULL, NULL, NULL);
    rtmx_options_on_note(NULL, NULL, NULL);
    rtmx_options_free(NULL);
    rtmx_numbers_free(NULL, 2);
    rtmx_text_free(NULL);
    rtmx_game_free(NULL);
    rtmx_result_free(NULL);
    rtmx_game_payoffs(NULL, game, (uint32_t[]){0, 0});
    rtmx_game_payoffs(values, NULL, (uint32_t[]){0, 0});
    rtmx_game_payoffs(values, game, NULL);
    ck_assert(!rtmx_number_text(NULL, 0) && !rtmx_game_players(NULL) &&
              !rtmx_game_actions(NULL, 0));
    ck_assert(!rtmx_game_player_name(NULL, 0) && !rtmx_game_action_name(NULL, 0, 0));
    ck_assert(!rtmx_result_verified(NULL) && !rtmx_result_target(NULL, 0));
    ck_assert(!rtmx_game_states(NULL) && !rtmx_game_state_name(NULL, 0));
    ck_assert(!rtmx_result_range(*values, NULL, RTMX_G_STAR, RTMX_BEST));
    ck_assert(!rtmx_result_status_quo(NULL, NULL, NULL));
    ck_assert(!rtmx_result_policy(NULL, 0, 0) && !rtmx_result_value(*values, NULL, true, 0, 0));
    ck_assert(!rtmx_game_states(game) && !rtmx_result_value(*values, result, true, 0, 0));
    ck_assert_int_eq(rtmx_result_status(NULL), RTMX_INFEASIBLE);
    ck_assert_int_eq(rtmx_result_dilemma(NULL), RTMX_DILEMMA_UNDEFINED);
    ck_assert_int_eq(rtmx_result_symmetry(NULL), RTMX_SYMMETRY_NONE);
    ck_assert(!rtmx_result_level(*values, NULL, RTMX_G_STAR) &&
              !rtmx_result_level(NULL, result, RTMX_G_STAR));
    ck_assert(!rtmx_result_amount(*values, NULL, RTMX_REWARD, 0) &&
              !rtmx_result_amount(NULL, result, RTMX_REWARD, 0));
    ck_assert(!rtmx_result_share(*values, NULL, 0, 0) && !rtmx_result_share(NULL, result, 0, 0));
    ck_assert_str_eq(spelled(*values), "0");
    mem_free_rationals(values, 2);
}
END_TEST

TESTS(nulls) {
    ADD(every_function_with_a_code_refuses_null);
    ADD(the_other_functions_shrug);
}
