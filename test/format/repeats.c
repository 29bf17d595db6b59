/* Pairs that a network's file lists more than once, in one direction or in both. */
#include "format/graphs.h"

#define HEAD "source,target,weight\n"
#define GML(kind, edges)                                                                           \
    "graph [ " kind " node [ id 1 ] node [ id 2 ] node [ id 3 ] " edges                            \
    " edge [ source 2 target 3 ] ]"
#define TWICE "edge [ source 1 target 2 key 0 ] edge [ source 1 target 2 key 1 ]"
#define MTX "%%MatrixMarket matrix coordinate "

static const char DOUBLED[] = "1, 2, 3: 1-2=2 2-3";

/* The text, the options, the graph, and the option that an assumption names, if there is one. */
static const char *const GOOD[][4] = {
    /* A list may dispute that it is undirected. */
    {HEAD "a,b,3\nb,a,1\n", "--repeats sum", "a, b: a-b=4", "--directed"},
    {HEAD "a,b,3\nb,a,1\n", "--directed", "a, b: a>b=3 b>a"},
    {HEAD "a,b,2\nb,a,2\nb,c,1\n", "", "a, b, c: a-b=2 b-c", "--directed"},
    {HEAD "a,b,2\nb,a,2\nb,c,1\n", "--directed", "a, b, c: a-b=2 b>c"},
    {HEAD "a,b,2\nb,a,2\nb,c,1\n", "--undirected", "a, b, c: a-b=2 b-c"},
    {HEAD "a,b,2\nb,a,2\nb,c,1\nc,b,1\n", "", "a, b, c: a-b=2 b-c"},
    /* Repeats count once, and that is said. */
    {HEAD "a,b,2\na,b,5\n", "", "a, b: a-b=5", "--repeats sum"},
    {GML("", TWICE), "", "1, 2, 3: 1-2 2-3", "--repeats sum"},
    /* In some formats they add up. */
    {"% sym positive\n% 3 3 3\n1 2\n1 2\n2 3\n", "", DOUBLED},
    {"% sym positive\n1 2\n2 1\n2 3\n", "", DOUBLED},
    {"% asym positive\n1 2\n1 2\n2 1\n", "", "1, 2: 1>2=2 2>1"},
    {"% sym positive\n1 2 3\n1 2 4\n", "", "1, 2: 1-2=7"},
    {"% sym positive\n1 2\n1 2\n2 3\n", "--repeats once", "1, 2, 3: 1-2 2-3"},
    {GML("multigraph 1", TWICE), "", DOUBLED},
    {GML("multigraph 1",
         "edge [ source 1 target 2 weight 0.5 ] edge [ source 1 target 2 weight 1.5 ]"),
     "", DOUBLED},
    {GML("multigraph 1 directed 1", TWICE), "", "1, 2, 3: 1>2=2 2>3"},
    {GML("multigraph 1", TWICE), "--repeats once", "1, 2, 3: 1-2 2-3"},
    {MTX "real symmetric\n3 3 3\n2 1 0.5\n2 1 1.5\n3 2 1\n", "", DOUBLED},
    {MTX "integer general\n2 2 3\n1 2 3\n1 2 4\n2 1 1\n", "", "1, 2: 1>2=7 2>1"}};

START_TEST(reads_the_graph_and_says_what_it_assumed) {
    const rtmx_game *game = game_from(GOOD[_i][0], GOOD[_i][1]);
    ck_assert_str_eq(graph_of(game), GOOD[_i][2]);
    ck_assert_uint_eq(game->account.count, GOOD[_i][3] != NULL);
    if (GOOD[_i][3])
        assert_contains(game->account.assumed[0], GOOD[_i][3]);
}
END_TEST

static const char *const ASKED[][6] = {
    /* Another column tells the repeats apart, so these are several networks. */
    {"source,target,relation,weight\na,b,advice,1\nb,c,advice,4\na,b,trust,5\n", "",
     "--repeats sum", "a, b, c: a-b=6 b-c=4", "--repeats once", "a, b, c: a-b=5 b-c=4"},
    {"source,target,weight,year\na,b,1,2020\nb,c,4,2020\na,b,5,2021\n", "", "--repeats sum",
     "a, b, c: a-b=6 b-c=4"},
    {"source,target,type\na,b,kin\nb,c,kin\na,b,work\n", "", "--repeats sum", "a, b, c: a-b=2 b-c"},
    /* The first cell of a column does not speak for the rest. */
    {"Source,Target,Type\na,b,\nb,c,Directed\n", "", "--directed", "a, b, c: a>b b>c",
     "--undirected", "a, b, c: a-b b-c"},
    {"source,target,yr\na,b,1998\nb,c,2004\n", "", "--edges source,target", "a, b, c: a-b b-c"},
    {"source,target,UNIXTS\na,b,1500000000\nb,c,1500000060\n", "", "--edges source,target",
     "a, b, c: a-b b-c"}};

START_TEST(advice_leads_to_the_graph) {
    expect_advice(ASKED[_i]);
}
END_TEST

TESTS(repeats) {
    ADD_EACH(reads_the_graph_and_says_what_it_assumed, GOOD);
    ADD_EACH(advice_leads_to_the_graph, ASKED);
}
