/* What the commands say of uncertain payoffs. */
#include "support.h"

#define BOXED "data/arbitrary.nfg --tolerance 1/10"

static const char *flowed(const char *text) {
    text_buffer joined = {0};
    for (const char *at = text; *at; at++)
        if (!text_is_space(*at) || !text_is_space(at[1]))
            text_printf(&joined, "%c", text_is_space(*at) ? ' ' : *at);
    return keep(text_take(&joined));
}

START_TEST(the_ends_are_exact) {
    const rtmx_result *result = solved(game_of(BOXED), "");
    ck_assert_str_eq(level_of(result, RTMX_G_STAR), "56/115");
    ck_assert_str_eq(level_of(rtmx_result_end(result, RTMX_WORST), RTMX_S_STAR), "19/55");
    ck_assert_str_eq(level_of(rtmx_result_end(result, RTMX_WORST), RTMX_G_STAR), "1190/2549");
    ck_assert_str_eq(level_of(rtmx_result_end(result, RTMX_BEST), RTMX_S_STAR), "21/55");
    ck_assert_str_eq(level_of(rtmx_result_end(result, RTMX_BEST), RTMX_G_STAR), "16359/32155");
    ck_assert(rtmx_result_verified(rtmx_result_end(result, RTMX_BEST)));
    ck_assert_ptr_null(rtmx_result_end(solved(game_of("data/arbitrary.nfg"), ""), RTMX_BEST));
    const rtmx_result *end = rtmx_result_end(result, RTMX_WORST);
    ck_assert_int_eq(rtmx_verify(end, NULL, NULL), RTMX_BAD_INPUT);
    ck_assert_int_eq(rtmx_result_write(stdout, end, NULL, NULL), RTMX_BAD_INPUT);
}
END_TEST

static const struct {
    const char *options, *first, *later;
    int status;
} OUTCOMES[] = {
    {"--tolerance 1/10", "Answer A contract exists, if the payoffs",
     "g*, is about 0.49, and between 0.46 and 0.51. Under equal exchange, s* is about 0.364, and "
     "between 0.345 and 0.382.",
     0},
    {"--tolerance 2", "Answer The data cannot tell", "g*, is about 0.49, and at most", 0},
    {"--tolerance 2 --robust", "Answer The data cannot tell", "for the worst case", 1},
    {"--tolerance 1/10 --margin 4", "Answer No contract exists, if", "taken as given", 1},
    {"--tolerance 1e-6", "Answer A contract", "between 0.4869563 and 0.4869568", 0},
    {"--tolerance 1/10 --robust", "Answer A contract", "1190/2549", 0}};

START_TEST(the_first_lines_give_the_outcome) {
    const outcome run = shell("rtmx solve data/arbitrary.nfg %s", OUTCOMES[_i].options);
    ck_assert_int_eq(run.status, OUTCOMES[_i].status);
    const char *text = flowed(run.out);
    ck_assert_msg(strstr(text, OUTCOMES[_i].first) == text, "%s", text);
    assert_contains(text, OUTCOMES[_i].later);
    assert_contains(text, "The range rests on these profiles.");
}
END_TEST

/* Only the payoffs at DD are uncertain, and the temptation is greatest against a defector. */
START_TEST(the_report_says_where_more_episodes_would_help) {
    const char *log = "a1,a2,reward_1,reward_2\nC,C,3,3\nC,C,3,3\nC,D,0,4\nC,D,0,4\nD,C,4,0\n"
                      "D,C,4,0\nD,D,2,2\nD,D,2.01,2.01\nD,D,1.99,1.99\n";
    const char *text = flowed(written(solved(game_from(log, ""), ""), ""));
    assert_contains(text, "About 9 more episodes of these profiles would halve the range.");
    assert_contains(text, "- DD: 9 more than its 3");
    assert_contains(text, "is statistics, not proof: 95% confidence, if");
    ck_assert_ptr_null(strstr(text, "box"));
    ck_assert_ptr_null(strstr(text, "Caution"));
}
END_TEST

static const char *const FORGERIES[][2] = {
    {"s|1190/2549\", \"g_star_decimal\": [0-9.]*|1/2\"|", "at the worst end of the range, g* is"},
    {"s|21/55\", \"s_star_decimal\": [0-9.]*|2/5\"|", "at the best end of the range, s* is"},
    {"s|\"worst\"|\"x\"|; s|\"best\"|\"worst\"|; s|\"x\"|\"best\"|", "at the worst end"},
    {"s|\"tolerance\": \"1/10\"|\"tolerance\": \"1/5\"|", "at the worst end"},
    {"s|, \"tolerance\": \"1/10\"||", "this game's payoffs are exact"},
    {"s|\"confidence\": null|\"confidence\": \"99/100\"|", "not read with this confidence"},
    {"s|\"pick\": \"vertex\"|&, \"robust\": true|", "tempted"}};

START_TEST(a_false_range_is_rejected) {
    const outcome run =
        shell("rtmx solve " BOXED " --format json | sed '%s' | rtmx verify data/arbitrary.nfg -",
              FORGERIES[_i][0]);
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.err, FORGERIES[_i][1]);
}
END_TEST

#define WITHOUT_ENDS "s|, \"confidence\": \"19/20\", \"worst\".*|}|"

static const char *const FORGED_LOGS[][3] = {
    {"", WITHOUT_ENDS, "but the result has no range"},
    {"", "s|, \"range\".*|}|", "\"range\" is missing"},
    {"", "s|\"confidence\": \"19/20\", ||", "not read with this confidence"},
    {"--confidence none", "s|}$|, \"confidence\": \"19/20\"}|", "no range for it to be of"},
    {"", "s|\"range\": {\"s_star\": \\[\"|&1|", "the low end of the range of s* is wrong"},
    {"", "s|\\(\"g_star\": \\[\"[^\"]*\", \\)\"[^\"]*\"|\\1null|",
     "the high end of the range of g*"},
    {"", "s|\"low\"|\"x\"|; s|\"high\"|\"low\"|; s|\"x\"|\"high\"|", "at the low end"},
    {"--symmetric", "s|\"g_star\": \\[\"|&1|", "the low end of the range of g* is wrong"}};

START_TEST(a_log_cannot_lose_or_gain_a_range) {
    const outcome run = shell("rtmx solve data/episodes.csv %s --format json | sed '%s' | "
                              "rtmx verify data/episodes.csv -",
                              FORGED_LOGS[_i][0], FORGED_LOGS[_i][1]);
    assert_contains(run.err, FORGED_LOGS[_i][2]);
    ck_assert_int_eq(run.status, 1);
}
END_TEST

START_TEST(a_result_from_before_ranges_has_that_unchecked) {
    const char *saved = file_text("test/format/released/1.0.0-log-result.json");
    put_file("old.json", saved, strlen(saved));
    const outcome run = shell("rtmx verify data/episodes.csv old.json");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "Unchecked   the range");
    assert_contains(shell("rtmx verify data/episodes.csv old.json --format json").out,
                    "\"unchecked\": [\"range\"]");
}
END_TEST

static const char *report_on(const char *more_rows, const char *question) {
    const char *log = "a1,a2,reward_1,reward_2\n";
    for (int k = 0; k < 10; k++)
        log = format("%sC,C,3.%d,3\nC,D,0.%d,4\nD,C,4,0.%d\nD,D,2.%d,2\n", log, k, k, k, k);
    return flowed(written(solved(game_from(format("%s%s", log, more_rows), ""), question), ""));
}

START_TEST(the_report_says_when_its_assumptions_look_false) {
    ck_assert_ptr_null(strstr(report_on("", ""), "Caution"));
    assert_contains(report_on("D,D,9,2\n", ""),
                    "rests on DD, whose 11 episodes are heavily skewed");
    const char *close = "D,D,4,4\nD,D,4,4\nD,D,4,4\nD,D,4,4\nD,D,4,4\nD,D,4,4\nD,D,4,4\n";
    assert_contains(report_on(close, ""), "the total reward at DD is within two standard errors");
    ck_assert_ptr_null(strstr(report_on(close, "--target CC"), "Caution"));
}
END_TEST

START_TEST(verify_makes_the_box_again) {
    const char *solve = "rtmx solve data/episodes.csv --confidence 0.9 --format json";
    const outcome run = shell("%s | rtmx verify data/episodes.csv -", solve);
    ck_assert_int_eq(run.status, 0);
    assert_contains(flowed(run.out), "90% confidence");
    assert_contains(shell("%s | rtmx verify data/episodes.csv - --robust", solve).err,
                    "--robust differs");
    ck_assert_int_eq(shell("%s | rtmx verify data/episodes.csv - --confidence 0.95", solve).status,
                     1);
}
END_TEST

START_TEST(apply_says_safe_refuted_or_undecided) {
    static const char *const cases[][2] = {{"--exchange 19/55", "safe"},
                                           {"--exchange 4/11", "undecided"},
                                           {"--exchange 0.38", "undecided"},
                                           {"--exchange 1/2", "refuted"},
                                           {"", "undecided"},
                                           {"--robust", "safe"}};
    for (size_t k = 0; k < LENGTH(cases); k++) {
        const char *words = format("--tolerance 1/10 %s", cases[k][0]);
        assert_contains(shell("rtmx apply data/arbitrary.nfg %s", words).out,
                        format("Noise       %s: ", cases[k][1]));
        assert_contains(shell("rtmx apply data/arbitrary.nfg %s --format json", words).out,
                        format("\"safety\": \"%s\"", cases[k][1]));
    }
    ck_assert_int_eq(shell("rtmx apply " BOXED " --exchange 4/11").status, 0);
    ck_assert_int_eq(shell("rtmx apply " BOXED " --exchange 4/11 --robust").status, 1);
}
END_TEST

START_TEST(the_robust_contract_comes_in_every_format) {
    static const char *const formats[] = {"text", "json", "csv", "latex", "dot"};
    for (size_t k = 0; k < LENGTH(formats); k++) {
        const outcome run =
            shell("rtmx solve " BOXED " --robust --format %s --digits 4", formats[k]);
        ck_assert_int_eq(run.status, 0);
        assert_contains(run.out, "0.4668");
    }
    assert_contains(shell("rtmx plot data/episodes.csv").out, "g* is about 0.59, and between 0.53");
    assert_contains(shell("rtmx plot " BOXED " --robust").out, "in the worst case");
    assert_contains(shell("rtmx solve " BOXED " --format csv").err, "g* is between 0.46 and 0.51");
    assert_contains(shell("rtmx solve data/arbitrary.nfg --robust").err, "add --tolerance");
}
END_TEST

START_TEST(sweeps_and_batches_have_the_ends) {
    const char *sweep = "rtmx sweep data/arbitrary.nfg --tolerance 0..1:1/10";
    const char *csv = shell("%s --format csv", sweep).out;
    assert_contains(csv, ",error,worst_s_star,worst_s_star_decimal,worst_g_star,");
    assert_contains(csv, "1190/2549");
    assert_contains(shell("%s", sweep).out, "between 0.46 and 0.51");
    assert_contains(shell("%s --format json", sweep).out,
                    "\"worst\": {\"status\": \"optimal\", \"s_star\": \"19/55\"");
    assert_contains(shell("%s --format svg", sweep).out, "<polygon");
    const char *batch = "rtmx solve data/chicken.nfg data/episodes.csv";
    assert_contains(shell("%s", batch).out, "range of g*");
    assert_contains(shell("%s", batch).out, "between 0.53 and 0.66");
    assert_contains(shell("%s --format csv", batch).out, "best_g_star_decimal,range_s_star_low,");
    assert_contains(shell("rtmx sweep data/episodes.csv --margin 0,1 --format json").out,
                    "\"range\": {\"s_star\": [\"273041/500000\"");
    ck_assert_ptr_null(
        strstr(shell("%s --format csv --confidence none", batch).out, "best_g_star"));
}
END_TEST

TESTS(range_reports) {
    ADD(the_ends_are_exact);
    ADD_EACH(the_first_lines_give_the_outcome, OUTCOMES);
    ADD(the_report_says_where_more_episodes_would_help);
    ADD_EACH(a_false_range_is_rejected, FORGERIES);
    ADD_EACH(a_log_cannot_lose_or_gain_a_range, FORGED_LOGS);
    ADD(a_result_from_before_ranges_has_that_unchecked);
    ADD(the_report_says_when_its_assumptions_look_false);
    ADD(verify_makes_the_box_again);
    ADD(apply_says_safe_refuted_or_undecided);
    ADD(the_robust_contract_comes_in_every_format);
    ADD(sweeps_and_batches_have_the_ends);
}
