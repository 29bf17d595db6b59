/* GEXF: one <graph> holds the declared <attributes>, the <nodes> and the <edges>. */
#include "base/memory.h"
#include "format/graph/document.h"
#include "format/graph/graph.h"

static const char DIRECTIONS[] = "undirected|directed|mutual";

typedef struct {
    xml x;
    document d;
    key_index ids;   /* of the attributes of edges */
    uint32_t *known; /* the number of each among the document's */
} gexf;

#define refuse_element(f, ...) source_refuse((f)->x.p.source, (f)->x.line, __VA_ARGS__)

/* The attribute with this id. Unless it is known, it gets the title, or else is called by the id.
 */
static uint32_t attribute_of(gexf *f, const char *id_name) {
    const slice id = xml_get(&f->x, id_name);
    size_t count = f->ids.count;
    const uint32_t number = index_add(&f->ids, id.text ? id.text : "", id.length);
    if (number == count) {
        const slice title = xml_get(&f->x, "title");
        *MEM_PUSH(f->known, count) =
            attribute_named(&f->d.values, title.text ? title : slice_of(f->ids.keys[number].bytes));
    }
    return f->known[number];
}

static void read_attribute(gexf *f) {
    const uint32_t which = attribute_of(f, "id");
    while (xml_next_child(&f->x)) {
        const bool usual = slice_is(f->x.name, "default");
        const slice text = xml_content(&f->x, NULL);
        if (usual)
            attribute_set_default(&f->d.values, which, text);
    }
}

static void refuse_times(gexf *f) {
    if (slice_is(f->x.name, "spells|slices") || xml_get(&f->x, "start").text ||
        xml_get(&f->x, "end").text || xml_get(&f->x, "timestamp").text)
        refuse_element(f, "edges come and go in a dynamic network; export those of one moment");
}

static void read_node(gexf *f) {
    xml *x = &f->x;
    bool nested = xml_get(x, "pid").text != NULL;
    if (document_node(&f->d, xml_get(x, "id"), x->line) && xml_get(x, "label").length)
        graph_label(&f->d.g, (uint32_t)f->d.g.nodes - 1, mem_text(x->text.data, x->text.length));
    while (!nested && xml_next_child(x) && !(nested = slice_is(x->name, "nodes|edges|parents")))
        xml_content(x, NULL);
    if (nested)
        refuse_element(
            f, "nodes lie within other nodes here; export the network without its hierarchy");
}

static void read_edge(gexf *f) {
    xml *x = &f->x;
    refuse_times(f);
    const bool weighted = document_xml_edge(&f->d, x, document_direction(x, "type", DIRECTIONS));
    while (xml_next_child(x)) {
        refuse_times(f);
        if (!slice_is(x->name, "attvalues")) {
            xml_content(x, NULL);
            continue;
        }
        for (; xml_next_child(x); xml_content(x, NULL)) {
            refuse_times(f);
            const uint32_t which = attribute_of(f, xml_get(x, "for").text ? "for" : "id");
            const slice value = xml_get(x, "value");
            if (value.text && !(weighted && text_same(f->d.values.all[which].name, "weight")))
                attribute_set(&f->d.values, which, f->d.g.count - 1, value);
        }
    }
}

/* Reads the children that have this name, and passes over any others. */
static void read_each(gexf *f, const char *name, void (*read_one)(gexf *)) {
    while (xml_next_child(&f->x))
        if (slice_is(f->x.name, name))
            read_one(f);
        else
            xml_content(&f->x, NULL);
}

static void read_graph(gexf *f) {
    xml *x = &f->x;
    if (f->d.g.nodes)
        refuse_element(f, "a second graph starts here; keep one in each file");
    if (!slice_is(xml_get(x, "defaultedgetype"),
                  "mixed")) /* as Gephi has it; each edge then says */
        f->d.g.way = document_direction(x, "defaultedgetype", DIRECTIONS);
    while (xml_next_child(x))
        if (slice_is(x->name, "attributes") && slice_is(xml_get(x, "class"), "edge"))
            read_each(f, "attribute", read_attribute);
        else if (slice_is(x->name, "nodes"))
            read_each(f, "node", read_node);
        else
            read_each(f, "edge", read_edge);
}

static bool read_gexf(input *in, rtmx_game **game) {
    gexf f = {.x = {.p = scan_input(in)}};
    if (document_begin(&f.d, in->source, "GEXF") &&
        (!xml_next_child(&f.x) || !slice_is(f.x.name, "gexf")))
        scan_refuse(&f.x.p, "there is no <gexf> in this file; check that it is GEXF");
    read_each(&f, "graph", read_graph);
    index_clear(&f.ids);
    mem_free(f.known);
    xml_clear(&f.x);
    return document_end(&f.d, game);
}

/* It beats GraphML, which takes any XML. */
static fit test_gexf(input *in) {
    xml x = {.p = scan_peek(in)};
    const bool is = *in->start == '<' && xml_next_child(&x) && slice_is(x.name, "gexf");
    xml_clear(&x);
    return is ? FIT_TOLD : FIT_NO;
}

const game_format GEXF_FORMAT = {.what = "a GEXF file",
                                 .layer = LAYER_LINE,
                                 .input = INPUT_GEXF,
                                 .extensions = "gexf",
                                 .takes = GRAPH_OPTIONS | BIT(OPTION_EDGES),
                                 .test = test_gexf,
                                 .read = read_gexf};
