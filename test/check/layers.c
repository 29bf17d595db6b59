/* Which code may know of which. */
#include "support.h"

/* Every folder of src, after those that it may use. "words" stands for each kind's words, and
 * "game/KIND" for the rest of its folder. */
static const char ORDER_OF_LAYERS[] =
    "base number poly expr lp lp/arith lp/simplex lp/transport lp/entropy model check transfer "
    "game game/KIND analysis format/input format/cell format/sheet format/detect format/table "
    "format/graph format/write format/saved format/markov format report/text words report "
    "report/svg solve derive api cli";

/* Pairs in which the first may not use the second, although that comes before it. */
static const char APART[] = "(model|check|game|game/KIND|analysis|format.*|report.*|words) lp.*|"
                            "(transfer|game|game/KIND) check|"
                            "(game|game/KIND|analysis|format.*|report.*|words) transfer|"
                            "format/graph format/table|cli .*";

/* An awk program. From lines "FILE FILE WHAT", it prints those in which the first may not use the
 * second. The command may use only the library's public names. */
static const char JUDGE[] =
    "function layer(file) {"
    "  if (file ~ /^game\\/.*words\\.[cho]$/) return \"words\";"
    "  sub(/\\/[^\\/]*$/, \"\", file); sub(/^game\\/.*/, \"game/KIND\", file); return file }"
    "BEGIN { for (k = split(order, list); k > 0; k--) rank[list[k]] = k }"
    "{ a = layer($1); b = layer($2) }"
    "!(a in rank) || !(b in rank) || rank[a] < rank[b] ||"
    "(a != b && (a \" \" b) ~ (\"^(\" apart \")$\") && !(a == \"cli\" && $3 ~ /^_?rtmx_/))";

/* These print such lines, in src or in its copy of objects. A weak symbol is no use, since the
 * linker does without it. */
static const char INCLUDES[] = "grep -r --include=*.[ch] '^#include \".*/' . | "
                               "sed 's|^\\./\\([^:]*\\):#include \"\\(.*\\)\".*|\\1 \\2 include|'";
static const char CALLS[] =
    "(cd $ROOT/src && ls */*.c */*/*.c) | sed 's/c$/o/' | xargs nm -A -P -g | tr -d : | awk '"
    "$3 == \"U\" { used[$1 \" \" $2] } $3 ~ /^[A-TV-Z]$/ { home[$2] = $1 }"
    "END { for (use in used) { split(use, part);"
    "      if (part[2] in home) print part[1], home[part[2]], part[2] } }'";

static const char *misuses(const char *folder, const char *uses) {
    const outcome run = shell("(cd %s && %s) > uses && test $(wc -l < uses) -gt 1000 && "
                              "awk -v order='%s' -v apart='%s' '%s' uses",
                              folder, uses, ORDER_OF_LAYERS, APART, JUDGE);
    ck_assert_msg(run.status == 0, "%s", run.err);
    return run.out;
}

START_TEST(a_folder_includes_only_those_below) {
    ck_assert_str_eq(misuses("$ROOT/src", INCLUDES), "");
}
END_TEST

START_TEST(a_folder_calls_only_those_below) {
    ck_assert_str_eq(misuses("$RTMX_BUILD/src", CALLS), "");
}
END_TEST

/* An object, and a function that it must not call. */
static const char *const PLANTED[][2] = {{"derive/basis.o", "rtmx_solve"},
                                         {"game/table/rules.o", "page_say"},
                                         {"format/table/npy.o", "read_edge_list"},
                                         {"model/game.o", "check_derivation"},
                                         {"check/bound.o", "lp_solve"},
                                         {"cli/help.o", "mem_free"}};

START_TEST(a_call_that_needs_no_include_is_found) {
    const char *object = PLANTED[_i][0];
    const char *callee = PLANTED[_i][1];
    ck_assert_int_eq(shell("cp -R $RTMX_BUILD/src objects && rm objects/%s && "
                           "echo 'void %s(void); void planted(void) { %s(); }' | "
                           "$RTMX_CC -c -x c -o objects/%s -",
                           object, callee, callee, object)
                         .status,
                     0);
    const char *found = misuses("objects", CALLS);
    assert_contains(found, object);
    assert_contains(found, callee);
}
END_TEST

/* Any kind may be expanded to a table. */
START_TEST(only_its_own_folder_and_its_readers_know_a_kind) {
    const outcome run = shell("cd $ROOT/src && for kind in game/*/; do echo \"checked $kind\"; "
                              "grep -rF \"#include \\\"$kind\" . | "
                              "grep -v -e \"^./$kind\" -e '^./format/' -e table/expand.h; done");
    assert_contains(run.out, "checked game/network/\n");
    assert_contains(run.out, "checked game/table/\n");
    ck_assert_msg(!strstr(run.out, "./"), "%s", run.out);
}
END_TEST

START_TEST(few_files_outside_the_model_and_the_kind_know_of_states) {
    ck_assert_str_eq(
        shell("cd $ROOT/src && grep -rlE --include=*.[ch] "
              "'game->states|after->states|->dynamics|game_menu|policy_is_|tied_states' . | "
              "grep -vE '^./(model|game/markov|format/markov)/' | sort")
            .out,
        "./analysis/facts.c\n./analysis/verify.c\n./check/constraints.c\n./format/family_read.c\n");
}
END_TEST

/* How the command names a game, and how the verifier does. */
static const char *const KINDS[][2] = {
    {"data/arbitrary.nfg --excess", "data/arbitrary.nfg"},
    {"data/village.edges --base chicken", "data/village.edges base chicken"},
    {"data/harvest.csv", "data/harvest.csv"},
    {"data/episodes.csv", "data/episodes.csv"},
    {"data/harvest.csv --tolerance 0.1", "data/harvest.csv tolerance 0.1"},
    {"data/ecological-2.csv", "data/ecological-2.csv"},
    {"--payoff 9-x+total/2 --choices 0..9 -n 30", "- payoff 9-x+total/2 choices 0..9 n 30"},
    {"--game coins --concept nash", "- game coins"},
    {"--game functional-published -n 11", "- game functional-published n 11"},
    {"--game circular -n 200", "- game circular n 200"}};

START_TEST(a_verifier_needs_no_solver) {
    ck_assert_int_eq(shell("rtmx solve %s -o result.json", KINDS[_i][0]).status, 0);
    ck_assert_str_eq(shell("$RTMX_BUILD/verifier result.json %s", KINDS[_i][1]).out, "verified\n");
    shell("sed 's|\"margin\": \"0\"|\"margin\": \"1/1000\"|' result.json > wrong.json");
    const outcome wrong = shell("$RTMX_BUILD/verifier wrong.json %s", KINDS[_i][1]);
    ck_assert_int_eq(wrong.status, RTMX_REJECTED);
    assert_contains(wrong.out, "tempted");
}
END_TEST

START_TEST(the_verifier_holds_no_search) {
    const char *defined = "nm $RTMX_BUILD/%s | grep -cE '^[0-9a-f]+ [^Uvw] _?(%s)$'";
    const char *untrusted =
        "[A-Z]+_SEARCH|lp_solve|master_solve|page_say|unfold_profiles|basis_find";
    ck_assert_str_eq(
        shell(defined, "verifier", "check_certificate|check_derivation|TABLE_KIND").out, "3\n");
    ck_assert_str_eq(shell(defined, "verifier", untrusted).out, "0\n");
    ck_assert_int_ge(strtol(shell(defined, "rtmx", untrusted).out, NULL, 10), 8);
}
END_TEST

TESTS(layers) {
    ADD(a_folder_includes_only_those_below);
    ADD(a_folder_calls_only_those_below);
    ADD_EACH(a_call_that_needs_no_include_is_found, PLANTED);
    ADD(few_files_outside_the_model_and_the_kind_know_of_states);
    ADD(only_its_own_folder_and_its_readers_know_a_kind);
    ADD_EACH(a_verifier_needs_no_solver, KINDS);
    ADD(the_verifier_holds_no_search);
}
