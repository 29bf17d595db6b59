/* Networks in GEXF, in node-link JSON, and in GraphML with yEd's groups. */
#include "format/graphs.h"

#define GEXF(graph, attributes, edges)                                                             \
    "<gexf><graph " graph ">" attributes                                                           \
    "\n<nodes><node id='0' label='a'/><node id='1' label='b'/><node id='c'/></nodes>\n"            \
    "<edges>" edges "</edges></graph></gexf>\n"
#define AB "source='0' target='1'"
#define BC "source='1' target='c'"
#define DECLARED(title, rest)                                                                      \
    "<attributes class='edge'>"                                                                    \
    "<attribute id='7' title='" title "'>" rest "</attribute></attributes>"
#define VALUED(ends, value)                                                                        \
    "<edge " ends "><attvalues><attvalue for='7' value='" value "'/></attvalues></edge>"

#define NODE_LINK(keys, links)                                                                     \
    "{" keys "\"nodes\": [{\"id\": \"a\"}, {\"id\": \"b\"}, {\"id\": \"c\"}],\n\"links\": [" links \
    "]}"
#define LINK(from, to, rest) "{\"source\": \"" from "\", \"target\": \"" to "\"" rest "}"

#define YED(rest)                                                                                  \
    "<graphml><graph edgedefault='undirected'><node id='a'/>\n" rest "</graph></graphml>"
#define GROUP(id, rest) "<node id='" id "' yfiles.foldertype='group'><graph>" rest "</graph></node>"

static const char PATH[] = "a, b, c: a-b b-c";
static const char WEIGHTED[] = "a, b, c: a-b=2 b-c=1/2";

static const char *const GOOD[][4] = {
    /* GEXF */
    {GEXF("", "", "<edge " AB "/><edge " BC "/>"), "", PATH},
    {GEXF("", "", "<edge " AB " weight='2.0'/><edge " BC " weight='0.5'/>"), "", WEIGHTED},
    {GEXF("defaultedgetype='directed'", "", "<edge " AB " type='mutual'/><edge " BC "/>"), "",
     "a, b, c: a-b b>c"},
    {GEXF("defaultedgetype='directed'", "", "<edge " AB "/><edge " BC "/>"), "--undirected", PATH},
    {GEXF("defaultedgetype='mixed'", "",
          "<edge " AB " type='undirected'/><edge " BC " type='directed'/>"),
     "", "a, b, c: a-b b>c"},
    {GEXF("", DECLARED("weight", "<default>2</default>"), "<edge " AB "/>" VALUED(BC, "0.5")), "",
     WEIGHTED},
    {GEXF("", DECLARED("cost", ""), VALUED(AB, "2") VALUED(BC, "0.5")),
     "--edges source,target,cost", WEIGHTED},
    {"<?xml version='1.0'?>\n<gexf xmlns:viz='v'><meta><creator>me</creator></meta><graph><nodes>"
     "<node id='0' label='A &amp; B'><viz:size value='9'/></node><node id='1'/></nodes><edges>"
     "<edge " AB "><viz:thickness value='4'/></edge></edges></graph></gexf>",
     "", "A & B, 1: A & B-1"},
    /* Node-link JSON */
    {NODE_LINK("", LINK("a", "b", "") "," LINK("b", "c", "")), "", PATH},
    {NODE_LINK("", LINK("a", "b", "") "," LINK("b", "c", "")), "--input json", PATH},
    {NODE_LINK("", LINK("a", "b", ", \"weight\": 2") "," LINK("b", "c", ", \"weight\": 0.5")), "",
     WEIGHTED},
    {NODE_LINK("", LINK("a", "b", ", \"value\": 2") "," LINK("b", "c", ", \"value\": \"1/2\"")), "",
     WEIGHTED},
    {NODE_LINK("\"directed\": true, ", LINK("b", "a", "")), "", "a, b, c: b>a"},
    {NODE_LINK("\"directed\": false, \"multigraph\": true, ",
               LINK("a", "b", ", \"key\": 0") "," LINK("a", "b", ", \"key\": 1")),
     "--guess no", "a, b, c: a-b=2"},
    /* D3 numbers the nodes by their places, and NetworkX by their ids. */
    {"{\"nodes\": [{\"name\": \"a\"}, {\"name\": \"b\"}, {\"name\": \"c\"}], \"links\": "
     "[{\"source\": 0, \"target\": 2}]}",
     "", "a, b, c: a-c"},
    {"{\"nodes\": [{\"id\": 2}, {\"id\": 0}, {\"id\": 1}], \"edges\": [{\"source\": 0, \"target\": "
     "1}]}",
     "", "2, 0, 1: 0-1"},
    {"{\"nodes\": [{\"id\": [0, 0]}, {\"id\": [0, 1]}], \"edges\": [{\"source\": [0, 0], "
     "\"target\": [0, 1]}]}",
     "", "0, 0, 0, 1: 0, 0-0, 1"},
    /* yEd: a group is no player, but its members are. */
    {YED(GROUP("g", "<node id='b'/><node id='c'/><edge source='b' target='c'/>") "<edge source='a' "
                                                                                 "target='b'/>"),
     "", PATH},
    {YED(GROUP(
         "g",
         "<node id='b'/>" GROUP(
             "h", "<node id='c'/>")) "<edge source='a' target='b'/><edge source='c' target='b'/>"),
     "", PATH},
    {YED("<node id='g' yfiles.foldertype='folder'><data key='d'/><graph edgedefault='directed'>"
         "<node id='b'/><node id='c'/><edge source='b' target='c'/></graph></node><edge source='a' "
         "target='b'/>"),
     "", "a, b, c: a-b b>c"}};

START_TEST(reads_the_graph) {
    expect_graph(GOOD[_i]);
}
END_TEST

static const char *const BAD[][4] = {
    {GEXF("", "", "<edge source='0' target='9'/>"), "", "in:3:", "'9'"},
    {GEXF("", "", "<edge source='0'/>"), "", "in:3:", "target"},
    {GEXF("", "", "<edge " AB " weight='-1'/>"), "", "in:3:", "negative"},
    {GEXF("", "", "<edge " AB " weight='1e99999'/>"), "", "in:3:", "limit"},
    {GEXF("", "", "<edge " AB " type='sideways'/>"), "", "in:3:", "'sideways'"},
    {GEXF("", "", "<edge " AB " start='2001'/>"), "", "in:3:", "dynamic"},
    {GEXF("", "", "<edge " AB "><spells/></edge>"), "", "in:3:", "dynamic"},
    {GEXF("", "<nodes><node id='d' pid='c'/></nodes>", ""), "", "in:1:", "hierarchy"},
    {GEXF("", "<nodes><node id='d'><nodes/></node></nodes>", ""), "", "in:1:", "hierarchy"},
    {GEXF("", "<nodes><node id='c'/></nodes>", ""), "", "in:2:", "'c'"},
    {GEXF("", "", "<edge " AB "/></edges></graph><graph><edges>"), "", "in:3:", "second graph"},
    {GEXF("", DECLARED("cost", ""), VALUED(AB, "2")), "", "in:3:", "--edges source,target,cost"},
    {"<!DOCTYPE g [<!ENTITY a 'b'>]>\n" GEXF("", "", "<edge " AB "/>"), "", "in:1:", "DTD"},
    {YED(""), "--input gexf", "in:1:", "<gexf>"},
    {NODE_LINK("", LINK("a", "z", "")), "", "in:2:", "'z'"},
    {NODE_LINK("", "{\"source\": \"a\"}"), "", "in:2:", "target"},
    {NODE_LINK("", "[\"a\", \"b\"]"), "", "in:2:", "source"},
    {NODE_LINK("", "{\"source\": 0, \"target\": 3}"), "", "in:2:", "id"},
    {NODE_LINK("", LINK("a", "b", ", \"weight\": -1")), "", "in:2:", "negative"},
    {NODE_LINK("", LINK("a", "b", ", \"weight\": [1]")), "", "in:2:", "not a number"},
    {NODE_LINK("", LINK("a", "b", ", \"weight\": 1e99999")), "", "in:2:", "limit"},
    {NODE_LINK("\"directed\": \"maybe\", ", LINK("a", "b", "")), "", "in:1:", "directed"},
    {NODE_LINK("", ""), "", "in:", "no edge"},
    {"{\"nodes\": [\"a\", \"a\"], \"links\": []}", "", "in:1:", "'a'"},
    {"{\"nodes\": [], \"links\": []}", "", "in:1:", "nodes"},
    {"{\"nodes\": [1, 2]}", "--input node-link", "in:1:", "links"},
    {YED(GROUP("g", "<node id='b'/>") "<edge source='a' target='g'/>"), "", "in:2:", "group 'g'"},
    {YED(GROUP("g", "<node id='a'/>")), "", "in:2:", "'a'"}};

START_TEST(names_the_line_and_the_cure) {
    expect_refusal(BAD[_i]);
}
END_TEST

/* How a file starts, and what it then repeats without end. */
static const char *const NESTED[][2] = {
    {"<gexf><graph><nodes><node id='a'>", "<x>"},
    {"{\"links\": [], \"nodes\": ", "["},
    {"<graphml><graph>", "<node yfiles.foldertype='group'><graph>"}};

START_TEST(nesting_has_a_limit) {
    text_buffer text = {0};
    text_add_string(&text, NESTED[_i][0]);
    for (int k = 0; k < 100000; k++)
        text_add_string(&text, NESTED[_i][1]);
    assert_contains(refusal_of(keep(text.data), text.length, ""), "limit");
}
END_TEST

START_TEST(a_cut_file_is_never_a_smaller_graph) {
    const char *text = GOOD[_i][0];
    const rtmx_options *options = options_of(GOOD[_i][1], NULL);
    for (size_t size = 0; text[size + 1]; size++) {
        rtmx_game *game = NULL;
        ck_assert_msg(rtmx_game_parse(&game, "in", text, size, options, NULL) == RTMX_BAD_INPUT,
                      "%.*s", (int)size, text);
    }
}
END_TEST

TESTS(graph_documents) {
    ADD_EACH(reads_the_graph, GOOD);
    ADD_EACH(names_the_line_and_the_cure, BAD);
    ADD_EACH(nesting_has_a_limit, NESTED);
    ADD_EACH(a_cut_file_is_never_a_smaller_graph, GOOD);
}
