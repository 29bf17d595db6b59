/* Half-widths from logs, summaries, cells and options. */
#include "model/noise.h"
#include "support.h"

#define PM "\xC2\xB1"

static const char *widths_of(const rtmx_game *game) {
    return game->noise && game->noise->radius ? payoffs_of(game->noise->radius) : "none";
}

/* ---- Logs ---- */

/* Each cell is its mean and that less and plus a step, so its standard deviation is the step. */
static const char LOG[] = "a1,a2,r1,r2\n"
                          "D,D,0,1\nD,D,1,1\nD,D,2,1\nC,C,2,5\nC,C,3,3\nC,C,4,1\n"
                          "C,D,-1,3\nC,D,0,4\nC,D,1,5\nD,C,2,-1\nD,C,4,0\nD,C,6,1\n";
static const char MEANS[] = "3 3; 0 4; 4 0; 1 1";

/* With 8 cells the tail is 1/320, and t = (318/320) / sqrt(2 * 319/320^2). Over the root of 3 that
 * is 7.2686901..., and twice that is 14.537380... */
#define ONE "72687/10000"
#define TWO "72687/5000"
static const char LOG_WIDTHS[] = ONE " " TWO "; " ONE " " ONE "; " TWO " " ONE "; " ONE " 0";

START_TEST(a_log_has_the_box_of_its_spread) {
    const rtmx_game *game = game_from(LOG, "");
    ck_assert_str_eq(payoffs_of(game), MEANS);
    ck_assert_str_eq(widths_of(game), LOG_WIDTHS);
    ck_assert_str_eq(payoffs_of(game->noise->samples), "3 3; 3 3; 3 3; 3 3");
    ck_assert_str_eq(spelled(game->noise->confidence.value), "19/20");
    ck_assert_uint_eq(game->noise->cells, 8);
    ck_assert_ptr_null(game_from(LOG, "--confidence none")->noise);
    ck_assert_str_eq(widths_of(game_from(LOG, "--snap 0.1 --tolerance 1")), LOG_WIDTHS);
}
END_TEST

/* At C,C the two players' rewards cancel, so the episodes' means all agree. */
START_TEST(a_pooled_episode_is_one_sample) {
    const rtmx_game *game =
        game_from("a1,a2,r1,r2\nC,C,2,4\nC,C,5,1\nC,D,0,4\nD,C,4,0\nD,D,0,0\nD,D,1,3\n",
                  "--symmetric --confidence 1/5");
    ck_assert_str_eq(payoffs_of(game), MEANS);
    ck_assert_str_eq(widths_of(game), "0 0; 0 0; 0 0; 307769/100000 307769/100000");
    ck_assert_str_eq(payoffs_of(game->noise->samples), "2 2; 2 2; 2 2; 2 2");
}
END_TEST

START_TEST(three_pooled_actions_keep_their_places) {
    const char *rest = "x,D,4,0\nD,D,1,1\nD,C,4,0\nC,C,3,3\nx,x,2,2\n";
    const rtmx_game *game =
        game_from(format("%s%sx,C,0,5\nC,x,5,2\n", rest, rest), "--symmetric --confidence 0.1");
    ck_assert_str_eq(payoffs_of(game), "3 3; 5 1; 0 4; 1 5; 2 2; 4 0; 4 0; 0 4; 1 1");
    ck_assert_str_eq(widths_of(game),
                     "0 0; 0 39461/6250; 0 0; 39461/6250 0; 0 0; 0 0; 0 0; 0 0; 0 0");
}
END_TEST

START_TEST(only_repeats_that_differ_give_a_range) {
    const char *table = "C,C,3,3.5\nC,D,0,4\nD,C,4.5,0\nD,D,1,1\n";
    ck_assert_ptr_null(game_from(table, "--symmetric")->noise);
    ck_assert_ptr_null(game_from(format("%sD,D,1,1\n", table), "--confidence 0.9")->noise);
    const rtmx_game *game = game_from(format("%sD,D,2,1\n", table), "");
    ck_assert(!game_has_box(game));
    assert_contains(game->noise->obstacle, "player 1's payoff at C,C has only one sample");
    assert_contains(notes(), "6 of the 8 cells");
    game = game_from(format("%sD,D,2,1\n", table), "--symmetric");
    assert_contains(game->noise->obstacle, "the payoff for C when 2 play C has only one");
}
END_TEST

/* ---- Summaries ---- */

#define BODY "C,C,3,1,3,3,2,3\nC,D,0,1,3,4,1,3\nD,C,4,2,3,0,1,3\nD,D,1,1,3,1,0,3\n"

static const char *const SUMMARIES[] = {
    ",,r1,r1,r1,r2,r2,r2\n,,mean,std,count,mean,std,count\na1,a2,,,,,,\n" BODY,
    "a1,a2,r1,r1,r1,r2,r2,r2\n,,mean,std,size,mean,std,size\n" BODY,
    ",,Ann,,,Bob,,\nAnn,Bob,Mean,SD,N,Mean,SD,N\n" BODY,
    "a1,a2,reward_1_mean,reward_1_sd,reward_1_n,reward_2_mean,reward_2_sd,reward_2_n\n" BODY,
    "a1,a2,Average of r1,StdDev of r1,Count of r1,Average of r2,StdDev of r2,Count of r2\n" BODY,
    "a1,a2,r1,sd,n,r2,sd,n\n" BODY,
    "\"\",\"a1\",\"a2\",\"mean_1\",\"mean_2\",\"sd_2\",\"sd_1\",\"n\"\n"
    "\"1\",D,D,1,1,0,1,3\n\"2\",C,C,3,3,2,1,3\n\"3\",C,D,0,4,1,1,3\n\"4\",D,C,4,0,1,2,3\n",
    "a1;a2;r1;r2;var1;var2;episodes\nC;C;3;3;1,0;4,0;3\nC;D;0;4;1;1;3\nD;C;4;0;4;1;3\nD;D;1;1;1;0;"
    "3\n",
    "        r1             r2\n      mean std count mean std count\na1 a2\n"
    "C  C   3 1 3 3 2 3\n   D   0 1 3 4 1 3\nD  C   4 2 3 0 1 3\n   D   1 1 3 1 0 3\n"};

START_TEST(a_summary_has_the_box_of_its_log) {
    const rtmx_game *game = game_from(SUMMARIES[_i], "");
    ck_assert_str_eq(payoffs_of(game), MEANS);
    ck_assert_str_eq(widths_of(game), LOG_WIDTHS);
    assert_contains(game->account.words, "samples: ");
    ck_assert_ptr_null(game_from(SUMMARIES[_i], "--confidence none")->noise);
}
END_TEST

static const char *const DIAGRAMS[] = {
    "cooperators,c,c_sd,d,d_sd,episodes\n0,,,1,2,4\n1,0,2,4,4,4\n2,3,6,,,4\n",
    "others,c_mean,c_se,c_n,d_mean,d_se,d_n\n1,3,3,4,4,2,4\n0,0,1,4,1,1,4\n",
    ",mean,mean,std,std,count,count\nrole,C,D,C,D,C,D\nothers,,,,,,\n0,0,1,2,2,4,4\n1,3,4,6,4,4,"
    "4\n"};

START_TEST(a_diagram_may_be_a_summary) {
    const rtmx_game *game = game_from(DIAGRAMS[_i], "");
    const rtmx_game *rows = game_from(
        "strategy,opponent,mean,sd,n\nC,C,3,6,4\nC,D,0,2,4\nD,C,4,4,4\nD,D,1,2,4\n", "--symmetric");
    ck_assert_str_eq(payoffs_of(game), MEANS);
    ck_assert(game_has_box(game));
    ck_assert_str_eq(widths_of(game), widths_of(rows));
}
END_TEST

#define NO_COUNT "a1,a2,r1,r2,sd1,sd2\nC,C,3,3,1,1\nC,D,0,4,1,1\nD,C,4,0,1,1\nD,D,1,1,1,1\n"
#define COUNTED "a1,a2,r1,r2,sd1,sd2,n\nC,C,3,3,1,1,5\nC,D,0,4,1,1,5\nD,C,4,0,1,1,5\n"

START_TEST(a_summary_that_lacks_something_has_no_box) {
    ck_assert_ptr_null(game_from(NO_COUNT, "")->noise);
    assert_contains(notes(), "add a column headed count");
    assert_contains(game_from(COUNTED "D,D,1,1,,,1\n", "")->noise->obstacle, "'r1' on line 5");
    ck_assert_ptr_null(game_from("others,n,c,c_sd,d,d_sd\n0,2,0,1,1,1\n1,2,3,1,4,1\n", "")->noise);
}
END_TEST

/* ---- Cells ---- */

static const char *const SPELLINGS[] = {
    "a1,a2,r1,r2\nD,D,1,1\nC,C,3 " PM " 0.5,3+-0.25\nC,D,0 +/- 2,4\nD,C,4" PM "1,0\n",
    "C C 3 +- 0.5 3 +- 1/4\nC D 0 +- 2 4\nD C 4 +- 1 0\nD D 1 1\n",
    "C;C;3 \xB1 0,5;3,0 \xB1 0,25\nC;D;0 \xB1 2;4\nD;C;4 \xB1 1;0\nD;D;1;1\n",
    "| | C | D |\n|-|-|-|\n| C | 3 +- 0.5, 3 +- 0.25 | $0 \\pm 2, 4$ |\n| D | (4 $\\pm$ 1, 0) | 1, "
    "1 |\n",
    "3 +- .5\t0 +- 2\n4 +- 1\t1\n\n3 +- .25\t4\n0\t1\n",
    "[[[\"3 \\u00b1 0.5\", \"3 +- 1/4\"], [\"0" PM "2\", 4]], [[\"4 +/- 1\", \"0\"], [1, 1]]]"};

START_TEST(a_cell_may_have_a_half_width) {
    const char *widths = "1/2 1/4; 2 0; 1 0; 0 0";
    const rtmx_game *game = game_from(SPELLINGS[_i], "");
    ck_assert_str_eq(payoffs_of(game), MEANS);
    ck_assert_str_eq(widths_of(game), widths);
    ck_assert(!game->noise->confidence.exists);
    ck_assert_str_eq(widths_of(game_from(SPELLINGS[_i], "--symmetric")),
                     "3/8 3/8; 1 1/2; 1/2 1; 0 0");
    ck_assert_str_eq(widths_of(game_from(converted(game, "--format csv", NULL), "")), widths);
    ck_assert_str_eq(widths_of(game_from(converted(game, "--format json", NULL), "")), widths);
}
END_TEST

START_TEST(symmetric_games_have_half_widths) {
    const char *widths = "1 1; 2 3; 3 2; 0 0";
    ck_assert_str_eq(widths_of(game_from(",D,C\nD,1,4+-3\nC,0+-2,3+-1\n", "--symmetric")), widths);
    ck_assert_str_eq(widths_of(game_from("cooperators,c,d\n0,,1\n1,0+-2,4+-3\n2,3+-1,\n", "")),
                     widths);
}
END_TEST

START_TEST(convert_says_what_it_leaves_out) {
    ck_assert(!strstr(converted(game_from(LOG, ""), "--format csv", NULL), PM));
    assert_contains(notes(), "solve the original file");
    converted(game_from(SPELLINGS[0], "--tolerance 1"), "--format nfg", NULL);
    const char *said = notes();
    assert_contains(said, "--format csv or json keeps them");
    assert_contains(said, "the tolerance is left out");
}
END_TEST

/* ---- Options and faults ---- */

#define TABLE "C,C,3,3\nC,D,0,4\nD,C,4,0\n"

static const struct {
    const char *text, *options, *message;
} REFUSALS[] = {{LOG, "--confidence 1", "above 0 and below 1"},
                {LOG, "--confidence 0", "above 0 and below 1"},
                {LOG, "--confidence high", "--confidence"},
                {LOG, "--tolerance -1", "cannot be negative"},
                {TABLE "D,D,1,1\n", "--confidence 0.9", "has no samples"},
                {TABLE "D,D,1,1 +- -1\n", "", ":4: column 4: a half-width cannot be negative"},
                {TABLE "D,D,1,1\nD,D,1+-1,1\n", "",
                 ":5: '1" PM "1' has a half-width, but profiles are repeated"},
                {TABLE "D,D,1,1\nD,D,1+-1,1\n", "--symmetric", "profiles are repeated"},
                {NO_COUNT, "--confidence 0.9", "add a column headed count"},
                {COUNTED "D,D,1,1,-1,1,5\n", "", ":5: column 'sd1': '-1' is not a spread"},
                {COUNTED "D,D,1,1,NA,1,5\n", "", "is not a spread"},
                {COUNTED "D,D,1,1,1,1,2.5\n", "", "is not a number of samples"},
                {"a b\nb c\n", "--base pd --tolerance 1", "leave out --tolerance"}};

START_TEST(faults_are_named) {
    assert_contains(refusal_of(REFUSALS[_i].text, strlen(REFUSALS[_i].text), REFUSALS[_i].options),
                    REFUSALS[_i].message);
}
END_TEST

START_TEST(any_table_takes_a_tolerance) {
    ck_assert(game_has_box(game_of("data/chicken.nfg --tolerance 1/10 --confidence none")));
    ck_assert(game_has_box(game_of("data/harvest.csv --tolerance 1")));
    ck_assert(game_has_box(game_of("--game public-goods -n 5 --tolerance 0.01")));
    const outcome mixed = shell("rtmx solve data/episodes.csv data/chicken.nfg --confidence 0.9");
    ck_assert_int_eq(mixed.status, 0);
    assert_contains(mixed.err, "it has no samples");
}
END_TEST

/* ---- Players who differ ---- */

/* With `coin`, rewards have only two values, and one player's gain is the other's loss. */
static const char *random_log(int episodes, int advantage, bool coin) {
    text_buffer log = {0};
    text_add_string(&log, "Ann,Bob,Ann payoff,Bob payoff\n");
    for (int e = 0; e < 4 * episodes; e++) {
        const int luck = random_in(0, coin ? 1 : 20);
        text_printf(&log, "%c,%c,%d,%d\n", "CD"[e % 2], "CD"[e / 2 % 2],
                    luck + (e % 4 ? 0 : advantage), coin ? 1 - luck : random_in(0, 20));
    }
    return keep(log.data);
}

START_TEST(only_unlike_players_are_noted) {
    seed((uint64_t)_i);
    for (int episodes = 2; episodes < 40; episodes += 1 + episodes / 2) {
        game_from(random_log(episodes, 0, _i % 2), "--symmetric");
        ck_assert(!strstr(notes(), "plainly differ"));
    }
    game_from(random_log(50, 40, false), "--symmetric");
    const char *said = notes();
    assert_contains(said, "plainly differ: the payoff for C when 2 play C averages");
    assert_contains(said, "for 'Ann'");
}
END_TEST

START_TEST(unlike_players_of_a_table_are_noted) {
    game_from(TABLE "D,D,1,1.1\n", "--symmetric");
    ck_assert(!strstr(notes(), "plainly differ"));
    game_from(TABLE "D,D,1,3\n", "--symmetric");
    assert_contains(notes(), "averages 1.00 for player 1 and 3.00 for player 2");
}
END_TEST

TESTS(widths) {
    ADD(a_log_has_the_box_of_its_spread);
    ADD(a_pooled_episode_is_one_sample);
    ADD(three_pooled_actions_keep_their_places);
    ADD(only_repeats_that_differ_give_a_range);
    ADD_EACH(a_summary_has_the_box_of_its_log, SUMMARIES);
    ADD_EACH(a_diagram_may_be_a_summary, DIAGRAMS);
    ADD(a_summary_that_lacks_something_has_no_box);
    ADD_EACH(a_cell_may_have_a_half_width, SPELLINGS);
    ADD(symmetric_games_have_half_widths);
    ADD(convert_says_what_it_leaves_out);
    ADD_EACH(faults_are_named, REFUSALS);
    ADD(any_table_takes_a_tolerance);
    ADD_SEEDED(only_unlike_players_are_noted, 10);
    ADD(unlike_players_of_a_table_are_noted);
}
