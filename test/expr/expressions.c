/* Expressions as payoffs, in every place that takes them. */
#include "expr/parameters.h"
#include "fuzz/target.h"
#include "support.h"

#define SET "--set b=5 --set c=2"

static const char DONATION[] = ",C,D\nC,\"b-c, b-c\",\"-c, b\"\nD,\"b, -c\",\"0, 0\"\n";

/* Its value, or the refusal. */
static const char *value_of(const char *text) {
    task t;
    task_begin(&t, options_of(SET " --set \xCE\xB5=1/10", NULL));
    parameters own;
    mpq_t value;
    mpq_init(value);
    const bool ok = parameters_begin(&t, &own) && parameters_payoff(&t, value, text, strlen(text));
    const char *said = ok ? spelled(value) : format("%s", t.error.message);
    parameters_clear(&own);
    mpq_clear(value);
    task_end(&t, NULL);
    return said;
}

static const char *const VALUES[][2] = {{"b - c - 1", "2"}, {"b/c/2", "5/4"},
                                        {"-c^2", "-4"},     {"c^3^2", "512"},
                                        {"c**-2", "1/4"},   {"(-c)^b", "-32"},
                                        {"1 + b*c", "11"},  {"1/2*b", "5/2"},
                                        {"1e-1*b+.5", "1"}, {"Max(b, c, 7)", "7"},
                                        {"min(b,c)", "2"},  {"(c-2)^0", "1"},
                                        {"b - -c ", "7"},   {"2^3", "8"},
                                        {"1 - 1/4", "3/4"}, {"b \xE2\x88\x92 \xCE\xB5", "49/10"}};

START_TEST(an_expression_has_its_usual_value) {
    ck_assert_str_eq(value_of(VALUES[_i][0]), VALUES[_i][1]);
}
END_TEST

static const char *const FAULTS[][2] = {{"b + C", "character 5: C has no value; add --set C=VALUE"},
                                        {"x", "--set x=VALUE"},
                                        {"b/(c - 2)", "character 2: this is a division by zero"},
                                        {"(c - 2)^-1", "division by zero"},
                                        {"2b", "character 2: an operator is missing"},
                                        {"b *", "character 4: a number"},
                                        {"(b", "not closed"},
                                        {"b)", "closes nothing"},
                                        {"1,5*b", "comma"},
                                        {"b +- 1", "half-width"},
                                        {"sqrt(b)", "only functions"},
                                        {"min(b)", "two values"},
                                        {"b^(1/2)", "must be whole"},
                                        {"b^10001", "limit of 10000"},
                                        {"(b^10000)^10000", "limit of 100000 bits"},
                                        {"b*1e99999", "limit of 10000"},
                                        {"b*nan", "not a number"},
                                        {"2-3", "not a number"},
                                        {"(3)", "not a number"}};

START_TEST(a_fault_is_refused_with_its_place) {
    assert_contains(value_of(FAULTS[_i][0]), FAULTS[_i][1]);
}
END_TEST

START_TEST(depth_and_length_are_limited) {
    text_buffer deep = {0};
    text_buffer wide = {0};
    for (size_t k = 0; k < 9000; k++) {
        text_add_string(&deep, "(");
        text_add_string(&wide, "b+");
    }
    assert_contains(value_of(format("%sb", keep(deep.data))), "limit of 100 levels");
    ck_assert_str_eq(value_of(format("%sb", keep(wide.data))), "45005");
    assert_contains(value_of(format("%s%sb", wide.data, wide.data)), "limit of 20000 bytes");
}
END_TEST

START_TEST(any_text_is_read_or_refused) {
    static const char *const tokens[] = {"b", "c", "x", "0", "2", "1e9", "(",    ")", "+",
                                         "-", "*", "/", "^", ",", " ",   "min(", ".", "\xCE"};
    seed((uint64_t)_i);
    for (size_t trial = 0; trial < 500; trial++) {
        text_buffer text = {0};
        for (int k = random_in(1, 8); k > 0; k--)
            text_add_string(&text, tokens[random_in(0, LENGTH(tokens) - 1)]);
        ck_assert_msg(fuzz_one("expression", (const uint8_t *)text.data, text.length + 1), "%s",
                      text.data);
        mem_free(text.data);
    }
}
END_TEST

static const char *const FILES[][2] = {
    {DONATION, ""},
    {",C,D\nC,\"(b - c)/1,(b - c)\",\"(-c, max(b, c))\"\nD,\"b;-c\",\"0,0\"\n", ""},
    {"| |C|D|\n|-|-|-|\n|C|b - c, b - c|-c, b|\n|D|b, -c|0, 0|\n", ""},
    {",c,d\nc,b - c,-c\nd,b,0\n", "--symmetric"},
    {"b - c,-c\nb,0\n", "--symmetric"},
    {"c,c,b-c,b-c\nc,d,-c,b\nd,c,b,-c\nd,d,0,0\n", ""},
    {"b,c,b payoff,c payoff\nc,c,b-c,3\nc,d,-c,b\nd,c,b,-c\nd,d,0,0\n", ""},
    {"others,cooperate,defect\n0,-c,0\n1,b-c,b\n", ""},
    {"[[[\"b - c\", 3], [\"-c\", \"b\"]], [[5, -2], [0, 0]]]", ""},
    {"b c\n", "--base b-c,-c,max(b,0),0"}};

START_TEST(every_layout_takes_expressions) {
    const rtmx_game *game = game_from(FILES[_i][0], format(SET " %s", FILES[_i][1]));
    ck_assert_str_eq(payoffs_of(game), "3 3; -2 5; 5 -2; 0 0");
}
END_TEST

static const char *const REFUSED[][3] = {
    {DONATION, "", "in:2: the payoffs have words with no value; add --set b=VALUE --set c=VALUE"},
    {DONATION, "--set b=5", "--set c=VALUE"},
    {DONATION, SET " --set B=1", "names 'B', but no payoff"},
    {DONATION, SET " --set b=1", "given twice"},
    {DONATION, "--set b", "NAME=VALUE"},
    {DONATION, "--set b=1..3 --set c=1", "rtmx sweep"},
    {DONATION, SET " --set 2x=1", "cannot name"},
    {DONATION, "--cooperator k", "both a file and --cooperator"},
    {",C,D\nC,\"R,R\",\"S,T\"\nD,\"T,S\",\"P,P\"\n", "", "--set R=VALUE"},
    {",C,D\nC,\"b-c, b-\",\"-c, b\"\nD,\"b, -c\",\"0, 0\"\n", SET, "in:2: column 'C': in 'b-'"},
    {"C;C;1,5*b;c\nC;D;0;b\nD;C;b;0\nD;D;0;0\n", SET, "unclear"},
    {"c,d\n-c,0\nd-c,d\n", "--set c=1 --set d=3 --count others", "--header"}};

START_TEST(a_file_is_refused_with_the_cure) {
    const char *const *one = REFUSED[_i];
    assert_contains(refusal_of(one[0], strlen(one[0]), one[1]), one[2]);
}
END_TEST

START_TEST(formulas_count_oneself) {
    ck_assert_str_eq(payoffs_of(game_of("--cooperator m*k/n --defector 1+m*k/n -n 4 --set m=3")),
                     payoffs_of(game_of("--game public-goods -n 4 --multiplier 3")));
    assert_contains(shell("rtmx solve --cooperator 1/k --defector 1/k -n 3").err,
                    "--defector, with k = 0");
    assert_contains(shell("rtmx solve --cooperator k -n 3").err, "needs both");
    assert_contains(shell("rtmx solve --cooperator k --defector k -n 3 --set n=4").err,
                    "cannot name n");
}
END_TEST

START_TEST(verify_recalls_the_parameters) {
    put_file("g.csv", DONATION, strlen(DONATION));
    const outcome run = shell("rtmx solve g.csv " SET " -o r.json && rtmx verify g.csv r.json");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, SET);
    ck_assert_int_ne(shell("rtmx verify g.csv r.json --set b=6 --set c=2").status, 0);
    ck_assert_int_eq(
        shell("rtmx solve --cooperator 'm*k' --defector 'm*k+3' -n 4 --set m=2 -o r.json && "
              "rtmx verify r.json")
            .status,
        0);
}
END_TEST

START_TEST(a_sweep_has_a_column_for_each_parameter) {
    put_file("g.csv", DONATION, strlen(DONATION));
    ck_assert_str_eq(
        shell("rtmx sweep - --set b=3..4 --set c=1,2 --format csv <g.csv | cut -d, -f1,2,7").out,
        "b,c,g_star\n3,1,3/4\n3,2,3/5\n4,1,4/5\n4,2,2/3\n");
    assert_contains(shell("rtmx sweep g.csv --set b=3..9 --set c=1,2 --format svg").out, "c = 2");
    assert_contains(
        shell("rtmx sweep --cooperator 'error*k' --defector k -n 2..3 --set error=2 --format csv")
            .out,
        "n,set error,status");
}
END_TEST

TESTS(expressions) {
    ADD_EACH(an_expression_has_its_usual_value, VALUES);
    ADD_EACH(a_fault_is_refused_with_its_place, FAULTS);
    ADD(depth_and_length_are_limited);
    ADD_SEEDED(any_text_is_read_or_refused, 4);
    ADD_EACH(every_layout_takes_expressions, FILES);
    ADD_EACH(a_file_is_refused_with_the_cure, REFUSED);
    ADD(formulas_count_oneself);
    ADD(verify_recalls_the_parameters);
    ADD(a_sweep_has_a_column_for_each_parameter);
}
