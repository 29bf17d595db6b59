/* Rules, the logs that are checked against them, and tables of counts. */
#include "support.h"

static const char *const BAD_RULES[][2] = {
    {"--payoff 1/total --choices 0..3 -n 3", "when 3 choose 0: in '1/total'"},
    {"--payoff 'x/(total-7)' --choices 0..3 -n 3", "when 1 chooses 1 and 2 choose 3"},
    {"--payoff '1/(x-2)' --choices 0..3 -n 3", "when 3 choose 2"},
    {"--payoff '1/(x-total+5)' --choices 0..3 -n 3", "division by zero"},
    {"--payoff x -n 3", "needs both --payoff and --choices"},
    {"--payoff x --choices 0..3", "add -n"},
    {"--payoff x --choices 1 -n 3", "from 2 choices"},
    {"--payoff x --choices 0..1000 -n 3", "limit of 1000"},
    {"--payoff x --choices 1,2,1.0 -n 3", "gives 1 twice"},
    {"--payoff x --choices 0,1e30 -n 3", "11 digits"},
    {"--payoff 'x^2*total' --choices 0..20 -n 100", "more deviations than the limit"},
    {"--payoff x --choices 0..20 -n 9000000", "more deviations than the limit"},
    {"--payoff m*x --choices 0..3 -n 3", "add --set m=VALUE"},
    {"--payoff x --choices 0..3 -n 3 --set total=1", "cannot name total"},
    {"--payoff x --choices 0,10,20 -n 3 --target 2", "no action '2'"},
    {"--payoff x --choices 0..3 -n 70 --target '0,1,2*68'", "one or two"},
    {"data/chicken.nfg --payoff x --choices 0..1", "--payoff has no meaning"}};

START_TEST(a_bad_rule_is_refused_with_its_cure) {
    const outcome run = shell("rtmx solve %s", BAD_RULES[_i][0]);
    ck_assert_int_eq(run.status, 2);
    assert_contains(run.err, BAD_RULES[_i][1]);
}
END_TEST

/* Each earns 10 - x + total * 8/15, to two places. */
static const char LOG[] = "period,group,subject,contribution,profit\n"
                          "1,1,1,3,15.53\n1,1,2,8,10.53\n1,1,3,5,13.53\n"
                          "2,1,1,0,19.07\n2,1,2,10,9.07\n2,1,3,7,12.07\n"
                          "3,1,1,2,14.93\n3,1,2,2,14.93\n3,1,3,9,7.93\n"
                          "4,1,1,6,9.87\n4,1,2,1,14.87\n4,1,3,4,11.87\n";

static outcome with_log(const char *words) {
    put_file("log.csv", LOG, strlen(LOG));
    return shell("rtmx solve log.csv --episode period,group %s", words);
}

START_TEST(a_log_agrees_to_the_digits_that_it_prints) {
    const outcome run = with_log("--payoff '10 - x + 1.6*total/n' --choices 0..10 -o r.json && "
                                 "rtmx verify log.csv r.json | tr -s ' \\n' ' '");
    assert_contains(run.out, "all 12 rows agree");
    assert_contains(run.out, "g* = 8/15");
}
END_TEST

START_TEST(the_first_row_that_disagrees_is_named) {
    const outcome run = with_log("--payoff '10 - x + 0.533*total' --choices 0..10");
    ck_assert_int_eq(run.status, 2);
    assert_contains(run.err, "log.csv:5: the log has a payoff of 19.07, but the rule gives 19.061");
    assert_contains(with_log("--payoff '10 - x + 8/15*total' --choices 0..9").err,
                    "log.csv:6: the action '10' is not among");
}
END_TEST

START_TEST(a_log_with_gaps_is_offered_the_rule_that_fits) {
    assert_contains(with_log("--symmetric").err, "--payoff '10 - x + 8/15*total' --choices 0..10");
    const outcome bent = shell("sed s/7.93/9/ log.csv | rtmx solve - --episode period --symmetric");
    assert_contains(bent.err, "If the payoffs follow a rule, state it with --payoff");
}
END_TEST

START_TEST(floats_and_decimal_commas_agree_with_a_rule) {
    const char *words = "--payoff 1-x+0.7*total --choices 0..3";
    ck_assert_uint_eq(
        game_from("a1,a2,r1,r2\n3,0,0.09999999999999964,3.0999999046325684\n1,1,1.4,1.4\n", words)
            ->players,
        2);
    ck_assert_uint_eq(game_from("a1;a2;r1;r2\n3;0;0,1;3,1\n1;1;1,4;1,4\n", words)->players, 2);
    const char wrong[] = "a1;a2;r1;r2\n3;0;0,1;3,1\n1;1;1,4;1,5\n";
    assert_contains(refusal_of(wrong, strlen(wrong), words), ":3: the log has a payoff of 1,5");
}
END_TEST

static const char COUNTED[] = "1 1; 2 0; 3 1; 0 2; 2 2; 4 1; 1 3; 1 4; 3 3";

static const char *const COUNT_TABLES[][2] = {
    {"n_a,n_b,n_z,u_a,u_b,u_z,note\n2,0,0,1,,,calm\n1,1,0,2,0,\n1,0,1,3,,1\n0,2,0,,2,\n0,1,1,,4,"
     "1\n0,0,2,,,"
     "3\n",
     ""},
    {",N1,U1,N2,U2,N3,U3\n0,0,NaN,0,NaN,2,3\n1,2,1,0,NaN,0,NaN\n2,1,2,1,0,0,NaN\n3,1,3,0,NaN,1,"
     "1\n4,0,NaN,2,2,0,NaN\n5,0,NaN,1,4,1,1\n",
     ""},
    {"n_b n_C n_z u_b u_C u_z\n0 2 0 0 1 0\n1 1 0 0 2 0\n0 1 1 0 3 1\n2 0 0 2 0 0\n1 0 1 4 0 1\n0 "
     "0 2 0 0 3\n",
     ""},
    {"2.0 0.0 0.0 1 0 0\n1.0 1.0 0.0 2 0 0\n1.0 0.0 1.0 3 0 1\n0.0 2.0 0.0 0 2 0\n0.0 1.0 1.0 0 4 "
     "1\n0.0 0.0 2.0 0 0 3\n",
     "--input counts"}};

START_TEST(a_table_of_counts_is_read) {
    ck_assert_str_eq(payoffs_of(game_from(COUNT_TABLES[_i][0], COUNT_TABLES[_i][1])), COUNTED);
}
END_TEST

static const char *const BAD_COUNTS[][2] = {
    {"n_a,n_b,u_a,u_b\n2,0,1,\n0,2,,3\n",
     ":3: the table ends here, with no row for 1 at a and 1 at b"},
    {"n_a,n_b,u_a,u_b\n2,0,1,\n1,1,2,0\n2,0,1,\n", ":4: line 2 already gives"},
    {"n_a,n_b,u_a,u_b\n2,0,1,\n1,1,2,0\n0,3,,1\n", ":4: this row counts 3 players"},
    {"n_a,n_b,u_a,u_b\n2,0,1,\n1,1,2,\n0,2,,1\n", ":3:"},
    {"n_a,n_b,u_a,u_b\n2,0,1,\n1,1,2,1\n0.5,1.5,1,1\n", ":4: '0.5' is not a count"}};

START_TEST(a_bad_table_of_counts_is_refused) {
    assert_contains(refusal_of(BAD_COUNTS[_i][0], strlen(BAD_COUNTS[_i][0]), ""),
                    BAD_COUNTS[_i][1]);
}
END_TEST

/* Its table would have 3^30 profiles. */
START_TEST(a_pooled_log_with_many_actions_needs_no_table) {
    text_buffer log = {0};
    text_add_string(&log, "round,player,choice,profit\n");
    for (int twos = 0, round = 0; twos <= 30; twos++)
        for (int ones = 0; ones + twos <= 30; ones++, round++)
            for (int i = 0; i < 30; i++) {
                const int x = (i < twos) + (i < twos + ones);
                text_printf(&log, "%d,%d,%d,%d\n", round, i, x, 2 * twos + ones - 10 * x);
            }
    const rtmx_game *game = game_from(keep(log.data), "--episode round --symmetric");
    ck_assert_str_eq(level_of(solved(game, ""), RTMX_G_STAR), "1/10");
}
END_TEST

TESTS(rules) {
    ADD_EACH(a_bad_rule_is_refused_with_its_cure, BAD_RULES);
    ADD(a_log_agrees_to_the_digits_that_it_prints);
    ADD(the_first_row_that_disagrees_is_named);
    ADD(a_log_with_gaps_is_offered_the_rule_that_fits);
    ADD(floats_and_decimal_commas_agree_with_a_rule);
    ADD_EACH(a_table_of_counts_is_read, COUNT_TABLES);
    ADD_EACH(a_bad_table_of_counts_is_refused, BAD_COUNTS);
    ADD(a_pooled_log_with_many_actions_needs_no_table);
}
