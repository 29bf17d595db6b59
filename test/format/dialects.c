/* Sheets whose text invites the wrong separator or decimal mark. invariants.c respells each. */
#include "format/graphs.h"
#include "format/respell.h"

static const struct {
    const char *text;
    dialect to;
    const char *wanted;
} RESPELT[] = {{"# a, b\nOld Mill,1.5,\n", {';', ','}, "# a, b\nOld Mill;1,5;\n"},
               {"a,1.5,-2.0e3\r\n", {',', ','}, "a,\"1,5\",\"-2,0e3\"\r\n"},
               {"\"x,y\",\"a \"\"b\"\"\"", {'\t', '.'}, "\"x,y\"\t\"a \"\"b\"\"\""},
               {"a,1.234\n", {';', '.'}, NULL},
               {"a,\"3,4\"\n", {';', '.'}, NULL},
               {"a,(3, 4)\n", {';', '.'}, NULL},
               {"sep=,\na,b\n", {';', '.'}, NULL}};

/* If it passed over every sheet, the tests of all the fixtures would pass and mean nothing. */
START_TEST(the_tests_respell_all_but_what_depends_on_a_dialect) {
    ck_assert_int_eq(separator_of(RESPELT[_i].text), ',');
    ck_assert_pstr_eq(respelt(RESPELT[_i].text, (dialect){',', '.'}, RESPELT[_i].to),
                      RESPELT[_i].wanted);
}
END_TEST

static const char *const SPACED_NETWORKS[][4] = {
    {"Old Mill,New Bridge\nNew Bridge,High Tower\n", "--base pd",
     "Old Mill, New Bridge, High Tower: Old Mill-New Bridge New Bridge-High Tower"},
    {"plot 1,plot 2\nplot 2,plot 3\n", "--base pd",
     "plot 1, plot 2, plot 3: plot 1-plot 2 plot 2-plot 3"},
    {"plot 1,plot 2,2\nplot 2,plot 3,0.5\n", "--base pd",
     "plot 1, plot 2, plot 3: plot 1-plot 2=2 plot 2-plot 3=1/2"},
    {"source,target\n1 Mill Lane,2 Mill Lane\n2 Mill Lane,The Quay\n", "",
     "1 Mill Lane, 2 Mill Lane, The Quay: 1 Mill Lane-2 Mill Lane 2 Mill Lane-The Quay"},
    {",plot 0,plot 1,plot 2\nplot 0,0,2,0\nplot 1,2,0,0.5\nplot 2,0,0.5,0\n", "",
     "plot 0, plot 1, plot 2: plot 0-plot 1=2 plot 1-plot 2=1/2"}};

START_TEST(names_with_spaces_stay_whole_in_a_network) {
    expect_graph(SPACED_NETWORKS[_i]);
}
END_TEST

/* The text, the options, and the first action of the first player. */
static const char *const SPACED_TABLES[][3] = {
    {"hold back,hold back,3,3\nhold back,take all,0,4.5\ntake all,hold back,4.5,0\n"
     "take all,take all,1,1\n",
     "", "hold back"},
    {"plan 1,plan 1,3,3\nplan 1,plan 2,0,4.5\nplan 2,plan 1,4.5,0\nplan 2,plan 2,1,1\n", "",
     "plan 1"},
    {",plan 1,plan 2\nplan 1,3,0\nplan 2,4.5,1\n", "--symmetric", "plan 1"}};

START_TEST(names_with_spaces_stay_whole_in_a_table) {
    const rtmx_game *game = game_from(SPACED_TABLES[_i][0], SPACED_TABLES[_i][1]);
    ck_assert_str_eq(payoffs_of(game), "3 3; 0 9/2; 9/2 0; 1 1");
    ck_assert_str_eq(rtmx_game_action_name(game, 0, 0), SPACED_TABLES[_i][2]);
}
END_TEST

static const char *const NO_GAMES[] = {
    "name,height,weight\nAnn,1.62,58.5\nBob,1.85,81.5\nCy,1.74,69.5\n",
    "name;height;weight\nAnn;1,62;58,5\nBob;1,85;81,5\nCy;1,74;69,5\n",
    "name;height;weight\nAnn;1,62;58,5\nBob;1,85;81,5\n",
    "day,low,high\n1,2.5,9.5\n2,3.5,8.5\n3,1.5,7.5\n"};

START_TEST(measurements_are_no_game_with_either_mark) {
    assert_contains(refusal_of(NO_GAMES[_i], strlen(NO_GAMES[_i]), ""), "in:");
}
END_TEST

TESTS(dialects) {
    ADD_EACH(the_tests_respell_all_but_what_depends_on_a_dialect, RESPELT);
    ADD_EACH(names_with_spaces_stay_whole_in_a_network, SPACED_NETWORKS);
    ADD_EACH(names_with_spaces_stay_whole_in_a_table, SPACED_TABLES);
    ADD_EACH(measurements_are_no_game_with_either_mark, NO_GAMES);
}
