/* A column that counts the episodes behind each row of a log. */
#include "support.h"

#define SUMS                                                                                       \
    "action1,action2,payoff1_sum,payoff2_sum,count\n"                                              \
    "C,C,14,12,2\nC,D,3,24,3\nD,C,50,0,5\nD,D,12,8,4\n"
#define REPEATS "a1,a2,r1,r2,count\nC,C,8,7,3\nC,C,4,3,1\nC,D,1,8,2\nD,C,10,0,5\nD,D,3,2,4\n"
#define MEANS "a1,a2,r1,r2,count\nC,C,7,6,2\nC,D,1,8,3\nD,C,10,0,5\nD,D,3,2,4\n"

static const char GAME[] = "7 6; 1 8; 10 0; 3 2";

/* The text, the options, and the payoffs. */
static const char *const GOOD[][3] = {
    {SUMS, "--tally sums", GAME},
    {SUMS, "--tally ignore", "14 12; 3 24; 50 0; 12 8"},
    {REPEATS, "--tally repeats", GAME},
    {REPEATS, "--tally ignore", "6 5; 1 8; 10 0; 3 2"},
    {REPEATS, "--tally repeats --costs", "-7 -6; -1 -8; -10 0; -3 -2"},
    /* Pooled, a lone cooperator gets 1 twice and 0 five times. */
    {REPEATS, "--tally repeats --symmetric", "13/2 13/2; 2/7 66/7; 66/7 2/7; 5/2 5/2"},
    {MEANS, "--tally sums", "7/2 3; 1/3 8/3; 2 0; 3/4 1/2"},
    /* Counts that cannot change the game need no option. */
    {MEANS, "", GAME},
    {"a1,a2,r1,r2,count\nC,C,8,7,5\nC,C,6,5,5\nC,D,1,8,5\nD,C,10,0,5\nD,D,3,2,5\n", "", GAME}};

START_TEST(each_meaning_gives_its_game) {
    const rtmx_game *game = game_from(GOOD[_i][0], GOOD[_i][1]);
    ck_assert_str_eq(payoffs_of(game), GOOD[_i][2]);
    ck_assert_uint_eq(game->account.count, 0);
}
END_TEST

/* The text, the options, and two things that the message has. */
static const char *const BAD[][4] = {
    {SUMS, "", "--tally sums", "--tally ignore"},
    {REPEATS, "", "--tally repeats", "--tally ignore"},
    {REPEATS, "--tally sums", "in:", "--tally sums"},
    {"a1,a2,r1,r2\nC,C,7,6\nC,D,1,8\nD,C,10,0\nD,D,3,2\n", "--tally repeats", "in:1:", "--tally"},
    {SUMS "D,X,0,0,0\nC,X,1,1,1\n", "--tally sums", "in:6:", "'0'"},
    {REPEATS "D,D,3,2,-1\n", "--tally repeats", "in:", "count"},
    {REPEATS "D,D,3,2,1.5\n", "--tally repeats", "in:", "count"},
    {REPEATS "D,D,3,2,999999999\n", "--tally repeats", "in:", "limit"},
    {"source,target,count\na,b,2\n", "--tally repeats", "in:", "--tally"}};

START_TEST(asks_or_names_the_fault) {
    const char *message = refusal_of(BAD[_i][0], strlen(BAD[_i][0]), BAD[_i][1]);
    assert_contains(message, BAD[_i][2]);
    assert_contains(message, BAD[_i][3]);
}
END_TEST

/* The game as CSV has the half-widths, which depend on the number of episodes. */
START_TEST(repeats_are_as_good_as_the_rows_written_out) {
    seed((uint64_t)_i);
    text_buffer counted = {0};
    text_buffer listed = {0};
    text_add_string(&counted, "a1,a2,r1,r2,count\n");
    text_add_string(&listed, "a1,a2,r1,r2\n");
    for (int k = 0; k < 12; k++) {
        const int first = random_in(-9, 9);
        const char *row =
            format("%c,%c,%d,%d", "CD"[k % 2], "CD"[k / 2 % 2], first, random_in(-9, 9));
        const int count = random_in(1, 6);
        text_printf(&counted, "%s,%d\n", row, count);
        for (int j = 0; j < count; j++)
            text_printf(&listed, "%s\n", row);
    }
    const char *words = _i % 2 ? "--payoffs r1,r2 --symmetric" : "--payoffs r1,r2";
    const rtmx_game *game = game_from(keep(counted.data), format("%s --tally repeats", words));
    ck_assert_ptr_nonnull(game->noise);
    ck_assert_str_eq(converted(game, "--format csv", NULL),
                     converted(game_from(keep(listed.data), words), "--format csv", NULL));
}
END_TEST

TESTS(tallies) {
    ADD_EACH(each_meaning_gives_its_game, GOOD);
    ADD_EACH(asks_or_names_the_fault, BAD);
    ADD_SEEDED(repeats_are_as_good_as_the_rows_written_out, 6);
}
