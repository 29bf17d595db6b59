/* Files of Markov games and of policies: what they are read as, and what is refused. */
#include "markov/small.h"

#define HEAD "state,a_x,a_y,u_x,u_y,to_state\n"
#define DELTA "delta,,,0.9,0.9,\n"
#define PHI "state,a_x,a_y,u_x,u_y,phi_rich,phi_poor\ndelta,,,0.9,0.9,,\n"
#define POOR "poor,,,0,0,poor\n"
#define JSON "{\"discount\": 0.9, \"states\": [\"rich\", \"poor\"],\n"

static const char WANTED[] = "state,a_x,a_y,u_x,u_y,to_state\ndelta,,,0.9,0.9,\n"
                             "rich,C,'-,1,2,\"rich: 0.75, poor: 0.25\"\nrich,D,'-,3,0,poor: 1\n"
                             "poor,'-,'-,0,0,poor: 1\n";

/* One game, and the options that it needs. */
static const char *const SAME[][2] = {
    {WANTED, ""},
    {HEAD DELTA "rich,C,,1,2,\"rich: 0.75, poor: 0.25\"\nrich,D,,3,0,poor\n" POOR, ""},
    {HEAD "rich,D,,3,0,poor\n" POOR "rich,C,,1,2,\"{'poor': .25, 'rich': .75}\"\n" DELTA, ""},
    {HEAD "rich,C,,1,2,rich:3/4;poor:1/4\nrich,D,,3,0,\"poor: 1, rich: 0\"\n" POOR,
     "--discount 0.9"},
    {HEAD "delta,,,0.5,0.7,\nrich,C,,1,b,\"rich: 1-q, poor: q\"\nrich,D,,3,0,poor\n" POOR,
     "--discount 0.9 --set q=1/4 --set b=2"},
    {HEAD DELTA "rich,C,,1.0000001,2,\"rich: 0.7500002, poor: 0.25\"\nrich,D,,3,0,poor\n" POOR,
     "--snap 1e-5"},
    {PHI "rich,C,,1,2,0.75,0.25\nrich,D,,3,0,,1\npoor,,,0,0,0.0,1.0\n", ""},
    {"STATE,A_x,A_y,U_x,U_y,PHI_POOR,PHI_RICH\nrich,C,,1,2,0.25,0.75\nrich,D,,3,0,1,0\n"
     "poor,,,0,0,1,0\nDelta,,,0.9,,,\n",
     ""},
    {"\xef\xbb\xbfMy game\r\n;state;a_x;a_y;u_x;u_y;to_state\r\n0;delta;;;0,9;0,9;\r\n"
     "1;rich;C;;1;2;rich: 0,75, poor: 0,25\r\n2;rich;D;;3;0;poor\r\n3;poor;;;0;0;poor\r\n",
     ""},
    {JSON
     "\"players\": [\"x\", \"y\"], \"actions\": [[[\"D\", \"C\"], [\"-\"]], [[\"-\"], [\"-\"]]],"
     "\"rewards\": [[[[3, 0]], [[{\"rich\": 2, \"poor\": -2}, \"2\"]]], [[[0, 0]]]],"
     "\"transitions\": [[[[0, 1]], [{\"poor\": 0.25, \"rich\": \"3/4\"}]], [[[0.0, 1]]]]}",
     ""}};

START_TEST(one_game_in_many_forms) {
    ck_assert_str_eq(converted(game_from(SAME[_i][0], SAME[_i][1]), "", NULL), WANTED);
}
END_TEST

/* The transitions of one play, what they become, and the note. */
static const char *const SUMS[][3] = {
    {"rich: 0.3333333333333333, poor: 0.6666666666666666", "rich: 1/3, poor: 2/3", "rescaled"},
    {"rich: 0.50000006, poor: 0.50000006", "rich: 0.5, poor: 0.5", "rescaled"},
    {"rich: 1.0000000000000002", "rich: 1\n", "rescaled"},
    {"rich: 0.9999999", "rich: 0.9999999\n", ""},
    {"rich: 0.333, poor: 0.666", "rich: 0.333, poor: 0.666", "a little less than 1"},
    {"rich: 0.5", "rich: 0.5\n", ""}};

START_TEST(only_rounding_is_rescaled) {
    const rtmx_game *game =
        game_from(format(HEAD DELTA "rich,C,,1,2,\"%s\"\n" POOR, SUMS[_i][0]), "");
    assert_contains(converted(game, "", NULL), SUMS[_i][1]);
    const char *said = notes();
    assert_contains(said, SUMS[_i][2]);
    ck_assert_int_eq(strstr(said, "rescaled") != NULL, SUMS[_i][2][0] == 'r');
}
END_TEST

static const char *const REFUSED[][2] = {
    {HEAD DELTA "rich,C,,1,2,\"rich: 0.8, poor: 0.3\"\n" POOR,
     "in:3: the probabilities sum to 1.1"},
    {HEAD DELTA "rich,C,,1,2,\"rich: 0.667, poor: 0.334\"\n" POOR, "try --snap"},
    {HEAD DELTA "rich,C,,1,2,\"rich: 1.5, poor: -0.5\"\n" POOR,
     "in:3: the probability of 'poor' is negative"},
    {HEAD DELTA "rich,C,,1,2,\"poor: 0.5, poor: 0.5\"\n" POOR,
     "in:3: the state 'poor' is given two"},
    {HEAD DELTA "rich,C,,1,2,rich: 0.5 poor: 0.5\n" POOR, "in:3: the transitions lack a comma"},
    {HEAD DELTA "rich,C,,1,2,pour\n" POOR, "in:3: there is no state 'pour'; is it 'poor'?"},
    {HEAD DELTA "rich,C,,1,2,elsewhere\n", "in:3: there is no state 'elsewhere'; give its plays"},
    {HEAD DELTA "rich,C,C,1,2,rich\nrich,D,D,1,2,rich\n",
     "in:3: the state 'rich', which starts here, has no row for the profile C,D"},
    {HEAD DELTA "rich,C,C,1,2,rich\nrich,C,C,1,2,rich\n", "in:4: line 3 already gives"},
    {HEAD DELTA "rich,C,C,1,2,rich\nrich,,C,1,2,rich\n", "in:4: the column 'a_x' has no action"},
    {HEAD DELTA "rich,C,,1,2,rich\nRich,D,,1,2,rich\n", "in:4: nothing leads to the state 'Rich'"},
    {HEAD DELTA "rich,C,,1,2,rich\nrihc,D,,1,2,rich\n", "in:4: nothing leads to the state 'rihc'"},
    {HEAD DELTA POOR "Total,,,1,2,\n", "in:4: 'Total' has no actions"},
    {HEAD DELTA POOR ",,,1,2,poor\n", "in:4: this row has no state"},
    {HEAD DELTA "poor,,,1,,poor\n", "in:3: "},
    {HEAD "delta,,,0.9,0.8,\n" POOR, "in:2: the players' discounts differ"},
    {HEAD "delta,,,1.5,1.5,\n" POOR, "in:2: the discount is not from 0 to 1"},
    {HEAD "delta,,,1,1,\nrich,,,1,2,poor\n" POOR, "in:4: the discount is 1, but"},
    {HEAD DELTA DELTA POOR, "in:3: line 2 already gives the discount"},
    {HEAD POOR, "has no discount; add --discount"},
    {HEAD DELTA, "in:1: there is no state"},
    {PHI "rich,C,,1,2,1,0\n", "in:1: there is no state 'poor'"},
    {PHI "rich,,,1,2,1,0\npoor,,,1,2,1,0\nmid,,,1,2,1,0\n", "in:1: there is no column 'phi_mid'"},
    {"state,a_x,a_y,u_x,u_y,phi_a,phi_A\na,,,1,2,1,0\n", "in:1: the state 'a' has two columns"},
    {"state,a_x,a_y,u_x,to_state\npoor,,,1,poor\n", "in:1: the column 'a_y' has no column 'u_y'"},
    {"state,a_x,u_x,to_state\npoor,,1,poor\n", "in:1: the game has 1 player"},
    {"state,a_x,a_y,u_x,u_y,phi_a,to_state\na,,,1,2,1,a\n",
     "in:1: the transitions are in two forms"},
    {JSON "\"rewards\": [[[[1, 2]]], [[[1, 2]]]],\n\"transitions\": [[[[1, 0]]],\n[[[1]]]]}",
     "in:4: expected a list of 2"},
    {JSON "\"rewards\": [[[[1, 2]]], [[[1, 2]]]],\n\"transitions\": [[[[1, 0]]],\n[[{\"x\": 1}]]]}",
     "in:4: there is no state 'x'"},
    {JSON "\"rewards\": [[[[1, 2]]],\n[[[1, {\"rich\": 2}]]]], \"transitions\": [[[[1, 0]]], [[[0, "
          "1]]]]}",
     "in:3: there is no reward for going to 'poor'"},
    {"{\"discount\": [0.9, 0.8], \"rewards\": [[[[1, 2]]]], \"transitions\": [[[[1]]]]}",
     "in:1: the players' discounts differ"},
    {"{\"discount\": 0.9, \"rewards\": [[[[1, 2]]]], \"transitions\": [[[{\"1\": 1}]]]}",
     "in:1: the states have no names"}};

START_TEST(refusals_name_the_line) {
    assert_contains(refusal_of(REFUSED[_i][0], strlen(REFUSED[_i][0]), ""), REFUSED[_i][1]);
}
END_TEST

START_TEST(states_may_differ_in_case_alone) {
    const rtmx_game *game =
        game_from(HEAD DELTA "Cd,C,,1,2,cD\ncD,D,,1,2,Cd\nCD,C,,0,0,\nCD,D,,0,0,cD\n", "");
    ck_assert_uint_eq(rtmx_game_states(game), 3);
    ck_assert_str_eq(rtmx_game_state_name(game, 1), "cD");
}
END_TEST

/* The first is as convert writes a table, and the second is a log. */
static const char *const WITHOUT_STATES[][2] = {
    {"state,a_x,to_state,state payoff,a_x payoff,to_state payoff\ndelta,C,C,1,2,3\nD,C,C,4,5,6\n",
     ""},
    {HEAD "s,C,C,1,2,s\ns,D,C,4,5,s\n", "--actions a_x,a_y --payoffs u_x,u_y"}};

START_TEST(tables_with_such_headings_stay_tables) {
    const rtmx_game *game = game_from(WITHOUT_STATES[_i][0], WITHOUT_STATES[_i][1]);
    ck_assert_uint_eq(rtmx_game_states(game), 0);
    assert_contains(payoffs_of(game), "; 4 5");
}
END_TEST

static void assert_round_trips(const rtmx_game *game) {
    const char *table = converted(game, "--format csv", NULL);
    const char *document = converted(game, "--format json", NULL);
    ck_assert_str_eq(converted(game_from(table, ""), "--format csv", NULL), table);
    ck_assert_str_eq(converted(game_from(document, ""), "--format json", NULL), document);
    ck_assert_str_eq(converted(game_from(document, ""), "--format csv", NULL), table);
}

START_TEST(random_games_are_written_whole) {
    seed(_i);
    const small_game g = small_random(2 + _i % 2, 1 + _i % 4, _i % 3 ? "19/20" : "1");
    assert_round_trips(game_from(small_json(&g), ""));
}
END_TEST

static const char *const NAMES[] = {
    "a: 1, b", "say \\\"x\\\"", "=1+1", "'=1", "#1", "(0, 1)", "é", "", "-1"};

START_TEST(names_stay_text) {
    const char *name = NAMES[_i];
    const rtmx_game *game = game_from(
        format("{\"discount\": 0.5, \"states\": [\"%s\", \"z\"], \"players\": [\"%s\", \"z\"], "
               "\"actions\": [[\"%s\"], [\"z\"]], \"rewards\": [[[[1, 2]]], [[[3, 4]]]], "
               "\"transitions\": [[[[0.5, 0.5]]], [[[1, 0]]]]}",
               name, name, name),
        "");
    assert_round_trips(game);
    ck_assert_str_eq(rtmx_game_state_name(game_from(converted(game, "", NULL), ""), 0),
                     rtmx_game_state_name(game, 0));
    ck_assert_int_eq(verdict_on(game, written(solved(game, ""), "--format json")), RTMX_OK);
}
END_TEST

START_TEST(players_with_one_name_stay_two) {
    const rtmx_game *game = game_from("{\"discount\": 0.5, \"players\": [\"a\", \"a\"], "
                                      "\"rewards\": [[[[1, 2]]]], \"transitions\": [[[[1]]]]}",
                                      "");
    ck_assert_str_eq(rtmx_game_player_name(game, 1), "a (2)");
    assert_round_trips(game);
}
END_TEST

static const char *const POLICIES[][2] = {
    {"state,a_p1,a_p2\ntrust,C,C\ngrudge,D,D\n", NULL},
    {"\xef\xbb\xbfP2;State;P1\r\nd;grudge;d\r\nc;trust;c\r\n", NULL},
    {"state,a_p1,a_p2\ntrust,C,C\n",
     "policy.csv:2: the policy ends here, with no row for the state 'grudge'"},
    {"state,a_p1,a_p2\ntrust,C,C\ntrust,D,D\n", "policy.csv:3: line 2 already gives"},
    {"state,a_p1,a_p2\ntrust,C,C\nspite,D,D\n", "policy.csv:3: the game has no state 'spite'"},
    {"state,a_p1,a_p2\ntrust,C,X\ngrudge,D,D\n", "policy.csv:2: player 2 has no action 'X'"},
    {"state,a_p1,a_q\ntrust,C,C\ngrudge,D,D\n", "policy.csv:1: there is no column 'a_p2'"},
    {"trust,C,C\ngrudge,D,D\n", "policy.csv:1: a policy needs a header"}};

START_TEST(policy_files) {
    put_file("policy.csv", POLICIES[_i][0], strlen(POLICIES[_i][0]));
    const outcome run = shell("rtmx solve --game repeated-pd --policy policy.csv --concept nash");
    ck_assert_int_eq(run.status, POLICIES[_i][1] ? 2 : 0);
    assert_contains(POLICIES[_i][1] ? run.err : run.out,
                    POLICIES[_i][1] ? POLICIES[_i][1] : "CC in trust; DD in grudge");
}
END_TEST

TESTS(state_files) {
    ADD_EACH(one_game_in_many_forms, SAME);
    ADD_EACH(only_rounding_is_rescaled, SUMS);
    ADD_EACH(refusals_name_the_line, REFUSED);
    ADD_EACH(tables_with_such_headings_stay_tables, WITHOUT_STATES);
    ADD(states_may_differ_in_case_alone);
    ADD_SEEDED(random_games_are_written_whole, 12);
    ADD_EACH(names_stay_text, NAMES);
    ADD(players_with_one_name_stay_two);
    ADD_EACH(policy_files, POLICIES);
}
