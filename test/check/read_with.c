/* A result records how its file was read, and verify reads the file in that way. */
#include "support.h"

/* Its third column is only assumed to hold the weights. */
static const char HOURS[] = "from,to,hours\na,b,2\nb,c,3\nc,a,7\n";
static const char TABLE[] = "a1,a2,r1,r2\nC,C,7.1,6\nC,D,1,8\nD,C,10,0\nD,D,3,2\n";

static const char *result_for(const char *text, const char *words) {
    put_file("game", text, strlen(text));
    return written(solved(game_from(text, words), ""), "--format json");
}

/* Verifies the result, with these words as the list "read_with". */
static outcome verified_with(const char *result, const char *list, const char *words) {
    const char *start = strstr(result, "\"read_with\": [");
    ck_assert_ptr_nonnull(start);
    const char *edited = format("%.*s\"read_with\": %s%s", (int)(start - result), result, list,
                                strchr(start, ']') + 1);
    put_file("result.json", edited, strlen(edited));
    return shell("rtmx verify game result.json --format json %s", words);
}

START_TEST(it_has_what_was_given_and_what_was_decided) {
    assert_contains(result_for(HOURS, "--base chicken"),
                    "\"read_with\": [\"--base\", \"chicken\", \"--input\", \"edges\", ");
    assert_contains(result_for(HOURS, ""), "\"--edges\", \"from,to,hours\"");
    assert_contains(written(solved(game_of("--game tycoon -n 3"), ""), "--format json"),
                    "\"read_with\": null");
}
END_TEST

START_TEST(verify_needs_no_guess) {
    put_file("game", HOURS, strlen(HOURS));
    const outcome run = shell("rtmx solve game -o result.json && "
                              "rtmx verify game result.json --guess no --format json");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "\"verified\": true");
}
END_TEST

START_TEST(verify_follows_it_where_detection_would_not) {
    const char *result = result_for(HOURS, "");
    const char *weighted = "[\"--input\", \"edges\", \"--edges\", \"from,to,hours\"]";
    const char *unweighted = "[\"--input\", \"edges\", \"--edges\", \"from,to\"]";
    ck_assert_int_eq(verified_with(result, weighted, "").status, 0);
    assert_contains(verified_with(result, unweighted, "").out, "\"verified\": false");
    ck_assert_int_eq(verified_with(result, unweighted, "--edges from,to,hours").status, 0);
}
END_TEST

/* The text, an option that changes its game, and a list that has that option. */
static const char *const SMUGGLED[][3] = {
    {TABLE, "--costs", "[\"--input\", \"profiles\", \"--costs\"]"},
    {TABLE, "--symmetric", "[\"--input\", \"profiles\", \"--symmetric\"]"},
    {TABLE, "--snap 0.2", "[\"--input\", \"profiles\", \"--snap\", \"0.2\"]"},
    {HOURS, "--base chicken", "[\"--input\", \"edges\", \"--base\", \"chicken\"]"}};

/* A verdict shows only the recorded "options", so nothing else may change the game. */
START_TEST(verify_ignores_options_in_it_that_change_the_game) {
    const char *const *row = SMUGGLED[_i];
    ck_assert_int_eq(verified_with(result_for(row[0], ""), row[2], "").status, 0);
    const char *other = result_for(row[0], row[1]);
    ck_assert_int_eq(verified_with(other, row[2], "").status, 0);
    const int length = (int)strcspn(row[1], " ");
    const char *key = strstr(other, format("\"%.*s\": ", length - 2, row[1] + 2));
    ck_assert_ptr_nonnull(key);
    const char *hidden = format("%.*s\"not %s", (int)(key - other), other, key + 1);
    assert_contains(verified_with(hidden, row[2], "").out, "\"verified\": false");
}
END_TEST

static const char *const USELESS[] = {"null",
                                      "[]",
                                      "7",
                                      "[1, [2], {}]",
                                      "[\"--input\"]",
                                      "[\"--input\", \"nfg\"]",
                                      "[\"--input\", \"no-such-layout\"]",
                                      "[\"--input\", \"profiles\", \"--separator\", \"colon\"]",
                                      "[\"--input\", \"profiles\", \"--actions\", \"x,y\"]",
                                      "[\"--input\", \"profiles\", \"--from-the-future\", \"1\"]"};

START_TEST(verify_detects_the_layout_if_it_is_of_no_use) {
    const outcome run = verified_with(result_for(TABLE, ""), USELESS[_i], "");
    ck_assert_msg(run.status == 0, "%s", run.err);
}
END_TEST

START_TEST(a_derivation_has_it_too) {
    const char *text = "[[[3, 3], [0, \"x\"]], [[5, 0], [1, 1]]]";
    put_file("game", text, strlen(text));
    const outcome run = shell("rtmx derive game --vary x=4..5 --target 1,1 -o result.json && "
                              "rtmx verify game result.json --guess no && cat result.json");
    ck_assert_msg(run.status == 0, "%s", run.err);
    assert_contains(run.out, "\"--player-axis\", \"last\"");
}
END_TEST

TESTS(read_with) {
    ADD(it_has_what_was_given_and_what_was_decided);
    ADD(verify_needs_no_guess);
    ADD(verify_follows_it_where_detection_would_not);
    ADD_EACH(verify_ignores_options_in_it_that_change_the_game, SMUGGLED);
    ADD_EACH(verify_detects_the_layout_if_it_is_of_no_use, USELESS);
    ADD(a_derivation_has_it_too);
}
