/* Resolves ids to nodes, in the order in which the nodes are declared. */
#include "format/graph/document.h"

#include "base/memory.h"

#define A_GROUP (NO_NODE - 1)

bool document_begin(document *d, source *s, const char *format) {
    *d = (document){.ids = lookup_for(s->size)};
    source_account(s, "%s", format);
    return graph_begin(&d->g, s) && attributes_check_option(s);
}

uint32_t document_end_at(document *d, slice id) {
    uint32_t *place = lookup_place(&d->ids, id.text, id.length);
    if (!*place) {
        *MEM_PUSH(d->node_of, d->id_count) = NO_NODE;
        *place = (uint32_t)d->id_count;
    }
    return *place - 1;
}

bool document_node(document *d, slice id, size_t line) {
    graph *g = &d->g;
    if (!id.text)
        return source_refuse(g->source, line, "this node has no id; give it one");
    const uint32_t number = document_end_at(d, id);
    if (d->node_of[number] != NO_NODE)
        return source_refuse(g->source, line,
                             "an earlier node also has the id '%.*s'; give each its own",
                             SLICE_SHOWN(id));
    if (!graph_add_nodes(g, 1, line))
        return false;
    d->node_of[number] = (uint32_t)g->nodes - 1;
    graph_label(g, d->node_of[number], mem_text(id.text, id.length));
    return g->nodes % 65536 != 0 || task_tick(g->source->t, -1);
}

void document_group(document *d, slice id) {
    const uint32_t number = id.text ? document_end_at(d, id) : NO_NODE;
    if (number != NO_NODE && d->node_of[number] == NO_NODE)
        d->node_of[number] = A_GROUP;
    d->groups++;
}

direction document_direction(xml *x, const char *name, const char *words) {
    const slice value = xml_get(x, name);
    if (!value.text)
        return DIRECTION_UNSAID;
    const int32_t choice = slice_choice(value, words);
    if (choice < 0)
        source_refuse(x->p.source, x->line, "%s is '%.*s'; use one of %s", name, SLICE_SHOWN(value),
                      words);
    return choice % 2 ? DIRECTION_ONE_WAY : DIRECTION_BOTH_WAYS;
}

bool document_xml_edge(document *d, xml *x, direction way) {
    uint32_t ends[2];
    for (size_t k = 0; k < 2; k++) {
        const slice id = xml_get(x, k ? "target" : "source");
        if (!id.text)
            return source_refuse(x->p.source, x->line, "this edge has no %s; give it one",
                                 k ? "target" : "source");
        ends[k] = document_end_at(d, id);
    }
    const slice weight = xml_get(x, "weight");
    if (graph_add(&d->g, ends[0], ends[1], way, x->line) && weight.text)
        attribute_set(&d->values, attribute_named(&d->values, slice_of("weight")), d->g.count - 1,
                      weight);
    return weight.text != NULL;
}

static bool resolve(const document *d, uint32_t *end, size_t line) {
    if (d->node_of[*end] < A_GROUP) {
        *end = d->node_of[*end];
        return true;
    }
    char *id = lookup_name(&d->ids, *end + 1);
    source_refuse(
        d->g.source, line,
        d->node_of[*end] == A_GROUP
            ? "this edge ends at the group '%.40s', which is no player; draw it to the members"
            : "no node has the id '%.40s'; correct this edge, or add the node",
        id);
    mem_free(id);
    return false;
}

bool document_end(document *d, rtmx_game **game) {
    graph *g = &d->g;
    bool ok = task_ok(g->source->t);
    for (size_t k = 0; ok && k < g->count; k++)
        ok = resolve(d, &g->edges[k].from, g->edges[k].line) &&
             resolve(d, &g->edges[k].to, g->edges[k].line);
    if (d->groups)
        source_account(g->source, "%zu group%s ignored", d->groups, text_plural(d->groups));
    if (ok)
        attributes_weigh(&d->values, g, "source,target");
    attributes_clear(&d->values);
    lookup_clear(&d->ids);
    mem_free(d->node_of);
    return graph_end(g, game);
}
