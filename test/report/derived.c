/* derive as its users meet it: the reports, and verify on saved and on forged derivations. */
#include "fuzz/target.h"
#include "support.h"

/* g* has a break at the square root of 2. */
static const char SQUARE[] = ",C,D\nC,\"3, 3\",\"0, 2 + x^2\"\nD,\"2 + x^2, 0\",\"1, 1\"\n";

/* Everything is scaled by x^2, so that only at 0 is nobody tempted. There is no game at 1. */
static const char JUMP[] =
    ",C,D\nC,\"3*x^2, 3*x^2\",\"0/(x - 1), 4*x^2\"\nD,\"4*x^2, 0\",\"x^2, x^2\"\n";

static void put_games(void) {
    put_file("square.csv", SQUARE, strlen(SQUARE));
    put_file("jump.csv", JUMP, strlen(JUMP));
}

/* The arguments, and part of what is written. */
static const char *const REPORTS[][2] = {
    {"--game tycoon -n 5 --vary c/d=1..inf", "\ng* = c/(c + 4*d)    for c/d > 1\n"},
    {"--game tycoon -n 5 --vary c/d=1..inf", "CCCCC throughout, the optimum at c/d = 2"},
    {"--game tycoon -n 5 --vary c/d=1..inf --format latex",
     "g^* = \\begin{cases}\n  \\frac{c}{c + 4 d} & c/d > 1\n\\end{cases}"},
    {"--game cyclical -n 3 -d 1 --vary c=1..inf", "pays the one 1 further round  1/(c + 1)\n"},
    {"square.csv --vary x=1..2 --target CC", "  r1 is about 1.414214, where x**2 - 2 = 0\n"},
    {"square.csv --vary x=1..2 --target CC", "    for 1 < x <= r1\n"},
    {"square.csv --vary x=1..2 --target CC --format svg", ">\u22481.414</text>"},
    {"square.csv --vary x=1.4142135..2 --target CC", "r1 is about 1.414213562373,"},
    {"square.csv --vary x=1e400..inf --target CC --format svg", "from about 1e400 in units of"},
    {"jump.csv --vary x=-1..2 --target CC", "g* = 3/4            for -1 < x < 0\n"
                                            "g* = 1              at x = 0\n"
                                            "g* = 3/4            for 0 < x < 1\n"
                                            "there is no game    at x = 1\n"},
    {"data/arbitrary.nfg --vary margin=0..inf", "g* does not exist"},
    {"data/arbitrary.nfg --vary margin=0..inf --format svg", "no matrix exists"},
    {"--cooperator my_b*k --defector my_b*k+1 -n 2 --vary my_b=1/2..1 --format latex",
     "\\textit{my\\_b}"},
    {"--cooperator beta*k --defector beta*k+1 -n 2 --vary beta=1/2..1 --format latex",
     "< \\beta <"}};

START_TEST(a_report_states_the_formulas) {
    put_games();
    const outcome run = shell("rtmx derive %s", REPORTS[_i][0]);
    ck_assert_msg(run.status == 0, "%s", run.err);
    assert_contains(run.out, REPORTS[_i][1]);
}
END_TEST

START_TEST(names_stay_text) {
    const char *game =
        "{\"players\": [\"<b>\\u001b[1m\", \"$\"], \"actions\": [[\"<i>\\n\\\\x\", "
        "\"D\"], [\"&\", \"D\"]], \"payoffs\": [[[3, 3], [0, \"x\"]], [[5, 0], [1, 1]]]}";
    put_file("names.json", game, strlen(game));
    const char *command = "rtmx derive names.json --vary x=3..5 --format %s";
    assert_contains(shell(command, "text").out, "<b>\\x1b[1m");
    assert_contains(shell(command, "svg").out, "&lt;i&gt;");
    ck_assert(!strstr(shell(command, "svg").out, "<i>"));
    ck_assert(!strstr(shell(command, "latex").out, "\n\\x"));
    ck_assert_int_eq(shell(command, "json | rtmx verify names.json -").status, 0);
}
END_TEST

/* The file, if there is one, and the other arguments. */
static const char *const SAVED[][2] = {
    {"", "--game circular -n 7 --base chicken --vary c/d=2..inf"},
    {"", "--game cyclical -n 120 -d 1 --vary c=1..inf --concept nash"},
    {"", "--cooperator m*k/n --defector a+m*k/n -n 6 --set a=1 --vary m=0..9 --margin 1/10"},
    {"square.csv", "--vary x=-inf..inf --target CD"},
    {"jump.csv", "--vary x=-1..2"},
    {"data/episodes.csv", "--vary margin=0..1 --confidence none"},
    {"data/arbitrary.nfg", "--vary margin=-inf..inf"}};

START_TEST(a_saved_derivation_verifies) {
    put_games();
    ck_assert_int_eq(shell("rtmx derive %s %s -o d.json", SAVED[_i][0], SAVED[_i][1]).status, 0);
    const outcome recalled = shell("rtmx verify %s d.json", SAVED[_i][0]);
    ck_assert_msg(recalled.status == 0, "%s", recalled.err);
    assert_contains(recalled.out, "Verified");
    assert_contains(shell("rtmx verify %s d.json %s --format json", SAVED[_i][0], SAVED[_i][1]).out,
                    "\"verified\": true");
}
END_TEST

/* A script for sed, options for verify, and part of the reason. */
static const char *const FORGED[][3] = {
    {"", "--vary x=1..3", "--vary differs"},
    {"", "--target DD", "--target differs"},
    {"", "--margin 1", "--margin differs"},
    {"", "--concept nash", "--concept differs"},
    {"s|\"parameter\": \"x\"|\"parameter\": \"y\"|", "", "--vary differs"},
    {"s|\"margin\": \"0\"|\"margin\": \"1/1000\"|", "", "d.json"},
    {"s|\"formula\": \"|&2*|", "", "\"formula\" is not"},
    {"s|\"numerator\": \\[|&\"0\", |", "", "\"numerator\" is not"},
    {"s|1.4142135623730951|1.41421356|", "", "\"to_decimal\" is not"},
    {"s|\"to_decimal\": 2,|\"to_decimal\": null,|", "", "\"to_decimal\" is not"},
    {"s|\"status\": \"level\"|\"status\": \"none\"|", "", "\"break\" is not"},
    {"s|\"optimum_at\": \"[^\"]*\"|\"optimum_at\": \"7\"|", "", "outside the range"},
    {"s|\"target\": \\[\"C\"|\"target\": [\"D\"|", "", "not the optimum"},
    {"s|\"certificate\"|\"proof\"|", "", "no certificate"},
    /* A false end: in one piece, and then everywhere. */
    {"s|\"to\": {[^}]*}|\"to\": \"7/5\"|", "", "\"to\" is not"},
    {"s|{\"polynomial\"[^}]*}|\"1.41421356237309504880\"|g", "", "d.json"},
    {"s|\"low\": \"[^\"]*\"|\"low\": \"-9\"|g", "", "just one root"},
    /* A gap between intervals, and a wider range than they cover. */
    {"s|\"from\": {[^}]*}, \"to\": \"2\", \"num|\"from\": \"3/2\", \"to\": \"2\", \"num|", "",
     "gap"},
    {"s|x=1..2|x=1..3|; s|\"to\": \"2\", \"from_d|\"to\": \"3\", \"from_d|g", "", "gap"}};

START_TEST(a_forged_derivation_is_rejected) {
    put_games();
    ck_assert_int_eq(shell("rtmx derive square.csv --vary x=1..2 -o true.json").status, 0);
    const outcome run = shell("sed '%s' true.json > d.json; rtmx verify square.csv d.json %s",
                              FORGED[_i][0], FORGED[_i][1]);
    ck_assert_msg(run.status == 1, "%d: %s", run.status, run.err);
    assert_contains(run.err, FORGED[_i][2]);
    ck_assert(!strstr(run.out, "Verified"));
}
END_TEST

/* A defector's reward, then a value of e at which its derivation holds, and one at which it does
 * not. In the first it is still right at nine points, and in the second at all points but those of
 * an interval 2e-30 wide. */
static const char *const NEARLY[][3] = {
    {"1 + k*(3 + x/9 + e*(x-1)*(x-2)*(x-3)*(x-4)*(x-5)*(x-3/2)*(x-5/2)*(x-7/2)*(x-9/2))", "0",
     "1e-9"},
    {"4*k + (1-k)*(1 + e - (x - 7/3)^2)", "-1", "1e-60"}};

START_TEST(a_formula_that_is_right_at_many_points_is_rejected) {
    const char *game = format("--cooperator '3*(k-1)' --defector '%s' -n 2", NEARLY[_i][0]);
    const outcome made =
        shell("rtmx derive %s --set e=%s --vary x=1..5 --target CC -o d.json", game, NEARLY[_i][1]);
    ck_assert_msg(made.status == 0, "%s", made.err);
    ck_assert_int_eq(shell("rtmx verify %s --set e=0 d.json", game).status, 0);
    const outcome run = shell("rtmx verify %s --set e=%s d.json", game, NEARLY[_i][2]);
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.err, "interval 1 of");
}
END_TEST

START_TEST(a_result_does_not_pass_for_a_derivation) {
    const outcome run = shell("rtmx solve --game tycoon -n 3 --format json | "
                              "rtmx verify - --vary c=1..2");
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.err, "--vary differs");
}
END_TEST

/* A point, and g* there. */
static const char *const LEVELS[][2] = {{"-1", "none"}, {"-1e-40", "3/4"}, {"0", "1"},
                                        {"1", "none"},  {"3/2", "3/4"},    {"2", "none"}};

START_TEST(the_library_gives_the_level_at_any_point) {
    const char *path = put_file("jump.csv", JUMP, strlen(JUMP));
    rtmx_derivation *derived = NULL;
    ck_assert_int_eq(
        rtmx_derive(&derived, path, options_of("--vary x=-1..2 --target CC", NULL), NULL), RTMX_OK);
    mpq_t x, level;
    mpq_inits(x, level, NULL);
    for (size_t k = 0; k < LENGTH(LEVELS); k++) {
        rational(x, LEVELS[k][0]);
        const bool exists = rtmx_derivation_level(level, derived, RTMX_G_STAR, x);
        ck_assert_str_eq(exists ? spelled(level) : "none", LEVELS[k][1]);
        ck_assert(!rtmx_derivation_level(level, derived, RTMX_KAPPA, x));
    }
    mpq_clears(x, level, NULL);
    rtmx_derivation_free(derived);
}
END_TEST

START_TEST(a_damaged_derivation_does_no_harm) {
    seed((uint64_t)_i);
    const char *json =
        shell("rtmx derive --cooperator k*x^2 --defector k+2/x -n 3 --vary x=-2..3 --format json")
            .out;
    const size_t size = strlen(json);
    ck_assert_uint_gt(size, 100);
    for (int round = 0; round < 100; round++) {
        uint8_t *bytes = mem_copy(json, size + 1, 1);
        bytes[size] = 2;
        size_t at = (size_t)random_in(0, (int)size - 1);
        while (round % 2 && at && !text_is_digit(json[at]))
            at--;
        if (round)
            bytes[at] = (uint8_t) "0123456789-[]{}\",n"[random_in(0, round % 2 ? 10 : 17)];
        ck_assert(fuzz_one("derivation", bytes, size + 1));
        mem_free(bytes);
    }
}
END_TEST

TESTS(derived) {
    ADD_EACH(a_report_states_the_formulas, REPORTS);
    ADD(names_stay_text);
    ADD_EACH(a_saved_derivation_verifies, SAVED);
    ADD_EACH(a_forged_derivation_is_rejected, FORGED);
    ADD_EACH(a_formula_that_is_right_at_many_points_is_rejected, NEARLY);
    ADD(a_result_does_not_pass_for_a_derivation);
    ADD(the_library_gives_the_level_at_any_point);
    ADD_SEEDED(a_damaged_derivation_does_no_harm, 2);
}
