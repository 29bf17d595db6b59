/* GraphML: <key> declares an attribute, and one <graph> holds <node> and <edge> with their <data>.
 */
#include "base/memory.h"
#include "format/graph/document.h"
#include "format/graph/graph.h"
#include "format/input/xml.h"

typedef enum { NAMES_NOT, NAMES_DRAWING, NAMES_LABEL, NAMES_NAME } naming;

typedef struct {
    char *name;
    naming names; /* how good a name for a node it gives */
} key;

typedef struct {
    xml x;
    document d;
    key_index ids;
    key *keys;
} graphml;

#define refuse_element(f, ...) source_refuse((f)->x.p.source, (f)->x.line, __VA_ARGS__)

/* Passes over what does not bear on the game, such as <desc> or <port>. */
static void skip_element(graphml *f) {
    if (slice_is(f->x.name, "hyperedge"))
        refuse_element(f, "a hyperedge is not a game between two players; replace it by edges");
    else if (slice_is(f->x.name, "graph"))
        refuse_element(f, "this is a second graph, or one within a node that is no group of yEd's; "
                          "keep one graph in each file");
    else if (slice_is(f->x.name, "locator"))
        refuse_element(f, "this points to a graph in another file; give that file instead");
    else if (slice_is(f->x.name, "node|edge"))
        refuse_element(f, "this %.*s is not directly within <graph>; move it there",
                       SLICE_SHOWN(f->x.name));
    else
        xml_content(&f->x, NULL);
}

/* ---- Keys ---- */

/* A key that was never declared is called by its id. */
static key *key_in(graphml *f, const char *xml_name) {
    slice id = xml_get(&f->x, xml_name);
    id = id.text ? id : slice_of("");
    size_t known = f->ids.count;
    const uint32_t number = index_add(&f->ids, id.text, id.length);
    if (number == known)
        *MEM_PUSH(f->keys, known) = (key){.name = mem_text(id.text, id.length)};
    return &f->keys[number];
}

static void read_key(graphml *f) {
    xml *x = &f->x;
    key *one = key_in(f, "id");
    const bool for_edges = slice_is(xml_get(x, "for"), "|edge|all");
    slice name = xml_get(x, "attr.name");
    name = name.text ? name : xml_get(x, "yfiles.type");
    if (name.text) {
        mem_free(one->name);
        one->name = mem_text(name.text, name.length);
    }
    one->names = (naming)(text_choice(one->name, "nodegraphics|label|name") + 1);
    while (xml_next_child(x)) {
        attributes *values = &f->d.values;
        if (for_edges && slice_is(x->name, "default"))
            attribute_set_default(values, attribute_named(values, slice_of(one->name)),
                                  xml_content(x, NULL));
        else
            skip_element(f);
    }
}

/* ---- The graph ---- */

static void read_node(graphml *f) {
    xml *x = &f->x;
    naming best = NAMES_NOT;
    document_node(&f->d, xml_get(x, "id"), x->line);
    while (xml_next_child(x)) {
        const naming names = slice_is(x->name, "data") ? key_in(f, "key")->names : NAMES_NOT;
        if (names <= best) {
            skip_element(f);
            continue;
        }
        const slice label = xml_content(x, "nodelabel");
        if (label.length) {
            graph_label(&f->d.g, (uint32_t)f->d.g.nodes - 1, mem_text(label.text, label.length));
            best = names;
        }
    }
}

static void read_edge(graphml *f, direction usual) {
    xml *x = &f->x;
    attributes *values = &f->d.values;
    const direction own = document_direction(x, "directed", "false|true|0|1");
    document_xml_edge(&f->d, x, own == DIRECTION_UNSAID ? usual : own);
    while (xml_next_child(x)) {
        if (!slice_is(x->name, "data")) {
            skip_element(f);
            continue;
        }
        const uint32_t which = attribute_named(values, slice_of(key_in(f, "key")->name));
        attribute_set(values, which, f->d.g.count - 1, xml_content(x, NULL));
    }
}

static void read_graph(graphml *f, direction way) {
    xml *x = &f->x;
    const direction own = document_direction(x, "edgedefault", "undirected|directed");
    way = own == DIRECTION_UNSAID ? way : own;
    while (xml_next_child(x)) {
        if (slice_is(x->name, "edge")) {
            read_edge(f, way);
        } else if (!slice_is(x->name, "node")) {
            skip_element(f);
        } else if (!xml_get(x, "yfiles.foldertype").text) {
            read_node(f);
        } else {
            document_group(&f->d, xml_get(x, "id"));
            while (xml_next_child(x))
                if (slice_is(x->name, "graph"))
                    read_graph(f, way);
                else
                    skip_element(f);
        }
    }
}

static bool read_root(graphml *f) {
    xml *x = &f->x;
    if (!xml_next_child(x))
        return scan_refuse(&x->p, "there is no <graphml> in this file; check that it is whole");
    if (!slice_is(x->name, "graphml"))
        return refuse_element(
            f,
            "this is XML of the kind <%.*s>; export a network as GraphML or GEXF, "
            "and any other game as .nfg or CSV",
            SLICE_SHOWN(x->name));
    for (size_t graphs = 0; xml_next_child(x);) {
        if (slice_is(x->name, "key"))
            read_key(f);
        else if (slice_is(x->name, "graph") && graphs++ == 0)
            read_graph(f, DIRECTION_UNSAID);
        else
            skip_element(f);
    }
    return !xml_next_child(x) ||
           refuse_element(f, "a second document starts here; keep one in each file");
}

static bool read_graphml(input *in, rtmx_game **game) {
    graphml f = {.x = {.p = scan_input(in)}};
    if (document_begin(&f.d, in->source, "GraphML"))
        read_root(&f);
    for (size_t k = 0; k < f.ids.count; k++)
        mem_free(f.keys[k].name);
    mem_free(f.keys);
    index_clear(&f.ids);
    xml_clear(&f.x);
    return document_end(&f.d, game);
}

/* Any XML comes here, to be told what it is. A name such as <http://a.org> does not. */
static fit test_graphml(input *in) {
    static const char *const openings[] = {"<?xml", "<!--", "<!doctype", "<graphml"};
    scanner p = scan_peek(in);
    for (size_t k = 0; k < LENGTH(openings); k++)
        if (scan_sees(&p, openings[k]))
            return FIT_SHOWN;
    if (*p.at != '<')
        return FIT_NO;
    scan_word(&p);
    const slice second = scan_word(&p);
    return second.length > 5 && memcmp(second.text, "xmlns", 5) == 0 ? FIT_SHOWN : FIT_NO;
}

const game_format GRAPHML_FORMAT = {.what = "a GraphML file",
                                    .layer = LAYER_LINE,
                                    .input = INPUT_GRAPHML,
                                    .extensions = "graphml",
                                    .takes = GRAPH_OPTIONS | BIT(OPTION_EDGES),
                                    .test = test_graphml,
                                    .read = read_graphml};
