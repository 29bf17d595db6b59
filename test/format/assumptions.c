/* What is taken on trust about a file stands in the report, with the option that settles it. */
#include <glob.h>

#include "format/invariants.h"

#define ROWS "C,C,3,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n"

/* ---- Clean files ---- */

static void expect_clean(const rtmx_game *game) {
    ck_assert_msg(game->account.count == 0, "%s", game->account.assumed[0]);
    const rtmx_result *result = solved(game, "");
    assert_contains(written(result, "--format json"), "\"assumed\": []");
    ck_assert_ptr_null(strstr(written(result, ""), "ssum"));
}

/* Besides games, data/ has transfer matrices and a policy. */
START_TEST(the_examples_are_clean) {
    glob_t found;
    ck_assert_int_eq(glob("data/*", 0, NULL, &found), 0);
    for (size_t k = 0; k < found.gl_pathc; k++) {
        const char *path = found.gl_pathv[k];
        if (strstr(path, "-matrix.csv") || strstr(path, "grim-trigger"))
            continue;
        const char *set = strstr(file_text(path), "- epsilon\"") ? "--set epsilon=1" : "";
        const rtmx_game *game = game_of(format("%s --guess no %s", path, set));
        ck_assert_uint_eq(game->account.count, 0);
    }
    globfree(&found);
}
END_TEST

/* The text, the options, and the word of --input for its layout. */
static const char *const CLEAN[][3] = {
    {"a1,a2,r1,r2\n" ROWS, "", "profiles"},
    {ROWS, "", "profiles"},
    {"round,player,action,payoff\n1,a,C,3\n1,b,C,3\n2,a,C,0\n2,b,D,4\n3,a,D,4\n3,b,C,0\n"
     "4,a,D,1\n4,b,D,1\n",
     "--episode round --player player", "log"},
    {",C,D\nC,\"3,3\",\"0,4\"\nD,\"4,0\",\"1,1\"\n", "", "grid"},
    {"||C|D|\n|-|-|-|\n|C|3, 3|0, 4|\n|D|4, 0|1, 1|\n", "", "grid"},
    {"\\begin{tabular}{ccc} & C & D \\\\ C & 3,3 & 0,4 \\\\ D & 4,0 & 1,1 \\end{tabular}", "",
     "grid"},
    {",C,D\nC,3,0\nD,4,1\n", "--symmetric", "matrix"},
    {"3 0\n4 1\n\n3 4\n0 1\n", "", "matrices"},
    {"cooperators,cooperate,defect\n0,,1\n1,0,2.5\n2,1.5,4\n3,3,\n", "", "schelling"},
    {"state,a_x,a_y,u_x,u_y,to_state\ndelta,,,0.5,0.5,\ns,C,,1,2,s\ns,D,,2,0,s\n", "", "markov"},
    {"source,target,weight\na,b,2\nb,c,1\n", "", "edges"},
    {"a b\nb c\n", "--base pd", "edges"},
    {"a b 2\nb c 1\n", "--base pd", "edges"},
    {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "", "adjacency"},
    {"1 2 3 4\n2\n3 4\n4\n", "", "adjlist"},
    {"2\n2 2\n3 4 0 1 3 0 4 1\n", "", "gam"},
    {"[1 1] : [ 3 3 ]\n[2 1] : [ 4 0 ]\n[1 2] : [ 0 4 ]\n[2 2] : [ 1 1 ]\n", "", "gamut"},
    {"{\"players\": [\"a\", \"b\"], \"actions\": [[\"C\", \"D\"], [\"C\", \"D\"]], "
     "\"payoffs\": [[[3, 3], [0, 4]], [[4, 0], [1, 1]]]}",
     "", "json"},
    {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "", "gml"},
    {"<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'/></graph></graphml>",
     "", "graphml"},
    {"<gexf><graph><nodes><node id='a'/><node id='b'/></nodes>"
     "<edges><edge source='a' target='b'/></edges></graph></gexf>",
     "", "gexf"},
    {"{\"nodes\": [{\"id\": 1}, {\"id\": 2}], \"links\": [{\"source\": 1, \"target\": 2}]}", "",
     "node-link"},
    {"*Vertices 2\n*Edges\n1 2\n", "", "pajek"},
    {"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "", "mtx"}};

START_TEST(a_plain_file_of_each_layout_is_clean) {
    const rtmx_game *game = game_from(CLEAN[_i][0], CLEAN[_i][1]);
    expect_clean(game);
    ck_assert_pstr_eq(game->pins->value[OPTION_INPUT], CLEAN[_i][2]);
}
END_TEST

/* ---- Each kind of assumption ---- */

static const struct {
    const char *text, *options;
    const char *confirm; /* the options that say what was assumed */
    const char *change;  /* those that give another game, or NULL */
} KINDS[] = {
    /* The dialect */
    {"a b 0,5\nb c 1,5\n", "--base pd", "--separator space", "--separator comma"},
    {"a1,a2,r1,r2\n#C,D,0,9\n" ROWS, "", "--comments yes", NULL},
    {";C;D\nC;1,5;0,5\nD;2,5;1,0\n", "", "--input grid", "--symmetric --decimal comma"},
    /* The first row of an edge list: pandas' numbers, an edge like them, and words seen once */
    {"0,1\n1.0,2.0\n2.0,3.0\n", "--base pd", "--header yes", "--header no"},
    {"0,1\n1,2\n1,3\n3,4\n", "--base pd", "--header no", "--header yes"},
    {"x y\na b 2\nb c 3\n", "--base pd", "--header no", NULL},
    /* Its columns */
    {"from,to,hours\na,b,2\nb,c,3\n", "", "--edges from,to,hours", "--edges from,to"},
    {"who,whom,note,weight\na,b,x,2\nb,c,y,3\n", "--base pd --header yes",
     "--edges who,whom,weight", NULL},
    {"{\"nodes\": [1, 2], \"links\": [{\"source\": 1, \"target\": 2, \"cost\": 5}]}", "",
     "--edges source,target", "--edges source,target,cost"},
    /* Its edges */
    {"Ann Bob\nBOB Cy\n", "--base pd", "--case ignore", "--case keep"},
    {"source,target\na,b\nb,a\nb,c\n", "", "--undirected", "--directed"},
    {"source,target,weight\na,b,3\nb,a,1\n", "--repeats sum", "--undirected", "--directed"},
    {"source,target\na,b\na,b\nb,c\n", "", "--repeats once", "--repeats sum"},
    {"0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n", "", "--directed", "--undirected"},
    /* Tables: the order of rewards, the axis of players, and columns that no heading explains */
    {"0,0,1\n1,1.5,2.5\n2,3,4\n", "--count others", "--payoffs 2,3", "--payoffs 3,2"},
    {"[[[7, 6], [1, 8]], [[10, 0], [3, 2]]]", "", "--player-axis last", "--player-axis first"},
    {"0 0 3 3\n0 1 0 4\n1 0 4 0\n1 1 1 1\n", "", "--actions 1,2 --payoffs 3,4", NULL},
    /* Logs: a player with one action, a running total, and a column that tells games apart */
    {"a1,a2,r1,r2\nC,C,3,3\nC,D,0,4\n", "", "--actions a1,a2", NULL},
    {"a1,a2,r1,r2\nD,D,3,2\nC,D,4,10\nD,C,14,10\nC,C,21,16\nD,D,24,18\nC,D,25,26\n", "",
     "--actions a1,a2 --payoffs r1,r2", NULL},
    {"room,action1,action2,payoff1,payoff2\nx,C,C,3,3\nx,C,D,0,4\nx,D,C,4,0\nx,D,D,1,1\n"
     "y,C,C,30,30\ny,C,D,0,40\ny,D,C,40,0\ny,D,D,10,10\n",
     "", "--actions action1,action2 --payoffs payoff1,payoff2", NULL}};

static const rtmx_game *kind_with(int kind, const char *more) {
    return game_from(KINDS[kind].text, format("%s %s", KINDS[kind].options, more));
}

/* The report on one line, however it was wrapped. */
static const char *unwrapped(const char *report) {
    text_buffer text = {0};
    for (const char *at = report; *at; at++)
        if (!text_is_space(*at) || !text_is_space(at[1]))
            text_add(&text, text_is_space(*at) ? " " : at, 1);
    return keep(text.data);
}

/* From "Proof" to the next line that is not indented. */
static const char *proof_in(const char *report) {
    const char *start = strstr(report, "\nProof ");
    ck_assert_ptr_nonnull(start);
    const char *end = start;
    do
        end = strchr(end + 1, '\n');
    while (end[1] == ' ');
    return format("%.*s", (int)(end - start), start);
}

START_TEST(an_assumption_stands_beside_the_answer) {
    const rtmx_game *game = kind_with(_i, "");
    ck_assert_uint_eq(game->account.count, 1);
    const char *sentence = game->account.assumed[0];
    assert_contains(sentence, KINDS[_i].confirm);
    if (KINDS[_i].change)
        assert_contains(sentence, KINDS[_i].change);
    put_file("in", KINDS[_i].text, strlen(KINDS[_i].text));
    const outcome run = shell("rtmx solve in --quiet %s", KINDS[_i].options);
    ck_assert_str_eq(run.err, "");
    assert_contains(unwrapped(run.out), sentence);
    assert_contains(proof_in(run.out), "assum");
    assert_contains(written(solved(game, ""), "--format json"),
                    format("\"assumed\": [\"%s\"]", sentence));
}
END_TEST

START_TEST(guess_no_refuses_it_and_offers_the_answer) {
    assert_contains(refusal_of(KINDS[_i].text, strlen(KINDS[_i].text),
                               format("%s --guess no", KINDS[_i].options)),
                    KINDS[_i].confirm);
}
END_TEST

START_TEST(the_options_that_it_names_settle_it) {
    const char *assumed = fingerprint_of(kind_with(_i, ""));
    const rtmx_game *confirmed = kind_with(_i, KINDS[_i].confirm);
    expect_clean(confirmed);
    ck_assert_str_eq(fingerprint_of(confirmed), assumed);
    if (KINDS[_i].change) {
        const rtmx_game *changed = kind_with(_i, KINDS[_i].change);
        ck_assert_uint_eq(changed->account.count, 0);
        ck_assert_str_ne(fingerprint_of(changed), assumed);
    }
}
END_TEST

START_TEST(each_of_several_is_settled_by_its_own_option) {
    const char *text = "from,to,hours\nAnn,Bob,2\nBOB,Cy,3\n";
    ck_assert_uint_eq(game_from(text, "")->account.count, 2);
    const rtmx_game *game = game_from(text, "--case ignore");
    ck_assert_uint_eq(game->account.count, 1);
    assert_contains(game->account.assumed[0], "--edges");
    expect_clean(game_from(text, "--case ignore --edges from,to,hours"));
}
END_TEST

TESTS(assumptions) {
    ADD(the_examples_are_clean);
    ADD_EACH(a_plain_file_of_each_layout_is_clean, CLEAN);
    ADD_EACH(an_assumption_stands_beside_the_answer, KINDS);
    ADD_EACH(guess_no_refuses_it_and_offers_the_answer, KINDS);
    ADD_EACH(the_options_that_it_names_settle_it, KINDS);
    ADD(each_of_several_is_settled_by_its_own_option);
}
