/* Adjacency lists. Each line has a node and then its neighbours. In NetworkX's multiline form, a
 * line has a node and how many neighbours it has, and each of those follows with its dictionary. */
#include "format/detect/adjlist.h"

#include "base/memory.h"
#include "format/graph/attributes.h"
#include "format/graph/graph.h"

typedef struct {
    const sheet *s;
    graph g;
    line_words line;
    attributes values;
    bool closed; /* each node must have a line of its own */
} list_reader;

static uint32_t node_of(list_reader *f, size_t r, size_t k) {
    char *name = mem_text(f->line.words[k].text, f->line.words[k].length);
    const uint32_t node = graph_named(&f->g, name, f->s->rows[r].line);
    mem_free(name);
    return node;
}

static bool read_head(list_reader *f, size_t r) {
    const size_t before = f->g.nodes;
    const size_t line = f->s->rows[r].line;
    adjlist_split(&f->line, f->s, r);
    if (!f->line.count || !*sheet_cell(f->s, &f->s->rows[r], 0))
        return source_refuse(f->g.source, line, "this line does not start with a node; name one");
    return node_of(f, r, 0) == before ||
           source_refuse(f->g.source, line,
                         "an earlier line also starts with '%.*s'; give each node one line, with "
                         "tabs between names that have spaces",
                         SLICE_SHOWN(f->line.words[0]));
}

static bool read_neighbour(list_reader *f, uint32_t from, size_t r, size_t k) {
    const size_t before = f->g.nodes;
    const size_t line = f->s->rows[r].line;
    const slice word = f->line.words[k];
    if (strchr("{[", *word.text))
        return source_refuse(f->g.source, line,
                             "'%.*s' is no name; list only the neighbours, without brackets",
                             SLICE_SHOWN(word));
    const uint32_t to = node_of(f, r, k);
    if (f->closed && f->g.nodes > before)
        return source_refuse(f->g.source, line,
                             "'%.*s' has no line of its own; check that the file is whole, and "
                             "write it with delimiter='\\t' if names have spaces",
                             SLICE_SHOWN(word));
    return to != NO_NODE && graph_add(&f->g, from, to, DIRECTION_UNSAID, line);
}

static bool read_lines(list_reader *f) {
    bool ok = true;
    for (size_t r = 0; ok && r < f->s->count; r++)
        ok = read_head(f, r);
    for (size_t r = 0; ok && r < f->s->count; r++) {
        adjlist_split(&f->line, f->s, r);
        for (size_t k = 1; ok && k < f->line.count; k++)
            ok = read_neighbour(f, (uint32_t)r, r, k);
    }
    return ok;
}

static bool read_entry(list_reader *f, uint32_t from, size_t r) {
    const sheet_row *row = &f->s->rows[r];
    const char *dictionary = sheet_cell(f->s, row, 1);
    adjlist_split(&f->line, f->s, r);
    if (row->width != 2 || !sheet_is_dictionary(dictionary) || f->line.count != 2)
        return source_refuse(f->g.source, row->line,
                             "a neighbour and its dictionary belong here; correct the number "
                             "above, and use delimiter='\\t' if names have spaces");
    return read_neighbour(f, from, r, 0) &&
           attributes_read_dictionary(&f->values, &f->g, dictionary);
}

static bool read_multiline(list_reader *f) {
    const sheet *s = f->s;
    bool ok = true;
    for (size_t r = 0; ok && r < s->count; r += 1 + adjlist_announced(s, r)) {
        if (adjlist_announced(s, r) >= s->count - r)
            return source_refuse(s->source, s->rows[r].line,
                                 "a node belongs here, with the number of its neighbours below; "
                                 "check that the file is whole, and use delimiter='\\t' if names "
                                 "have spaces");
        ok = read_head(f, r);
    }
    uint32_t from = 0;
    for (size_t r = 0; ok && r < s->count; r += 1 + adjlist_announced(s, r), from++)
        for (size_t k = 1; ok && k <= adjlist_announced(s, r); k++)
            ok = read_entry(f, from, r + k);
    return ok && attributes_weigh(&f->values, &f->g, "source,target");
}

bool read_adjlist(input *in, rtmx_game **game) {
    const bool multiline = in->chosen->multiline;
    list_reader f = {.s = in->chosen->s, .closed = in->chosen->said.networkx || multiline};
    source_account(in->source, "%s adjacency list", multiline ? "a multiline" : "an");
    graph_begin(&f.g, in->source);
    f.g.listing = LISTING_NEIGHBOURS;
    f.g.way = in->chosen->said.way;
    f.g.witness = "a comment";
    if (multiline && attributes_check_option(in->source))
        read_multiline(&f);
    else if (!multiline && task_forbid(in->source->t, BIT(OPTION_EDGES), "for an adjacency list"))
        read_lines(&f);
    attributes_clear(&f.values);
    mem_free(f.line.words);
    sheet_clear(&in->rows); /* to make room for the game */
    return graph_end(&f.g, game);
}
