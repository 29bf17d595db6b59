/* With --costs, each payoff is the negative of the number in the file. */
#include "format/invariants.h"

/* Each @ stands where the file of payoffs has a minus sign, and the file of costs has nothing. */
#define TABLE "a1,a2,r1,r2\nC,C,@1,@1\nC,D,@3,0\nD,C,0,@3\nD,D,@2,@2\n"
#define DIAGRAM "cooperators,cooperate,defect\n0,,@3\n1,@4,@1.5\n2,@2.5,0\n3,@1,\n"
#define MARKOV                                                                                     \
    "state,a_x,a_y,u_x,u_y,to_state\ndelta,,,0.5,0.5,\ns,C,C,@1,@1,s\ns,C,D,@3,0,t\n"              \
    "s,D,C,0,@3,t\ns,D,D,@2,@2,t\n"                                                                \
    "t,C,C,@1,@1,s\nt,C,D,@3,0,t\nt,D,C,0,@3,t\nt,D,D,@2,@2,t\n"

static const char *with_sign(const char *text, const char *sign) {
    text_buffer out = {0};
    for (const char *at = text; *at; at++)
        text_add(&out, *at == '@' ? sign : at, *at == '@' ? strlen(sign) : 1);
    return keep(out.data);
}

/* The text and the options. */
static const char *const FILES[][2] = {
    {TABLE, ""},
    {TABLE, "--symmetric"},
    {TABLE "C,C,@2,@4\nC,D,@4,@1\nD,C,@1,@5\nD,D,@3,@3\n", ""},
    {"a1,a2,r1,r2\nC,C,@1 +- 0.5,@1\nC,D,@3,0 +- 1\nD,C,0,@3\nD,D,@2,@2\n", ""},
    {"round,player,action,payoff\n1,a,C,@1\n1,b,C,@1\n2,a,C,@3\n2,b,D,0\n3,a,D,0\n3,b,C,@3\n"
     "4,a,D,@2\n4,b,D,@2\n",
     "--episode round --player player"},
    {",C,D\nC,(@1, @1),(@3, 0)\nD,(0, @3),(@2, @2)\n", ""},
    {",C,D\nC,@0.333333,@3\nD,0,@2\n", "--symmetric --snap 1e-5"},
    {",C,D\nC,@1,@(b+1)\nD,0,@b\n", "--symmetric --set b=2"},
    {"@1 @3\n0 @2\n\n@1 0\n@3 @2\n", ""},
    {"NFG 1 R \"\" {\"A\" \"B\"} {2 2} @1 @1 0 @3 @3 0 @2 @2.5", ""},
    {"NFG 1 R \"\" {\"A\" \"B\"} {2 2} {{\"\" @1 @1} {\"\" 0 @3}} 1 2 0 2", ""},
    {"{\"payoffs\": [[[@1, @1], [@3, 0]], [[0, @3], [@2, @1e30]]]}", ""},
    {"[1 1] : [ @1 @1 ]\n[2 1] : [ 0 @3 ]\n[1 2] : [ @3 0 ]\n[2 2] : [ @2 @2 ]\n", ""},
    {"2\n2 2\n@1 0 @3 @2 @1 @3 0 @2\n", ""},
    {DIAGRAM, ""},
    {MARKOV, ""},
    {"{\"discount\": 0.5, \"rewards\": [[[[@1, @2]], [[@3, 0]]]], \"transitions\": [[[[1]], "
     "[[1]]]]}",
     ""}};

START_TEST(costs_are_negative_payoffs) {
    const char *words = FILES[_i][1];
    const rtmx_game *game = game_from(with_sign(FILES[_i][0], ""), format("%s --costs", words));
    ck_assert_str_eq(fingerprint_of(game),
                     fingerprint_of(game_from(with_sign(FILES[_i][0], "-"), words)));
}
END_TEST

START_TEST(an_array_too) {
    size_t size = 0;
    const char *bytes = converted(game_from(with_sign(TABLE, ""), ""), "--format npy", &size);
    const char *path = put_file("costs.npy", bytes, size);
    ck_assert_str_eq(payoffs_of(game_of(format("%s --player-axis last --costs", path))),
                     "-1 -1; -3 0; 0 -3; -2 -2");
}
END_TEST

static const char *const DILEMMAS[] = {TABLE, DIAGRAM, MARKOV};

static bool suggests_costs(const char *text, const char *words) {
    put_file("game", text, strlen(text));
    const outcome run = shell("rtmx solve game %s", words);
    ck_assert_msg(strstr(run.out, "g*"), "%s", run.err);
    return strstr(run.err, "--costs") != NULL;
}

START_TEST(it_is_suggested_only_if_all_defect_at_the_optimum) {
    ck_assert(suggests_costs(with_sign(DILEMMAS[_i], ""), ""));
    ck_assert(!suggests_costs(with_sign(DILEMMAS[_i], ""), "--costs"));
    ck_assert(!suggests_costs(with_sign(DILEMMAS[_i], "-"), ""));
    ck_assert(!suggests_costs(with_sign(DILEMMAS[_i], "-"), "--costs"));
}
END_TEST

START_TEST(a_result_records_it) {
    const char *text = with_sign(DILEMMAS[_i], "");
    put_file("game", text, strlen(text));
    const outcome run = shell("rtmx solve game --costs -o r.json && rtmx verify game r.json");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "--costs");
}
END_TEST

static const char *const FAMILIES[] = {
    "a1,a2,r1,r2\nC,C,@1,@1\nC,D,@x,0\nD,C,0,@x\nD,D,@2,@2\n",
    "cooperators,cooperate,defect\n0,,@3\n1,@x,@1.5\n2,@2.5,0\n3,@1,\n"};

static const char *formulas_of(const char *text, const char *words) {
    put_file("game", text, strlen(text));
    const outcome run = shell("rtmx derive game --vary x=3..9 %s -o r.json && "
                              "rtmx verify game r.json >/dev/null && "
                              "rtmx derive game --vary x=3..9 %s --format latex",
                              words, words);
    ck_assert_msg(run.status == 0, "%s", run.err);
    return run.out;
}

START_TEST(a_derivation_negates_its_parameter_too) {
    const char *formulas = formulas_of(with_sign(FAMILIES[_i], ""), "--costs");
    assert_contains(formulas, "x");
    ck_assert_str_eq(formulas, formulas_of(with_sign(FAMILIES[_i], "-"), ""));
}
END_TEST

START_TEST(weights_and_generated_games_are_no_costs) {
    const char *text = "source,target,weight\na,b,2\n";
    assert_contains(refusal_of(text, strlen(text), "--costs"), "--costs");
    const outcome run = shell("rtmx solve --game tycoon -n 3 --costs");
    ck_assert_int_eq(run.status, 2);
    assert_contains(run.err, "--costs");
}
END_TEST

TESTS(costs) {
    ADD_EACH(costs_are_negative_payoffs, FILES);
    ADD(an_array_too);
    ADD_EACH(it_is_suggested_only_if_all_defect_at_the_optimum, DILEMMAS);
    ADD_EACH(a_result_records_it, DILEMMAS);
    ADD_EACH(a_derivation_negates_its_parameter_too, FAMILIES);
    ADD(weights_and_generated_games_are_no_costs);
}
