/* Node-link JSON, as NetworkX and D3 write it: a list of nodes, and a list of links or edges whose
 * source and target are either the nodes' ids or their places in that list. */
#include "base/memory.h"
#include "format/graph/document.h"
#include "format/graph/graph.h"
#include "format/input/json.h"

typedef struct {
    source *s;
    document d;
    const char *counted; /* up to here, the source has `line` lines */
    size_t line;
    text_buffer id;
} node_link;

/* The values of one list are asked about in order. */
static size_t line_of(node_link *f, const json *value) {
    f->line = value->text < f->counted ? 1 : f->line;
    for (const char *at = value->text < f->counted ? f->s->data : f->counted; at < value->text;
         at++)
        f->line += *at == '\n';
    f->counted = value->text;
    return f->line;
}

/* It lasts until the next call. A tuple, as in NetworkX's grids, is its parts between commas. */
static slice id_of(node_link *f, const json *value) {
    if (json_is_scalar(value) && value->length && !memchr(value->text, '\\', value->length))
        return (slice){value->text, value->length};
    f->id.length = 0;
    for (const json *part = value; part && part < json_next(value); part++) {
        char *text = json_is_scalar(part) ? json_text(part) : NULL;
        if (text)
            text_printf(&f->id, "%s%s", f->id.length ? ", " : "", text);
        mem_free(text);
    }
    return (slice){f->id.length ? f->id.data : NULL, f->id.length};
}

static const json *first_of(source *s, const json *object, const char *one, const char *other) {
    const json *value = json_get(s, object, one);
    return value ? value : json_get(s, object, other);
}

static void read_nodes(node_link *f, const json *nodes) {
    JSON_EACH(node, nodes) {
        const json *id = node->type == JSON_OBJECT ? first_of(f->s, node, "id", "name") : node;
        const json *label = first_of(f->s, node, "label", "name");
        char *place = text_format("%zu", f->d.g.nodes);
        if (task_ok(f->s->t) &&
            document_node(&f->d, id ? id_of(f, id) : slice_of(place), line_of(f, node)) &&
            json_is_scalar(label))
            graph_label(&f->d.g, (uint32_t)f->d.g.nodes - 1, json_text(label));
        mem_free(place);
    }
}

/* Numbers are places if the nodes have no ids, or if they cannot all be ids. */
static bool ends_are_places(node_link *f, const json *nodes, const json *links) {
    bool places = !json_get(f->s, nodes + 1, "id") && nodes[1].type == JSON_OBJECT;
    JSON_EACH(link, links) {
        for (size_t k = 0; k < 2; k++) {
            const json *end = json_get(f->s, link, k ? "target" : "source");
            uint64_t place = 0;
            if (!json_is(end, JSON_NUMBER) || !text_count(&place, end->text, end->length) ||
                place >= nodes->length)
                return false;
            places |= !lookup_get(&f->d.ids, end->text, end->length);
        }
    }
    return places;
}

static bool read_link(node_link *f, const json *link, bool by_place) {
    const size_t line = line_of(f, link);
    uint32_t ends[2];
    for (size_t k = 0; k < 2; k++) {
        const slice id = id_of(f, json_get(f->s, link, k ? "target" : "source"));
        if (!id.text)
            return source_refuse(f->s, line, "this edge lacks a source or a target; give both");
        uint64_t place = 0;
        ends[k] = by_place && text_count(&place, id.text, id.length) ? (uint32_t)place
                                                                     : document_end_at(&f->d, id);
    }
    if (!graph_add(&f->d.g, ends[0], ends[1], DIRECTION_UNSAID, line))
        return false;
    for (const json *key = link + 1; key < json_next(link); key = json_next(key + 1)) {
        if (slice_is((slice){key->text, key->length}, "source|target"))
            continue;
        char *name = json_text(key);
        char *value = json_is_scalar(key + 1) ? json_text(key + 1)
                                              : mem_string(key[1].type == JSON_NULL ? "" : "[...]");
        attribute_set(&f->d.values, attribute_named(&f->d.values, slice_of(name)), f->d.g.count - 1,
                      slice_of(value));
        mem_free(name);
        mem_free(value);
    }
    return true;
}

static bool read_root(node_link *f, const json *root) {
    const json *nodes = json_get(f->s, root, "nodes");
    const json *links = first_of(f->s, root, "links", "edges");
    const json *directed = json_get(f->s, root, "directed");
    if (!json_is(nodes, JSON_ARRAY) || !json_is(links, JSON_ARRAY) || !nodes->length)
        return source_refuse_at(f->s, root->text,
                                "a network needs the lists \"nodes\" and \"links\"; give both");
    if (!json_is_absent(directed) && directed->type != JSON_TRUE && directed->type != JSON_FALSE)
        return source_refuse_at(f->s, directed->text,
                                "\"directed\" is neither true nor false; make it one");
    f->d.g.way = json_is_absent(directed)      ? DIRECTION_UNSAID
                 : directed->type == JSON_TRUE ? DIRECTION_ONE_WAY
                                               : DIRECTION_BOTH_WAYS;
    f->d.g.summing = json_is(json_get(f->s, root, "multigraph"), JSON_TRUE);
    f->d.values.unweighted = true;
    read_nodes(f, nodes);
    const bool by_place = task_ok(f->s->t) && ends_are_places(f, nodes, links);
    for (const json *link = links + 1; link < json_next(links) && task_ok(f->s->t);
         link = json_next(link))
        read_link(f, link, by_place);
    return task_ok(f->s->t);
}

static bool read_node_link(input *in, rtmx_game **game) {
    node_link f = {.s = in->source, .counted = in->source->data, .line = 1};
    json *root = document_begin(&f.d, f.s, "node-link JSON") ? json_parse(f.s, in->start) : NULL;
    if (root)
        read_root(&f, root);
    mem_free(root);
    mem_free(f.id.data);
    return document_end(&f.d, game);
}

/* It beats a table in JSON, which takes any object. */
static fit test_node_link(input *in) {
    return in->start < input_end(in) && *in->start == '{' && input_mentions(in, "nodes\"") &&
                   (input_mentions(in, "links\"") || input_mentions(in, "edges\"")) &&
                   !input_mentions(in, "payoffs\"") && !input_mentions(in, "transitions\"")
               ? FIT_TOLD
               : FIT_NO;
}

const game_format NODE_LINK_FORMAT = {.what = "a network in node-link JSON",
                                      .layer = LAYER_LINE,
                                      .input = INPUT_NODE_LINK,
                                      .allowed_by = BIT(INPUT_JSON),
                                      .takes = GRAPH_OPTIONS | BIT(OPTION_EDGES),
                                      .test = test_node_link,
                                      .read = read_node_link};
