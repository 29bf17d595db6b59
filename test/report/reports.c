/* What the commands say, and that names stay text in all of it. */
#include "api/batch.h"
#include "base/memory.h"
#include "report/text/text.h"
#include "support.h"

/* The arguments, the exit status, and something that the output or the messages must hold. */
static const struct {
    const char *arguments;
    int status;
    const char *says;
} SAYINGS[] = {
    {"solve data/too-many-cooks.nfg", 0, "CCD, one of several welfare optima"},
    {"solve data/too-many-cooks.nfg --target CCC", 0, "not a welfare optimum"},
    {"solve data/too-many-cooks.nfg --target Defect,1,c", 0, "3/11"},
    {"solve data/too-many-cooks.nfg --target D,C*2 --concept nash --format json", 0,
     "\"selfishness_level\": \"1/2\""},
    {"solve data/pure-coordination.nfg", 1, "These temptations conflict"},
    {"solve data/pure-coordination.nfg", 1, "--concept nash"},
    {"solve data/pure-coordination.nfg --format csv", 1, "no transfer matrix"},
    {"solve --game functional-published -n 12", 0, "g*          0.178051, the most"},
    {"solve --game functional-published -n 12", 0, "--format json has exact values"},
    {"solve --game tycoon -n 40", 0, "g* = c/(c + 39 d)"},
    {"solve --game tycoon -n 12 --base 3,1,4,2 --excess", 0, "than there: player 1 by "},
    {"solve data/prisoners-dilemma.nfg --format csv", 0, "3/4,1/4\n1/4,3/4\n"},
    {"solve data/prisoners-dilemma.nfg --format latex", 0, "\\frac{3}{4} & \\frac{1}{4} \\\\"},
    {"solve data/cyclical-3pd.nfg --format dot", 0, "p1 -> p3 [label=\" 1/4 \""},
    {"solve data/chicken.nfg data/pure-coordination.nfg --format csv", 1,
     "data/pure-coordination.nfg,infeasible,none,,,,,\n"},
    {"solve nowhere data/chicken.nfg --format json", 2,
     "}\n{\"schema\": 1, \"file\": \"data/chicken.nfg\", \"status\": \"optimal\""},
    {"solve data/chicken.nfg --batch --format csv", 0, "file,status,"},
    {"classify data/too-many-cooks.nfg --target CCC", 0, "7 at DCC and 6 at CCC"},
    {"classify data/stag-hunt.nfg --format json", 0,
     "\"equilibria\": [[\"C\", \"C\"], [\"D\", \"D\"]], \"equilibria_count\": 2, \"dominant\": "
     "[[], []]"},
    {"classify data/chicken.nfg --format json", 0,
     "\"ii_strict\": {\"holds\": false, \"player\": 1, \"profile\": [\"D\", \"D\"]}"},
    {"classify data/prisoners-dilemma.nfg --format csv", 0,
     "Dominant,\"Player 1: D; Player 2: D\""},
    {"classify --game public-goods -n 30 --multiplier 1", 0, "... (1073741824 in"},
    {"classify --game circular -n 50 --base chicken", 0, "not listed"},
    {"classify --game circular -n 50 --welfare maximin", 2, "whole payoff table"},
    {"apply data/prisoners-dilemma.nfg --exchange 0.76", 1, "1/25 = 0.040000"},
    {"apply data/arbitrary.nfg --exchange 1 --format json", 1,
     "{\"player\": 1, \"action\": 2, \"others\": [[3, 2]], \"gain\": \"7\"}"},
    {"apply data/arbitrary.nfg --pick entropy --digits 2", 0, "9.92, 5.41, 6.67"},
    {"apply data/chicken.nfg --format latex", 0, "C & $3, 3$ & $2, 3$ \\\\"},
    {"apply data/pure-coordination.nfg --format json", 1, "\"resolved\": false"},
    {"apply --game tycoon -n 500 --format json", 0, "\"payoffs\": null"},
    {"apply data/chicken.nfg --exchange 1.5", 2, "from 0 to 1"},
    {"apply data/chicken.nfg --exchange 1/2 --pick keep", 2, "--pick has no meaning"},
    {"apply data/chicken.nfg --matrix data/too-many-cooks-matrix.csv", 2, "2 rows of 2"},
    {"convert --game functional -n 30", 2, "whole payoff table"},
    {"convert data/prisoners-dilemma.nfg --format lp --margin 1/2", 0,
     " - 2 t_1_1 + 6 t_2_1 >= 1\n"},
    {"formulas -c 1 -d 2 -n 3", 0, "is not a dilemma"},
    {"formulas -n 3 --format latex", 0, "$\\frac{c}{c+d(n-1)}$"},
    {"sweep --game cyclical -n 1..3 --format csv", 2,
     "cyclical,3,optimal,strict,3/5,0.6,3/4,0.75,\n"},
    {"sweep --game cyclical -n 1..3 --format json", 2, "\"n\": 1, \"status\": \"error\""},
    {"sweep --game tycoon -n 3 -c 2..3:1/2 --base pd,3,0,5,1 --format csv", 0,
     "tycoon,pd,3,3,optimal,strict,3/5,0.6,3/5,0.6,\ntycoon,\"3,0,5,1\",3,,optimal"},
    {"sweep data/chicken.nfg --margin 0..2 --format csv", 0,
     "1,optimal,partial,1/3,0.3333333333333333,1/3,0.3333333333333333,\n2,optimal"},
    {"sweep - --margin 0,9 < data/chicken.nfg", 0, "infeasible"},
    {"sweep --game public-goods -n 4 --multiplier 3..1:-1", 0, "1/4"},
    {"sweep --game cyclical -n 5..2", 2, "does not lead"},
    {"sweep --game cyclical -n 2..9999999", 2, "limit"},
    {"sweep --game functional -n 3 -d 1..2", 2, "-d has no meaning"},
    {"sweep --game cyclical -n 3 --format svg", 2, "varies"},
    {"sweep --game cyclical,circular -n 2..9 --format svg", 0, ">circular</text>"},
    {"plot data/arbitrary.nfg", 0, ">56/115</text>"},
    {"plot data/pure-coordination.nfg --kind schelling", 1, "no transfer matrix exists"},
    {"plot --game cyclical -n 2000", 2, "limit"},
    {"solve data/chicken.nfg --target CX", 2, "no action 'X'"},
    {"solve data/chicken.nfg --target CCC", 2, "3 actions for 2 players"},
    {"solve data/chicken.nfg --lawyer 1:0", 2, "above 0"},
    {"solve data/chicken.nfg --arith exact --precision 99", 2, "--precision has no meaning"},
    {"solve data/chicken.nfg -n 3", 2, "-n has no meaning"},
    {"solve data/chicken.nfg --format svg", 2, "cannot write svg"},
    {"solve --game cyclical -n 2..4", 2, "rtmx sweep"},
    {"solve --game functional -n 65", 2, "limit of 64"},
    {"solve --game tycoon -n 300 --pick entropy", 2, "limit"},
    {"solve --game circular -n 9000 --target D,C*8999", 2, "limit"},
    {"solve --game tycoon -n 4 --base -1,-4,0,-3 --lawyer equal", 2, "is a loss"}};

START_TEST(says_it) {
    const outcome run = shell("rtmx %s", SAYINGS[_i].arguments);
    ck_assert_msg(run.status == SAYINGS[_i].status, "%d: %s", run.status, run.err);
    assert_contains(format("%s%s", run.out, run.err), SAYINGS[_i].says);
}
END_TEST

static const char *const WIDE[] = {
    "solve --game functional-published -n 9 --lawyer equal",
    "solve data/village.edges --base 3,0,5,1",
    "solve --game public-goods -n 2000 --target C*900,D*1100 --concept nash",
    "formulas -n 3",
    "classify --game functional -n 14",
    "apply --game functional-published -n 5",
    "solve --help",
    "apply --help",
    "verify --help",
    "--help"};

START_TEST(text_fits_a_terminal) {
    size_t count = 0;
    char **lines = text_split(&count, shell("rtmx %s | sed 's/^ /./'", WIDE[_i]).out, "\n");
    ck_assert_uint_gt(count, 5);
    for (size_t k = 0; k < count; k++)
        ck_assert_msg(text_width(lines[k]) <= 80, "%s", lines[k]);
    mem_free_strings(lines, count);
}
END_TEST

START_TEST(a_bad_matrix_is_refused_and_a_rounded_one_is_not) {
    const outcome negative =
        shell("printf '1.1,-0.1\\n0,1\\n' > m; rtmx apply data/chicken.nfg --matrix m");
    ck_assert_int_eq(negative.status, 2);
    assert_contains(negative.err, "m:1: the share from player 1 to player 2 is negative");
    ck_assert_int_eq(
        shell("printf '.5,.2\\n.5,.5\\n' > m; rtmx apply data/chicken.nfg --matrix m").status, 2);
    ck_assert_int_eq(shell("rtmx apply data/chicken.nfg --matrix m --excess").status, 1);
    const outcome rounded =
        shell("printf '.666,.333\\n.333,.666\\n' > m; rtmx apply data/chicken.nfg --matrix m");
    ck_assert_int_eq(rounded.status, 0);
    assert_contains(rounded.err, "within 0.001");
}
END_TEST

/* The command, what must not be in its output, and what must. */
static const char *const ESCAPES[][3] = {{"solve", "\x1B", "\\x1b[2J"},
                                         {"classify", "\x1B", "\\x1b"},
                                         {"apply", "\xC2\x9B", "\\x9b"},
                                         {"solve --format json", "\x1B", "\\u001b"},
                                         {"solve --format dot", "b\"", "b\\\""},
                                         {"apply --format latex", "$_", "\\$\\_\\textbackslash{}"},
                                         {"classify --format latex", "$_", "\\$\\_"},
                                         {"convert --format csv", "\n=", "\n'=1+1"},
                                         {"apply --format csv", ",@", ",'@x"},
                                         {"classify --format csv", ",\"=", ",\"'="},
                                         {"convert --format lp", "\nEnd x", "\\x0aEnd x"},
                                         {"plot", "<b", "&lt;b&quot;&gt;&amp;"},
                                         {"convert --format nfg", "\x1B", "b\\\""}};

START_TEST(names_stay_text) {
    static const char game[] =
        "{\"title\": \"\\u001b[2J\\u009b\", \"players\": [\"<b\\\">&\\u001b\", \"\\nEnd x\"], "
        "\"actions\": "
        "[[\"=1+1\", \"$_\\\\\"], [\"@x\", \"-y\"]], \"payoffs\": [[[3,3],[0,4]],[[4,0],[1,1]]]}";
    put_file("game", game, strlen(game));
    const outcome run = shell("rtmx %s game", ESCAPES[_i][0]);
    ck_assert_int_eq(run.status, 0);
    ck_assert_ptr_null(strstr(run.out, ESCAPES[_i][1]));
    ck_assert_ptr_null(strchr(run.err, '\x1B'));
    assert_contains(run.out, ESCAPES[_i][2]);
}
END_TEST

/* A picture from a game's structure is the picture from its table. */
START_TEST(diagrams_agree_with_tables) {
    const char *const games[] = {"data/harvest.csv", "data/village.edges --base 3,0,5,1",
                                 "--game circular -n 6 --base chicken"};
    for (size_t k = 0; k < LENGTH(games); k++) {
        const outcome run = shell(
            "rtmx solve %s --format csv > m && rtmx convert %s > t.nfg && for g in '%s' t.nfg; do "
            "rtmx plot $g --matrix m --kind schelling | grep -c circle; "
            "rtmx plot $g --matrix m --kind schelling | cksum; done | sort -u | wc -l",
            games[k], games[k], games[k]);
        ck_assert_int_eq(strtol(run.out, NULL, 10), 2);
    }
}
END_TEST

/* A game, how many bars its diagram has with the key's, and what the key says. */
static const char *const BARS[][3] = {
    {"data/harvest.csv", "0\n", "a player who defects"},
    {"data/harvest.csv --tolerance 2", "11\n", "half-width of the payoffs, as given"},
    {"data/episodes.csv", "7\n", "half-width at 95% confidence<"},
    {"data/episodes.csv --symmetric --confidence 0.999", "7\n", "at 99.9% confidence<"}};

START_TEST(a_box_is_drawn_as_bars) {
    const outcome run = shell("rtmx plot %s --kind schelling | tee d.svg", BARS[_i][0]);
    assert_contains(run.out, BARS[_i][2]);
    ck_assert_str_eq(shell("grep -c 'h70m' d.svg").out, BARS[_i][1]);
}
END_TEST

/* No input is known to cause a fault, so one is planted in the first point. */
START_TEST(a_fault_ends_a_batch_after_its_rows) {
    task t;
    task_begin(&t, options_of("", NULL));
    batch b = {.t = &t, .out = capture(), .format = FORMAT_TEXT, .of_files = true};
    const rtmx_error fault = {.code = RTMX_INTERNAL, .message = "planted"};
    batch_add(&b, "data/chicken.nfg")->error = mem_copy(&fault, 1, sizeof fault);
    batch_add(&b, "nowhere");
    batch_add(&b, "data/stag-hunt.nfg");
    ck_assert(batch_run(&b));
    size_t failed = 0;
    rtmx_error error;
    ck_assert_int_eq(batch_end(&b, NULL, &failed, &error), RTMX_INTERNAL);
    ck_assert_uint_eq(failed, 1);
    assert_contains(error.message, "1 of the 3 games");
    const char *rows = captured(b.out, NULL);
    assert_contains(rows, "planted");
    assert_contains(rows, "data/stag-hunt.nfg");
}
END_TEST

static char *spell_waiting(const goal *aim, const deviation *d) {
    (void)aim, (void)d;
    return mem_string("someone waits");
}

static void summarise_waiting(char **texts, const goal *aim, const orbits *alike,
                              const proof *level) {
    (void)alike;
    for (size_t k = 0; k < level->count; k++)
        texts[k] = spell_waiting(aim, &level->items[k].d);
}

START_TEST(a_kind_may_have_no_words_or_its_own) {
    rtmx_game *game = game_of("data/village.edges --base pd");
    const rtmx_result *result = solved(game, "");
    const game_kind *own = game->kind;
    game_kind kind = *own;
    game->kind = &kind;
    kind.words = NULL;
    const char *plain = written(result, "");
    kind.words = &(game_words){.deviations = &(deviation_words){spell_waiting, summarise_waiting}};
    const char *replaced = written(result, "");
    game->kind = own;
    assert_contains(plain, "switches to");
    assert_contains(replaced, "sets the level.\n  - someone waits\n");
}
END_TEST

TESTS(reports) {
    ADD(a_fault_ends_a_batch_after_its_rows);
    ADD(a_kind_may_have_no_words_or_its_own);
    ADD_EACH(says_it, SAYINGS);
    ADD_EACH(text_fits_a_terminal, WIDE);
    ADD(a_bad_matrix_is_refused_and_a_rounded_one_is_not);
    ADD_EACH(names_stay_text, ESCAPES);
    ADD(diagrams_agree_with_tables);
    ADD_EACH(a_box_is_drawn_as_bars, BARS);
}
