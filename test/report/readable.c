/* Reports for people: how a file was read, long fractions, symmetry, and the order of nodes. */
#include "support.h"

static size_t count_of(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)); text += strlen(part))
        count++;
    return count;
}

#define assert_lacks(text, part)                                                                   \
    ck_assert_msg(!strstr((text), (part)), "'%s' is in: %.900s", (part), (text))

static rtmx_game *read_as(rtmx_game *game, const char *reading) {
    mem_free(game->account.words);
    game->account.words = mem_string(reading);
    return game;
}

static const char *report_of(const char *command, const rtmx_game *game, const char *words) {
    if (strcmp(command, "solve") == 0)
        return written(solved(game, ""), words);
    FILE *out = capture();
    const rtmx_options *options = options_of(words, NULL);
    ck_assert_int_eq(strcmp(command, "apply") == 0
                         ? rtmx_apply(out, NULL, NULL, game, NULL, options, NULL)
                         : rtmx_classify(out, NULL, game, options, NULL),
                     RTMX_OK);
    return captured(out, NULL);
}

/* ---- The reading ---- */

static const char *const REPORTS[] = {"solve", "classify", "apply"};

START_TEST(the_reading_is_text_in_every_format) {
    const rtmx_game *game = read_as(game_of("data/chicken.nfg"), "a \"b\"\n\\end");
    assert_contains(report_of(REPORTS[_i], game, ""), ")\nRead as     a \"b\"\\x0a\\end\n");
    assert_contains(report_of(REPORTS[_i], game, "--format json"),
                    "\"reading\": \"a \\\"b\\\"\\u000a\\\\end\"");
    assert_contains(report_of(REPORTS[_i], game, "--format latex"),
                    "% Read as a \"b\"\\x0a\\end.\n");
    assert_contains(report_of("solve", game, "--format dot"),
                    "{\n  // Read as a \"b\"\\x0a\\end.\n");
}
END_TEST

START_TEST(a_generated_game_has_no_reading) {
    const rtmx_game *game = game_of("--game tycoon -n 3");
    assert_lacks(report_of(REPORTS[_i], game, ""), "Read as");
    assert_contains(report_of(REPORTS[_i], game, "--format json"), "\"reading\": null");
}
END_TEST

START_TEST(verify_and_batches_give_the_reading) {
    const char *reading = game_of("data/chicken.nfg")->account.words;
    const char *key = reading ? format("\"reading\": \"%s\"", reading) : "\"reading\": null";
    shell("rtmx solve data/chicken.nfg -o r.json");
    assert_contains(shell("rtmx verify data/chicken.nfg r.json --format json").out, key);
    ck_assert_uint_eq(count_of(shell("rtmx verify data/chicken.nfg r.json --quiet").out, "Read as"),
                      reading != NULL);
    assert_contains(shell("rtmx solve --batch data/chicken.nfg --format json").out, key);
    assert_contains(shell("rtmx sweep data/chicken.nfg --margin 0 --format json").out, key);
    assert_contains(shell("rtmx solve --batch nowhere --format json").out, "\"reading\": null");
}
END_TEST

START_TEST(a_result_verifies_with_any_reading_or_none) {
    rtmx_game *game = read_as(game_of("data/chicken.nfg"), "x");
    const char *json = report_of("solve", game, "--format json");
    const char *key = strstr(json, "\"reading\": \"x\", ");
    ck_assert_ptr_nonnull(key);
    ck_assert_int_eq(verdict_on(read_as(game, "y"), json), RTMX_OK);
    const char *older = format("%.*s%s", (int)(key - json), json, strstr(key, "\"options\""));
    ck_assert_int_eq(verdict_on(game, older), RTMX_OK);
}
END_TEST

START_TEST(a_pooled_log_fits_one_screen) {
    static const char diagram[] = "n_cooperators,rewards_c,rewards_d\n0,,11\n1,8,12\n2,7.9,14\n"
                                  "3,7,19\n4,7.4,26\n5,9,43\n6,19,94\n7,71.16952380952381,\n";
    const rtmx_game *game = read_as(
        game_from(diagram, ""),
        "a log of 1,800 episodes, pooled over 7 players; actions from action_0 to action_6; "
        "payoffs from reward_0 to reward_6; ignored: episode, seed and two more columns");
    const char *text = report_of("solve", game, "");
    assert_contains(text,
                    "Read as     a log of 1,800 episodes, pooled over 7 players; actions from\n"
                    "            action_0 to");
    assert_contains(text, "level.\n  - a player defects while 3 co-players cooperate\n");
    ck_assert_uint_le(count_of(text, "\n"), 24);
}
END_TEST

/* ---- Long fractions ---- */

static const char *const LONG[] = {"solve $g",
                                   "apply $g",
                                   "apply $g --exchange 0.123456789012345678901",
                                   "classify $g -c 1.23456789012345678901",
                                   "sweep $g",
                                   "solve t.nfg t.nfg",
                                   "solve $g --format json | rtmx verify -"};

START_TEST(a_long_fraction_is_a_decimal_and_says_so_once) {
    const outcome run =
        shell("g='--game functional-published -n 9'; rtmx convert $g -o t.nfg; rtmx %s > text; "
              "grep -E '[0-9][.]{3}[0-9]|[0-9/]{21}' text >&2; cat text",
              LONG[_i]);
    ck_assert_str_eq(run.err, "");
    ck_assert_uint_eq(count_of(run.out, "has exact values"), 1);
}
END_TEST

/* ---- What each says: the command, and a part of its output ---- */

#define TABLE(game) "rtmx convert --game " game " | rtmx "
#define PATH "printf '10 9\\n9 2\\n' | rtmx "
#define STAR "printf 'n10 n9\\nn10 n2\\nn10 n1\\nn10 n3\\n' | rtmx "

static const char *const SAYINGS[][2] = {
    {"rtmx solve --game functional-published -n 5", "g*          7495631/15908184 = 0.471181"},
    {"rtmx plot --game functional-published -n 12", ": g* = 0.178051<"},

    {"rtmx solve data/chicken.nfg", "  each player  gives the other  1/3  0.333333\n"},
    {"rtmx solve data/chicken.nfg", "level.\n  - a player defects while the other cooperates\n"},
    {"rtmx solve data/stag-hunt.nfg", "level.\n  - a player defects while the other defects\n"},
    {"rtmx solve data/cyclical-3pd.nfg", "  each player  gives the previous  1/4  0.250000\n"},
    {"rtmx solve data/arbitrary.nfg", "  - Player 2 switches to D while"},
    {"rtmx solve data/too-many-cooks.nfg --target DCC",
     "level.\n  - a player meant to cooperate defects while every co-player cooperates\n"},
    {"rtmx solve --game cyclical -n 500", "  each player  gives the next  1/4  0.250000\n"},
    {"rtmx solve --game cyclical -n 500",
     "after\n  each player  3  3.000000  3  3.000000\n\nStatus quo"},
    {"rtmx solve --game symmetrical -n 40 --pick entropy", "gives each of 39 others  1/42"},
    {"rtmx solve --game circular -n 9 --base chicken",
     "level.\n  - a player defects while its neighbours cooperate\n"},
    {"rtmx solve --game public-goods -n 20 --target C*9,D*11", "  each of 11 at D  19/10  1.9"},
    {TABLE("public-goods -n 9") "solve - --concept nash",
     "level.\n  - a player defects while every co-player cooperates\n"},
    {TABLE("public-goods -n 9") "solve -", "equal exchange at s* reaches the same level"},
    {TABLE("public-goods -n 9") "solve - --pick entropy", "gives each of 8 others  7/72"},
    {TABLE("cyclical -n 5 --base stag-hunt") "solve -",
     "player 5 plays D, and\n    likewise all round the ring\n"},
    {"printf 'a b\\nb c\\nc d\\nd a\\n' | rtmx solve - --base pd",
     "level.\n  - a player defects while its neighbours cooperate\n"},
    {"rtmx apply --game public-goods -n 4 --exchange 1", "  3             2           5/2\n"},
    {"rtmx classify --game tycoon -n 50", "Dominant    D for everyone\n"},

    {PATH "solve - --base pd --format csv", "3/5,2/5,0\n1/5,3/5,1/5\n0,2/5,3/5\n"},
    {PATH "solve - --base pd --format json", "\"players\": [\"10\", \"9\", \"2\"]"},
    {PATH "solve - --base pd --target DCC", "Target      D for player 10, else C"},
    {PATH "apply - --base pd", "The players are in the order 10, 9, 2.\n"},
    {PATH "solve - --base pd --format dot | grep -o '^  p. .label=\"[0-9]*' | tr '\\n' ' '",
     "p3 [label=\"2   p2 [label=\"9   p1 [label=\"10 "},
    {"printf '3 1 1\\n3 2 2\\n' | rtmx solve - --base pd | tr -s ' '",
     " 1 2 3\n 1 3/5 0.600000 0 0.000000 2/5 0.400000\n 2 0 0.000000 3/5 0.600000 2/5"},
    {STAR "solve - --base pd", "to be persuaded: n1, n2, n3 and n9\n"},
    {STAR "solve - --base pd | grep -A 7 ^Rewards | cut -c 3-9 | tr -d '\\n' | tr -s ' '",
     "n1 3n2 3n3 3n9 3n10 12"},
    {STAR
     "plot - --base pd --kind matrix | sed -n 's/.*\"end\">\\(n[0-9]*\\)<.*/\\1/p' | tr '\\n' ' '",
     "n1 n2 n3 n9 n10 "},
    {STAR "plot - --base pd --kind matrix | grep 'y=\"4\" width=\"1\"' | cut -d '\"' -f 2 | tr "
          "'\\n' ' '",
     "0 1 2 3 4 "},
    {STAR "classify - --base chicken", "n10 earns 0 at DDDDD, and 4 once it\n"}};

START_TEST(says_it) {
    assert_contains(shell("set -f; %s", SAYINGS[_i][0]).out, SAYINGS[_i][1]);
}
END_TEST

START_TEST(a_nearly_symmetric_table_is_not_called_symmetric) {
    const char *text = shell("rtmx convert --game public-goods -n 4 --format csv | "
                             "sed '$s/1$/1.001/' | rtmx solve -")
                           .out;
    assert_contains(text, "switches to D");
    assert_lacks(text, "symmetric");
}
END_TEST

START_TEST(a_network_takes_two_screens) {
    const outcome run =
        shell("seq 300 | awk '{ print $1, $1 * 7 %% 293 + 400; print $1, $1 %% 9 + 800, $1 }' | "
              "awk '{ print $1, $2, $3 ? $3 : 1 }' | rtmx %s - --base chicken",
              REPORTS[_i]);
    ck_assert_int_eq(run.status, 0);
    ck_assert_uint_le(count_of(run.out, "\n"), 48);
    ck_assert_uint_eq(count_of(run.out, "--format json lists them all"), _i == 1 ? 0 : 2);
}
END_TEST

/* ---- kappa: the base game on a star of five, and then g* and its formula ---- */

static const char *const KAPPAS[][3] = {
    {"pd -c 3 -d 1", "3/7", "c/(c + 4 d) if c, d > 0"},
    {"chicken -c 3 -d 1", "1/3", "(c - d)/(c - d + 4 d) if c > d > 0"},
    {"stag-hunt -c 3 -d 1", "1/3", "(c - d)/(c - d + 4 d) if c > d > 0"},
    {"chicken -c 5 -d -2", "3/11", "(c + d)/(c + d - 4 d) if c > -d > 0"},
    {"stag-hunt -c 5 -d -2", "3/11", "(c + d)/(c + d - 4 d) if c > -d > 0"},
    {"3,0,5,1", "3/11", "b/(b + 4 a) if a = max(T - R, P - S)"},
    {"pd -c 3 -d -1", "1", NULL}};

START_TEST(the_kappa_formula_gives_the_level) {
    const rtmx_result *result =
        solved(game_of(format("--game tycoon -n 5 --base %s", KAPPAS[_i][0])), "");
    ck_assert_str_eq(level_of(result, RTMX_G_STAR), KAPPAS[_i][1]);
    if (KAPPAS[_i][2])
        assert_contains(written(result, ""), format("4, so on this graph g* = %s", KAPPAS[_i][2]));
    else
        assert_lacks(written(result, ""), "kappa");
}
END_TEST

TESTS(readable) {
    ADD_EACH(the_reading_is_text_in_every_format, REPORTS);
    ADD_EACH(a_generated_game_has_no_reading, REPORTS);
    ADD(verify_and_batches_give_the_reading);
    ADD(a_result_verifies_with_any_reading_or_none);
    ADD(a_pooled_log_fits_one_screen);
    ADD_EACH(a_long_fraction_is_a_decimal_and_says_so_once, LONG);
    ADD_EACH(says_it, SAYINGS);
    ADD(a_nearly_symmetric_table_is_not_called_symmetric);
    ADD_EACH(a_network_takes_two_screens, REPORTS);
    ADD_EACH(the_kappa_formula_gives_the_level, KAPPAS);
}
