/* What version 1.3.0 wrote must still open whole. Those files are never to be written again. */
#include "format/invariants.h"

#define FOLDER "test/format/released/"

/* What was saved, and the file of its game if it was not generated. The layouts of hours.csv and
 * lab.csv have to be detected, since that version did not record how it read a file. */
static const char *const SAVED[][2] = {{"bounded-result", "data/village-floats.edges"},
                                       {"formula-result", NULL},
                                       {"hours-result", FOLDER "hours.csv"},
                                       {"lab-result", FOLDER "lab.csv"},
                                       {"parameter-result", "data/scaled-pd.json"},
                                       {"policy-result", NULL},
                                       {"range-result", "data/episodes.csv"},
                                       {"robust-result", "data/arbitrary.nfg"},
                                       {"states-result", "data/two-states.csv"},
                                       {"file-derivation", "data/scaled-pd.json"},
                                       {"generated-derivation", NULL},
                                       {"states-derivation", NULL}};

static const char *path_of(int saved) {
    return format(FOLDER "1.3.0-%s.json", SAVED[saved][0]);
}

START_TEST(a_result_still_verifies) {
    FILE *out = capture();
    rtmx_error error;
    const rtmx_options *options = options_of("--format json", NULL);
    ck_assert_msg(rtmx_verify_files(out, SAVED[_i][1], path_of(_i), options, &error) == RTMX_OK,
                  "%s", error.message);
    assert_contains(captured(out, NULL), "\"verified\": true");
}
END_TEST

/* Claims that version 1.0.0 did not make. Each is found in the file, and a 7 is put after it. */
static const char *const CLAIMS[][2] = {
    {"range-result", "\"g_star\": \"166"},        {"robust-result", "\"g_star\": \"284"},
    {"states-result", "\"values\": [[\"1"},       {"policy-result", "\"values_before\": [[\""},
    {"file-derivation", "\"formula\": \""},       {"generated-derivation", "\"denominator\": [\""},
    {"states-derivation", "\"denominator\": [\""}};

START_TEST(its_added_keys_are_still_checked) {
    int saved = 0;
    while (strcmp(SAVED[saved][0], CLAIMS[_i][0]) != 0)
        saved++;
    const char *text = file_text(path_of(saved));
    assert_contains(text, CLAIMS[_i][1]);
    const char *rest = strstr(text, CLAIMS[_i][1]) + strlen(CLAIMS[_i][1]);
    const char *forged = format("%.*s7%s", (int)(rest - text), text, rest);
    const char *path = put_file("forged.json", forged, strlen(forged));
    ck_assert_int_eq(rtmx_verify_files(NULL, SAVED[saved][1], path, NULL, NULL), RTMX_REJECTED);
}
END_TEST

static const char *const FORMATS[] = {"csv", "json"};

START_TEST(a_markov_game_opens_whole) {
    const rtmx_game *game = game_of(format(FOLDER "1.3.0-states.%s --guess no", FORMATS[_i]));
    ck_assert_str_eq(fingerprint_of(game), fingerprint_of(game_of("data/two-states.csv")));
    ck_assert_int_eq(verdict_on(game, file_text(FOLDER "1.3.0-states-result.json")), RTMX_OK);
}
END_TEST

START_TEST(a_game_keeps_its_half_widths) {
    const rtmx_game *game = game_of(format(FOLDER "1.3.0-widths.%s --guess no", FORMATS[_i]));
    const char *grid = ",C,D\nC,\"3 +- 1/2, 3\",\"0, 4 +- 1\"\nD,\"4, 0\",\"1, 1\"\n";
    ck_assert_ptr_nonnull(game->noise);
    ck_assert_str_eq(fingerprint_of(game), fingerprint_of(game_from(grid, "")));
}
END_TEST

TESTS(released) {
    ADD_EACH(a_result_still_verifies, SAVED);
    ADD_EACH(its_added_keys_are_still_checked, CLAIMS);
    ADD_EACH(a_markov_game_opens_whole, FORMATS);
    ADD_EACH(a_game_keeps_its_half_widths, FORMATS);
}
