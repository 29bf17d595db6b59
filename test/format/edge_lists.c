/* Lists of edges and of neighbours, and the tables that must not pass for them. */
#include "base/index.h"
#include "format/cell/lookup.h"
#include "format/graphs.h"

#define BASE "--base pd"
#define STAMP "#make.py -n 3\n# GMT Mon Jan  5 10:00:00 2026\n# \n"

static const char PATH[] = "a, b, c: a-b b-c";
static const char WEIGHTED[] = "a, b, c: a-b=2 b-c=1/2";
static const char NUMBERED[] = "1, 2, 3: 1-2 2-3";
static const char STAR[] = "1, 2, 3, 4: 1-2 1-3 1-4 3-4";

static const char *const GOOD[][4] = {
    /* Names, weights and repeats */
    {"a b\nb c\n", BASE, PATH, "3 players, 2 unweighted edges; undirected"},
    {"1,2\n1,3\n2,3\n", BASE, "1, 2, 3: 1-2 1-3 2-3"},
    {"9 3\n3 1\n", BASE, "9, 3, 1: 9-3 3-1"},
    {"a b 2\nb c 0,5\n", BASE, WEIGHTED, "weights: column 3"},
    {"0 1\t0.5\n1 2\t0.5\n2\t0 0.5\n", BASE, "0, 1, 2: 0-1=1/2 0-2=1/2 1-2=1/2"},
    {"a b 2\nb c\n", BASE, "a, b, c: a-b=2 b-c", "1 edge has no weight"},
    {"a b 0.333333\n", BASE " --snap 1e-5", "a, b: a-b=1/3"},
    {"a b\nc\n", "--input edges", "a, b, c: a-b", "only one name"},
    {"z\na b\nc\n", BASE, "z, a, b, c: a-b"},
    {"a b 3\nb a 1\n", BASE, "a, b: a-b", "1 repeat dropped"},
    {"a b 1/4\nb a 3/4\n", BASE " --repeats sum", "a, b: a-b", "added"},
    {"a b 3\nb a 1\n", "--directed", "a, b: a>b=3 b>a", "Prisoner's"},
    {"a b\nb b 5 # talks to itself\n", BASE, "a, b: a-b", "self-loop"},
    {"Ann Bob\nBOB ann\n", BASE, "Ann, Bob: Ann-Bob", "--case keep"},
    {"from;to\n1;2\n2,0;3\n", BASE, "1, 2, 3: 1-2 2-3", "one number"},
    {"Ann Bob\nBob Ann.\n", BASE, "Ann, Bob, Ann.: Ann-Bob Bob-Ann.", "last mark"},
    {"a A\n", BASE " --case keep", "a, A: a-A"},
    {"Zo\xC3\xAB b\nb c\nc Zoe\xCC\x88\n", BASE " --case keep",
     "Zo\xC3\xAB, b, c: Zo\xC3\xAB-b Zo\xC3\xAB-c b-c"},
    {"1 2\n2.0 3\n3.00e+00 4\n", BASE, "1, 2, 3, 4: 1-2 2-3 3-4", "one number"},
    {"1.1 1.10\n1.10 1.2\n1.2 1.3\n1.3 1.1\n", BASE,
     "1.1, 1.10, 1.2, 1.3: 1.1-1.10 1.1-1.3 1.10-1.2 1.2-1.3"},
    /* Dictionaries */
    {"a b {'weight': 2}\nb c {'colour': 'a, b: c', 'weight': np.float64(0.5)}\n", "", WEIGHTED,
     "ignored on edges: colour"},
    {"a b {'Weight': 2, 'length': 9}\nb c {'weight': '1/2'}\n", "", WEIGHTED},
    {"a b {'time': 4}\nb c {}\n", "", PATH, "time"},
    {"(0, 1) (0, 2) {}\n", BASE, "(0, 1), (0, 2): (0, 1)-(0, 2)"},
    {"source,target,attrs\na,b,{'weight': 2}\nb,c,{'weight': 0.5}\n", "", WEIGHTED},
    /* Headers */
    {"Weight,Type,Target,Source\n2,Undirected,b,a\n0.5,Undirected,c,b\n", "", WEIGHTED},
    {"Source,Target,Type,Id\na,b,Directed,0\nb,c,Undirected,1\n", "", "a, b, c: a>b b-c",
     "partly directed"},
    {"Source,Target,Type\na,b,Directed\nb,c,Directed\n", "--undirected", PATH},
    {"id,source,target\n7,a,b\n8,b,c\n", "", PATH, "ignored: id"},
    {"from,to,timestamp\na,b,10\nb,c,20\n", "", PATH, "ignored: timestamp"},
    {"from,to,timestamp\na,b,2\nb,c,0.5\n", "--edges from,to,timestamp", WEIGHTED},
    {"from,to,hours\na,b,2\nb,c,0.5\n", "", WEIGHTED, "weights: hours"},
    {"count,from,to,value,weight\n5,a,b,7,2\n5,b,c,7,0.5\n", "", WEIGHTED},
    {"source_type,source_id,target_type,target_id\nx,a,y,b\nx,b,y,c\n", "", PATH},
    {"person1,person2\na,b\nb,c\n", BASE, PATH},
    {"n1 n2\nn3 n4\nn4 n5\n", BASE, "n1, n2, n3, n4, n5: n1-n2 n3-n4 n4-n5"},
    {"t i j\n20 1 2\n40 2 3\n", BASE, NUMBERED},
    {"who,whom\n1,2\n2,3\n", BASE, NUMBERED, "ends: who, whom"},
    {"who,whom,hours\na,b,2\nb,c,0.5\n", BASE, WEIGHTED},
    {"who,whom\nAnn,Bob\n", BASE " --header yes", "Ann, Bob: Ann-Bob"},
    {"hub 1\n1 2\n2 3\n", BASE, "hub, 1, 2, 3: hub-1 1-2 2-3"},
    {"# weight source target\n2 a b\n0.5 b c\n", "", WEIGHTED},
    {"# source -> target\na b 2\nb c 0.5\n", BASE, WEIGHTED},
    {"# weights are hours\na b 2\nb c 0.5\n", BASE, WEIGHTED},
    {"0,1,2\na,b,2\nb,c,0.5\n", BASE, WEIGHTED},
    {",0,1\n0,1,2\n1,1,3\n2,1,4\n3,3,4\n", BASE, STAR},
    {"\"from\" \"to\"\n\"2\" 1 2\n\"5\" 2 3\n", "", NUMBERED},
    {"from to\n1 1 2\n2 1 3\n3 1 4\n4 3 4\n", "", STAR},
    {"My friends\n\na,b\nb,c\n", BASE, PATH, "title"},
    /* Numbers that only seem to count the rows */
    {"0 1 2\n1 2 5\n2 3 1\n3 4 7\n4 0 2\n", BASE, "0, 1, 2, 3, 4: 0-1=2 0-4=2 1-2=5 2-3 3-4=7"},
    {"1 0 0.5\n2 0 2\n3 1 4\n4 1 1\n", BASE, "1, 0, 2, 3, 4: 1-0=1/2 1-3=4 1-4 0-2=2"},
    /* What comments say */
    {"# Directed graph: x\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "",
     "1, 2, 3: 1>2 2>3", "directed, as a comment says"},
    {"# Nodes: 2\n# FromNodeId\tToNodeId\n7\t9\n9\t7\n", "", "7, 9: 7-9", "1 repeat dropped"},
    {"# Nodes: 4 Edges: 2\n0 1\n1 3\n", "", "0, 1, 3, 2: 0-1 1-3", "1 without edges"},
    {"# not a directed graph\na b\nb c\n", BASE, PATH},
    {"# directed by Ann\na b\nb c\n", BASE, PATH},
    {"# Undirected graph\na b\n", "--directed", "a, b: a>b", "says that edges are undirected"},
    {"% asym posweighted\n% 2 4 4\n1 2 2 1500000000\n2 4 .5 1500000060\n", "",
     "1, 2, 4, 3: 1>2=2 2>4=1/2", "ignored: column 4"},
    {"% sym signed\n1 2 -1\n2 3 1\n", "--edges 1,2", NUMBERED},
    {"% bip unweighted\n% 2 2 2\n1 1\n2 1\n", "",
     "left 1, right 1, left 2, right 2: left 1-right 1 right 1-left 2", "bipartite"},
    /* Adjacency lists */
    {"1 2 3 4\n2\n3 4\n4\n", "", STAR, "adjacency list"},
    {"1 2 3 4\n2 1\n3 1 4\n4 1 3\n", "--repeats sum", STAR, "symmetric"},
    {"1: 2, 3, 4\n3: 4\n", "", "1, 3, 2, 4: 1-3 1-2 1-4 3-4"},
    {"b a c\n", "--input adjlist --directed", "b, a, c: b>a b>c"},
    {STAMP "1 2 3\n2 3\n3\n", "", "1, 2, 3: 1-2 1-3 2-3"},
    {STAMP "a b\nb\n#c\n", "", "a, b, #c: a-b"},
    {STAMP "a 1\nb {'weight': 2}\nb 1\nc {'weight': 0.5}\nc 0\n", "", WEIGHTED, "multiline"}};

START_TEST(reads_the_graph) {
    expect_graph(GOOD[_i]);
}
END_TEST

static const char *const ASKED[][6] = {
    {"a b\nb c\n", "", "--base pd", PATH},
    {"01 2\n2 1\n2 3\n", BASE, "--case keep", "01, 2, 1, 3: 01-2 2-1 2-3"},
    {"source,target,count\na,b,2\nb,c,0.5\n", "", "--edges source,target,count", WEIGHTED,
     "--edges source,target", PATH},
    {"from,to,cost,length\na,b,2,7\nb,c,0.5,8\n", "", "--edges from,to,cost", WEIGHTED,
     "--edges from,to", PATH},
    {"a b {'cost': 2}\nb c {'cost': 0.5}\n", "", "--edges 1,2,cost", WEIGHTED, "--edges 1,2", PATH},
    {"1500000000 1 2\n1500000020 1 3\n1500000020 1 4\n1500000060 3 4\n", BASE, "--edges 2,3", STAR},
    {"20 1 2\n40 1 3\n40 1 4\n60 3 4\n", BASE, "--edges 2,3", STAR},
    {"0 1 2\n1 1 3\n2 1 4\n3 3 4\n", BASE, "--edges 2,3", STAR},
    {"0,a,b\n1,b,c\n2,c,b\n", BASE, "--edges 2,3", PATH},
    {"1 2 1500000060\n2 3 1500000000\n", BASE, "--edges 1,2", NUMBERED, "--edges 1,2,3",
     "1, 2, 3: 1-2=1500000060 2-3=1500000000"},
    {"# user friend time\na b 2\nb c 0.5\n", BASE, "--edges user,friend", PATH,
     "--edges user,friend,time", WEIGHTED},
    {"5 4\n1 2\n1 3\n1 4\n3 4\n", BASE, "--header yes", "1, 2, 3, 4, 5: 1-2 1-3 1-4 3-4",
     "--header no", "5, 4, 1, 2, 3: 5-4 4-1 4-3 1-2 1-3"},
    {"4\n4\n1 2\n1 3\n1 4\n3 4\n", BASE, "--header yes", STAR},
    {"4 4 4\n1 2\n1 3\n1 4\n3 4\n", BASE, "--header yes", STAR},
    {"who,whom\na,b\nb,c\n", BASE, "--header yes", PATH, "--header no",
     "who, whom, a, b, c: who-whom a-b b-c"},
    {"Zed\na b\nb c\n", BASE, "--header yes", PATH, "--header no", "Zed, a, b, c: a-b b-c"},
    {"0,1\n1,2\n1,3\n1,4\n3,4\n", BASE " --guess no", "--header yes", STAR},
    {"1 -> 2\n2 -> 3\n2 -> 1\n", BASE, "--edges 1,3", NUMBERED},
    {"1 2 3\n2 3\n3\n", BASE, "--input adjlist", "1, 2, 3: 1-2 1-3 2-3", "--input edges",
     "1, 2, 3: 1-2=3 2-3"},
    {"0 1 2\n1 0 3\n2 1 0\n", BASE, "--input adjacency", "1, 2, 3: 1-2 1-3=2 2>3=3 3>2"},
    {"a b c\nb a\nc\n", "", "--directed", "a, b, c: a-b a>c", "--undirected", "a, b, c: a-b a-c"},
    {"# directed\na b 3\nb a 1\n", "--undirected", "--repeats sum", "a, b: a-b=4", "--repeats once",
     "a, b: a-b"}};

START_TEST(advice_leads_to_the_graph) {
    expect_advice(ASKED[_i]);
}
END_TEST

static const char *const BAD[][4] = {
    {"1 2\n2 3\n3 1\n", "", "in:1:", "--base"},
    {"a b 1\nb c -2\n", BASE, "in:2:", "negative"},
    {"a b 1\nb c -1e-400\n", BASE, "in:2:", "negative"},
    {"a b 1\nb c heavy\n", BASE, "in:2:", "not a number"},
    {"a,b,1,5\nb,c,2,5\n", BASE, "in:1:", "4 cells"},
    {"a,b\nb,c\nc d\n", BASE, "in:3:", "two names"},
    {"a a\n", BASE, "in:1:", "no edge"},
    {"a b\n", "--base 1,2,3", "--base", "R,S,T,P"},
    {"a b\n", "--directed --undirected", "--undirected", "together"},
    {"a b\n", "--edges 1,1", "in:1:", "different"},
    {"Old Mill New Bridge {}\nHarbour Quay {}\n", "", "in:1:", "delimiter"},
    {"Old Mill Quay\nQuay Tower\nTower Harbour\n", BASE, "in:1:", "not a number"},
    {"a b {'weight': 2}\nb c {'weight': 2\n", BASE, "in:2:", "cells"},
    {"from,to\na,b\nfrom,to\nb,c\nc,d\n", "--header yes", "in:3:", "again"},
    {"from,to\n1,2\n2,3\n4,NA\n", "", "in:4:", "missing"},
    {"time,p,q\n1,a,b\n2,b,c\n", BASE, "in:1:", "--edges"},
    {",e1,e2,e3\nAnn,1,2,1\nBob,0,1,1\n", BASE, "in:2:", "one row for each column"},
    {",x,y,z\nx,0,1,0\ny,1,0,1\nz,0,1,0\nTotal,1,2,1\n", BASE, "in:2:", "totals"},
    {"Source,Target,Type\na,b,Directed\nb,c,Sideways\n", "", "in:3:", "direction"},
    {"# Nodes: 3 Edges: 3\n1 2\n2 3\n", "", "in:1:", "whole"},
    {"% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "", "in:2:", "whole"},
    {"% sym unweighted\n% 1 99999999999 99999999999\n1 2\n", "", "in:2:", "limit"},
    {"% asym dynamic\n1 2 +1 10\n1 2 -1 20\n", "", "in:1:", "dynamic"},
    {"9 12\n1 2\n1 3\n1 4\n3 4\n", BASE " --header yes", "in:1:", "whole"},
    {STAMP "a b c\nb\n", "", "in:4:", "no line of its own"},
    {STAMP "Old Mill Quay\nQuay\n", "", "in:4:", "delimiter"},
    {STAMP "a 2\nb {}\n", "", "in:4:", "whole"},
    {"a b\na c\n", "--input adjlist", "in:2:", "one line"}};

START_TEST(names_the_line_and_the_cure) {
    expect_refusal(BAD[_i]);
}
END_TEST

static const char *const TABLES[] = {
    "C,C,3,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n",
    "U,L,3,3\nU,R,0,4\nB,L,4,0\nB,R,1,1\n",
    "C,C,3\nC,D,0\nD,C,4\nD,D,1\n",
    "0 0 3\n0 1 0\n1 0 4\n1 1 1\n",
    "ego,alter,payoff\nC,C,3\nC,D,0\nD,C,4\nD,D,1\n",
    "round,from,to,choice,profit\n1,a,b,C,3\n1,b,a,C,3\n2,a,b,D,4\n2,b,a,C,0\n",
    "a,b,payoff\nx,x,3\nx,y,0\ny,x,4\ny,y,1\n",
    "strategy,opponent,mean\nx,y,3\ny,z,0\n",
    "player1,player2,payoff1,payoff2\nx,y,3,3\ny,x,0,4\n",
    "period,subject,contribution,profit\n1,1,0,5\n1,2,5,2\n2,1,5,2\n2,2,0,5\n",
    "round,subject,x\n1,1,0\n1,2,5\n2,1,5\n2,2,0\n",
    "k,c,d\n0,1,2\n1,2,3\n2,3,4\n",
    "# k defect cooperate\n0 1 2\n1 2 3\n2 3 4\n3 4 5\n",
    "0,,1\n1,0,2.5\n2,1.5,4\n3,3,\n",
    "0 0 1\n1 1.5 2.5\n2 3 4\n3 4.5 5.5\n",
    "0 1 3\n1 3 5\n2 5 7\n3 7 9\n",
    "3 0\n4 1\n",
    "3 0 5\n4 1 2\n7 6 8\n",
    ",C,D\nC,0,1\nD,4,0\n",
    ",x,y\nx,3,0\ny,4,1\n",
    ",0,1\n0,7,1\n1,10,3\n",
    "3,3 0,4\n4,0 1,1\n",
    "3 0\n4 1\n\n3 4\n0 1\n"};

START_TEST(a_table_is_never_a_network) {
    const char *text = TABLES[_i];
    refusal_of(text, strlen(text), BASE);
    rtmx_game *game = NULL;
    rtmx_error error;
    if (rtmx_game_parse(&game, "in", text, strlen(text), options_of("", NULL), &error) == RTMX_OK)
        ck_assert_ptr_null(strstr(kept_game(game)->account.words, "edge"));
    else
        ck_assert_msg(!strstr(error.message, "read as (an edge"), "%s", error.message);
}
END_TEST

/* Numbers small, large and padded, and words of every length about those at which they are kept in
 * another way. */
static void random_name(char name[32]) {
    static const char *const FORMS[] = {
        "%d",         "0%d",      "%d000",         "n%d",
        "\xC3\xA9%d", "player%d", "a_long_name%d", "%d_and_a_long_tail"};
    snprintf(name, 32, FORMS[random_in(0, (int)LENGTH(FORMS) - 1)],
             random_in(0, 3000) * (random_in(0, 1) ? 1 : 77));
}

START_TEST(a_lookup_numbers_names_as_an_index_does) {
    seed((uint64_t)_i);
    lookup names = lookup_for(_i % 2 ? 4000 : 1000000);
    key_index plain = {0};
    size_t wrong = 0;
    for (int k = 0; k < 50000; k++) {
        char name[32];
        random_name(name);
        const size_t known = plain.count;
        const uint32_t number = index_add(&plain, name, strlen(name)) + 1;
        const uint32_t before = number > known ? 0 : number;
        wrong += lookup_get(&names, name, strlen(name)) != before;
        uint32_t *place = lookup_place(&names, name, strlen(name));
        wrong += *place != before;
        *place = number;
    }
    ck_assert_uint_eq(wrong, 0);
    for (uint32_t k = 0; k < 100; k++)
        ck_assert_str_eq(keep(lookup_name(&names, k + 1)), plain.keys[k].bytes);
    lookup_clear(&names);
    index_clear(&plain);
}
END_TEST

START_TEST(a_long_list_still_knows_each_spelling) {
    text_buffer text = {0};
    for (int k = 0; k < 10000; k++)
        text_printf(&text, "%d,Somebody_number_%d\r\n", k, k);
    text_add_string(&text, "7.0,somebody_number_8\r\n9,Somebody_number_9.\r\n");
    const rtmx_game *game = game_from(keep(text.data), "--input edges");
    assert_contains(game->account.words, "20001 players, 10002 unweighted edges");
    const char *said = notes();
    assert_contains(said, "'7' and '7.0' are one number");
    assert_contains(said, "'Somebody_number_8' and 'somebody_number_8'");
    assert_contains(said, "'Somebody_number_9.' is taken for another player");
}
END_TEST

TESTS(edge_lists) {
    ADD_SEEDED(a_lookup_numbers_names_as_an_index_does, 2);
    ADD(a_long_list_still_knows_each_spelling);
    ADD_EACH(reads_the_graph, GOOD);
    ADD_EACH(advice_leads_to_the_graph, ASKED);
    ADD_EACH(names_the_line_and_the_cure, BAD);
    ADD_EACH(a_table_is_never_a_network, TABLES);
}
