/* The formats of networks that have a syntax of their own, and adjacency matrices. */
#include "format/graphs.h"

#define NODES "node [ id 1 label \"a\" ]\nnode [ id 2 label \"b\" ]\nnode [ id 3 label \"c\" ]\n"
#define GML(rest) "graph [\n" NODES rest "]\n"
#define XML_NODES "<node id='a'/><node id='b'/><node id='c'/>\n"
#define GRAPHML(keys, rest)                                                                        \
    "<graphml>" keys "\n<graph edgedefault='undirected'>" XML_NODES rest "</graph></graphml>\n"
#define PAJEK "*Vertices 3\n1 a\n2 \"b\" 0.1 0.2\n3 c\n"
#define MTX "%%MatrixMarket matrix "

static const char PATH[] = "a, b, c: a-b b-c";
static const char WEIGHTED[] = "a, b, c: a-b=2 b-c=1/2";
static const char MIXED[] = "a, b, c: a-b b>c";
static const char NUMBERED[] = "1, 2, 3: 1-2=2 2-3=1/2";

static const char *const GOOD[][4] = {
    /* GML */
    {"Creator \"me\"\nVersion 2\n" GML("edge [ source 1 target 2 ]\n"), "", "a, b, c: a-b",
     "GML; 3 players, 1 unweighted edge"},
    {GML("edge [ source 1 target 2 value 2 ] # one\nedge[source 2 target 3 value 5E-1]"), "",
     WEIGHTED, "weights: value"},
    {GML("edge [ source 1 target 2 weight 2 value 7 graphics [ width 3 Line [ ] ] ]\n"
         "edge [ source 2 target 3 weight \"0.5\" ]"),
     "", WEIGHTED, "ignored on edges: value, graphics"},
    {"graph [ edge [ source 9 target 4 ] node [ id 4 ] node [ id 9 ] directed 1 ]", "",
     "4, 9: 9>4"},
    {GML("edge [ source 1 target 2 ] edge [ source 2 target 3 directed 1 ]"), "", MIXED},
    {GML("directed 1 edge [ source 1 target 2 ] edge [ source 2 target 1 ]"), "--undirected",
     "a, b, c: a-b"},
    {"graph [ node [ id 1 label \"x\" ] node [ id 2 label \"X\" ] node [ id 3 label \"x\" ]\n"
     "node [ id 4 label \"&#233; ] &amp; &x\" ] edge [ source 1 target 3 ] ]",
     "", "x, X, x (3), \xC3\xA9 ] & &x: x-x (3)", "same label"},
    /* GraphML */
    {GRAPHML("", "<edge source='a' target='b'/><edge source='b' target='c' directed='true'/>"), "",
     MIXED, "partly directed"},
    {GRAPHML("<key id='d' for='edge' attr.name='Weight'><default>2</default></key>",
             "<edge source='a' target='b'/><!-- <edge source='a' target='c'/> -->\n"
             "<edge source = \"b\" target=\"c\"><data key='d'> 0<![CDATA[.5]]> </data></edge>"),
     "", WEIGHTED},
    {GRAPHML("<key id='i' for='edge' attr.name='weight'/><key id='f' attr.name='weight'/>",
             "<edge source='a' target='b'><data key='i'>2</data></edge>"
             "<edge source='b' target='c'><data key='f'>0.5</data></edge>"),
     "", WEIGHTED},
    {"<?xml version='1.0'?>\n<g:graphml xmlns:g='g' xmlns:y='y'><g:key id='d6' for='node' "
     "yfiles.type='nodegraphics'/><g:graph edgedefault='directed'><g:desc>x</g:desc>"
     "<g:node id='n0'><g:port name='p'/><g:data key='d6'><y:ShapeNode><y:Fill color='#FC0'/>"
     "<y:NodeLabel>A &#x26; B<y:LabelModel>no</y:LabelModel></y:NodeLabel></y:ShapeNode></g:data>"
     "</g:node><g:node id='n1'/><g:edge source='n0' target='n1'/></g:graph></g:graphml>",
     "", "A & B, n1: A & B>n1"},
    /* Pajek */
    {"% notes\n*Network x\n" PAJEK "*Arcs\n*Edges\n1 2 2 c Blue\n% more\n2 3 .5\n", "", WEIGHTED},
    {PAJEK "*Edges\n1 2 c Blue\n*Arcs\n2 3\n", "", MIXED},
    {PAJEK "*Edgeslist\n2 1 3\n", "", PATH},
    {PAJEK "*Arcslist :1 \"likes\"\n1 2\n2 1 3\n", "", MIXED},
    {PAJEK "*Matrix\n0 2 0\n2 0 0.5\n0 0.5 0\n", "", WEIGHTED, "2 edges; undirected"},
    {"*Vertices 3 1\n*Matrix\n2 0\n", "", "1, 2, 3: 1-2=2", "two modes"},
    {PAJEK "*Edges\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", "", PATH, "partitions"},
    /* Matrix Market */
    {MTX "coordinate real symmetric\n%\n3 3 2\n2 1 2\n3 2 5e-1\n", "--directed", NUMBERED},
    {MTX "coordinate pattern general\n3 3 2\n1 2\n3 3\n", "", "1, 2, 3: 1>2", "self-loop"},
    {MTX "coordinate integer general\n2 2 2\n1 2 3\n1 2 4\n", "", "1, 2: 1>2=7", "added"},
    {MTX "coordinate pattern general\n1 2 1\n1 1\n", "",
     "row 1, column 1, column 2: row 1-column 1", "bipartite"},
    {MTX "array real symmetric\n3 3\n0\n2\n0\n0\n0.5\n0\n", "", NUMBERED},
    {MTX "array integer general\n2 2\n0\n3\n0\n0\n", "", "1, 2: 2>1=3"},
    /* Adjacency matrices */
    {"0 2 0\n2 0 0.5\n0 0.5 0\n", "", NUMBERED, "symmetric"},
    {"0 2 0\n2 0 0.5\n0 0.5 0\n", "--undirected --repeats sum", NUMBERED},
    {"[[0, 2, 0], [2, 0, 0.5], [0, 0.5, 0]]", "", NUMBERED},
    {"0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n", "", "1, 2, 3, 4: 1>2 2>3 3>4", "--undirected"},
    {"0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n", "--undirected", "1, 2, 3, 4: 1-2 2-3 3-4"},
    {"1 1 0 0\n1 1 0 0\n0 0 1 0\n0 0 0 1\n", "--base pd", "1, 2, 3, 4: 1-2", "4 self-loops"},
    {"5 2\n3 1\n", "--input adjacency", "1, 2: 1>2=2 2>1=3"},
    {"Ties\n\n;a;b;c\na;-;2;\nb;2;NA;0,5\nc;;0,5\n", "", WEIGHTED},
    {",c,A,b\na,0,0,2\nb,0.5,2,0\nc,0,0,0.5\n", "", WEIGHTED},
    {"a,b,c\nFalse,True,False\nTrue,False,True\nFalse,True,False\n", "", PATH},
    {"a 0 1 0\nb 1 0 1\nc 0 1 0\n", "", PATH},
    {"  7 8 9\n7 0 1 0\n8 1 0 1\n9 0 1 0\n", "", "7, 8, 9: 7-8 8-9"},
    {",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "", PATH}};

START_TEST(reads_the_graph) {
    expect_graph(GOOD[_i]);
}
END_TEST

static const char *const ASKED[][6] = {
    /* NOLINTNEXTLINE(bugprone-suspicious-missing-comma): the macro joins strings */
    {GML("edge [ source 1 target 2 cost 2 ] edge [ source 2 target 3 cost 0.5 ]"), "",
     "--edges source,target,cost", WEIGHTED, "--edges source,target", PATH},
    {GRAPHML("<key id='d' for='edge' attr.name='count'/>",
             "<edge source='a' target='b'><data key='d'>2</data></edge>"),
     "", "--edges source,target,count", "a, b, c: a-b=2"},
    {",a,b,c\na,0,2,0\nb,3,0,0\nc,0,1,0\n", "", "--input adjacency", "a, b, c: a>b=2 b>a=3 c>b"},
    {",a,b\na,0,2\nb,3,0\n", "--undirected", "--repeats sum", "a, b: a-b=5"},
    {",a,b\na,1,2\nb,2,1\n", "--base pd", "--input adjacency", "a, b: a-b=2"}};

START_TEST(advice_leads_to_the_graph) {
    expect_advice(ASKED[_i]);
}
END_TEST

static const char *const BAD[][4] = {
    {GML("edge [ source 1 target 4 ]\n"), "", "in:5:", "id '4'"},
    {GML("node [ id 2 ]\n"), "", "in:5:", "its own"},
    {GML("edge [ source 1 ]\n"), "", "in:5:", "target"},
    {GML("edge [ source 1 target 2 weight -1 ]\n"), "", "in:5:", "negative"},
    {GML("edge [ source 1 target 2 weight NAN ]\n"), "", "in:5:", "not finite"},
    {GML("edge [ source 1 target 2 weight 1 weight 2 ]\n"), "", "in:5:", "twice"},
    {GML("node [ id 4 graph [ ] ]\n"), "", "in:5:", "within a graph"},
    {GML("") "graph [ ]\n", "", "in:6:", "second graph"},
    {GML("] edge [ source 1 target 2\n"), "", "in:5:", "outside"},
    {GML("edge [ source 1 target 2 ]\n"), "--edges source,target,cost", "in:5:", "no edge has"},
    {GML("edge [ source 1 target 2 ]\n"), "--edges 1,2", "in:", "no columns"},
    {"<?xml version='1.0'?>\n<!DOCTYPE g [<!ENTITY a 'b'>]>\n<graphml/>", "", "in:2:", "DTD"},
    {GRAPHML("", "<node id='&a;'/>"), "", "in:3:", "entities"},
    {GRAPHML("", "<hyperedge/>"), "", "in:3:", "hyperedge"},
    {GRAPHML("", "<node id='d'><graph/></node>"), "", "in:3:", "within a node"},
    {GRAPHML("", "</graph><graph>"), "", "in:3:", "second graph"},
    {GRAPHML("", "<edge source='a' target='b'></node>"), "", "in:3:", "match"},
    {GRAPHML("", "<edge source='a' target='B'/>"), "", "in:3:", "id 'B'"},
    {GRAPHML("", "<edge source='a' target='b' directed='up'/>"), "", "in:3:", "true"},
    {"<?xml version='1.0'?>\n<gexf/>", "", "in:2:", "no edge"},
    {PAJEK "*Edges\n1 4\n", "", "in:6:", "from 1 to 3"},
    {PAJEK "*Edges\n1 2\n2\n", "", "in:7:", "whole"},
    {PAJEK "*Edges 2\n1 2\n", "", "in:6:", "promises"},
    {PAJEK "*Edges\n1 2 heavy\n", "", "in:6:", "not a number"},
    {PAJEK "1 2\n", "", "in:5:", "*Edges"},
    {PAJEK "*Arcs :1\n1 2\n*Arcs :2\n2 3\n", "", "in:8:", "second relation"},
    {PAJEK "*Matrix\n0 1 0\n1 0 1\n", "", "in:7:", "fewer"},
    {PAJEK "*Edges\n1 2\n" PAJEK, "", "in:7:", "second network"},
    {"*Vertices 9000000\n*Edges\n1 2\n", "", "in:1:", "unlisted"},
    {"*Vertices 99999999999999999999\n", "", "in:1:", "limit"},
    {MTX "coordinate complex general\n2 2 1\n1 2 1 0\n", "", "in:1:", "'complex'"},
    {MTX "coordinate real skew-symmetric\n2 2 1\n2 1 1\n", "", "in:1:", "'skew-symmetric'"},
    {MTX "coordinate pattern general\n2 2 99999999999\n1 2\n", "", "in:3:", "fewer"},
    {MTX "coordinate pattern general\n2 2 1\n1 2\n2 1\n", "", "in:4:", "more"},
    {MTX "coordinate pattern general\n2 2 1\n1 2 5\n", "", "in:3:", "no value"},
    {MTX "coordinate real general\n2 2 1\n0 1 5\n", "", "in:3:", "from 1 to 2"},
    {MTX "coordinate real general\n99999999999 2 1\n", "", "in:2:", "limit"},
    {MTX "array real general\n1 2\n1\n1\n", "", "in:2:", "not square"},
    {",a,b,c\na,0,1,0\nbb,1,0,1\nc,0,1,0\n", "--input adjacency", "in:3:", "'bb'"},
    {"0 1 0 0\n1 0 1 0\n0 1 0 1\n", "--input adjacency", "in:3:", "not square"},
    {"0 1\n-1 0\n", "--input adjacency", "in:2:", "negative"},
    {"digraph g {\n1 -> 2\n}\n", "--base pd", "in:1:", "DOT"},
    {"DL n=3\nformat = edgelist1\ndata:\n1 2\n", "--base pd", "in:1:", "UCINET"},
    {"4 3\n2 3\n1 4\n1\n2\n", "--base pd", "in:1:", "METIS"},
    {"# 0\n1 2\n2 3\n# 1\n2 1\n3 5\n", "--base pd", "in:1:", "LGL"},
    {"1 Ann\n2 Bob\n#\n1 2\n", "--base pd", "in:1:", "TGF"},
    {"from,to,layer\na,b,1\nb,c,2\na,c,1\n", "", "in:1: layer", "--edges from,to, or"},
    {"name,pal1,pal2\nAl,Bo,Cy\nBo,Al,Cy\nCy,Al,Bo\nDi,Al,Bo\n", "--base pd", "in:1:", "adjlist"},
    {"c notes\np edge 3 1\ne 1 2\n", "--base pd", "in:2:", "DIMACS"}};

START_TEST(names_the_line_and_the_cure) {
    expect_refusal(BAD[_i]);
}
END_TEST

START_TEST(with_symmetric_a_matrix_holds_payoffs) {
    const rtmx_game *game = game_from("0 2 0\n2 0 1\n0 1 0\n", "--symmetric");
    ck_assert_str_eq(payoffs_of(game), "0 0; 2 2; 0 0; 2 2; 0 0; 1 1; 0 0; 1 1; 0 0");
    ck_assert_uint_eq(game_of("test/format/written/numpy-fortran.npy --symmetric")->players, 2);
}
END_TEST

START_TEST(only_the_second_end_of_a_directed_edge_earns) {
    ck_assert_str_eq(payoffs_of(game_from("a b 2\n", "--base 1,2,3,4 --directed")),
                     "0 2; 0 6; 0 4; 0 8");
}
END_TEST

/* ---- One graph, as each program wrote it ---- */

#define ZOE "Zo\xC3\xAB"
static const char NAMED[] = "Old Mill, " ZOE ", A&B <x>, O'Hara, x,y: " ZOE ">Old Mill " ZOE
                            ">O'Hara=9/4 O'Hara>Old Mill O'Hara>" ZOE "=2";
static const char UNNAMED[] = "1, 2, 3, 4, 5: 2>1 2>4=9/4 4>1 4>2=2";
static const char LISTED[] =
    ZOE ", O'Hara, Old Mill: " ZOE ">O'Hara=9/4 " ZOE ">Old Mill O'Hara>" ZOE "=2 O'Hara>Old Mill";

static const char *const WRITTEN[][2] = {{"networkx.gml", NAMED},
                                         {"networkx.graphml", NAMED},
                                         {"networkx.net", NAMED},
                                         {"networkx.adjlist --directed", NAMED},
                                         {"networkx.edgelist --directed", LISTED},
                                         {"igraph.gml", NAMED},
                                         {"igraph.graphml", NAMED},
                                         {"igraph.net", UNNAMED},
                                         {"igraph-matrix.txt --base pd", UNNAMED},
                                         {"scipy.mtx", UNNAMED},
                                         {"scipy-array.mtx", UNNAMED},
                                         {"numpy-fortran.npy --base pd", UNNAMED},
                                         {"numpy-fortran.npy --input adjacency", UNNAMED},
                                         {"numpy-savetxt.txt --base pd", UNNAMED},
                                         {"numpy-print.txt --base pd", UNNAMED},
                                         {"pandas-matrix.csv --base pd", NAMED},
                                         {"pandas-edges.csv --directed", LISTED},
                                         {"r.mtx", UNNAMED},
                                         {"r-frame.txt --base pd", NAMED},
                                         {"r-print.txt --base pd", UNNAMED},
                                         {"r-edges.txt --directed", LISTED},
                                         {"r-csv2.csv --directed", LISTED}};

START_TEST(reads_what_programs_write) {
    ck_assert_str_eq(graph_of(game_of(format("test/format/written/%s", WRITTEN[_i][0]))),
                     WRITTEN[_i][1]);
}
END_TEST

static const char *const CLOSED[] = {"networkx.gml", "igraph.graphml", "scipy-array.mtx"};

START_TEST(a_cut_file_is_never_a_smaller_graph) {
    const char *text = file_text(format("test/format/written/%s", CLOSED[_i]));
    const char *whole = strchr(graph_of(game_from(text, "")), ':');
    for (size_t size = 0; size < strlen(text); size++) {
        rtmx_game *game = NULL;
        if (rtmx_game_parse(&game, "in", text, size, options_of("", NULL), NULL) == RTMX_OK)
            ck_assert_str_eq(strchr(graph_of(kept_game(game)), ':'), whole);
    }
}
END_TEST

/* The edges are enough for the store of weights to grow, and some weights need GMP. */
START_TEST(repeats_add_up_to_the_matrix) {
    enum { N = 9 };
    seed((uint64_t)_i);
    int sums[N][N] = {{0}};
    text_buffer list = {0};
    text_buffer matrix = {0};
    text_printf(&list, "*Vertices %d\n", N);
    for (int k = 0; k < 1200; k++) {
        const int u = random_in(0, N - 1), v = random_in(0, N - 2), weight = random_in(0, 9);
        const bool both = random_in(0, 1);
        text_printf(&list, "*%s\n%d %d %de-200\n", both ? "Edges" : "Arcs", u + 1, v + 1, weight);
        sums[u][v] += weight;
        sums[v][u] += both ? weight : 0;
    }
    for (int k = 0; k < N * N; k++)
        text_printf(&matrix, "%de-200%c", sums[k / N][k % N], k % N == N - 1 ? '\n' : ' ');
    ck_assert(strcmp(graph_of(game_from(keep(list.data), "--repeats sum")),
                     graph_of(game_from(keep(matrix.data), "--input adjacency"))) == 0);
}
END_TEST

TESTS(networks) {
    ADD_EACH(reads_the_graph, GOOD);
    ADD_EACH(advice_leads_to_the_graph, ASKED);
    ADD_EACH(names_the_line_and_the_cure, BAD);
    ADD(with_symmetric_a_matrix_holds_payoffs);
    ADD(only_the_second_end_of_a_directed_edge_earns);
    ADD_EACH(reads_what_programs_write, WRITTEN);
    ADD_EACH(a_cut_file_is_never_a_smaller_graph, CLOSED);
    ADD_SEEDED(repeats_add_up_to_the_matrix, 5);
}
