/* A graph as a list of edges: two names and perhaps a weight on each line. KONECT's and SNAP's
 * files are such lists, with comments that say more. */
#include "base/memory.h"
#include "format/detect/header.h"
#include "format/graph/attributes.h"
#include "format/graph/graph.h"

enum { FROM, TO, WEIGHT, WAY, EDGE_COLUMNS };

typedef struct {
    sheet *s;
    remarks said;
    size_t column[EDGE_COLUMNS]; /* NO_COLUMN for those that it lacks */
    size_t width;                /* that no row may pass */
} edge_list;

static const char *edge_cell(const edge_list *list, size_t row, size_t which) {
    return sheet_cell(list->s, &list->s->rows[row], list->column[which]);
}

typedef struct {
    edge_list list;
    graph g;
    attributes values;
    text_buffer name; /* in a bipartite graph, with its side */
    size_t sides[2];  /* the nodes that were first named in each column */
    size_t alone;
} edge_reader;

enum { BATCH_ROWS = LOOKUP_BATCH / 2, SAMPLED_EDGES = 20000 };

static const char *const SIDES[2] = {"left ", "right "};

/* ---- One line ---- */

static bool refuse_width(const edge_list *list, const sheet_row *row) {
    const sheet *s = list->s;
    const char *cure = "give two names and a weight, with quotes around any name that holds the "
                       "separator, or name the columns with --edges";
    if (sheet_is_dictionary(sheet_cell(s, row, row->width - 1)))
        cure = "names with spaces cannot be told apart here; write the file with "
               "delimiter='\\t', or as GraphML";
    else if (s->header && s->body)
        cure = "give each column a heading, and put quotes around any name that holds the "
               "separator";
    else if (row->width != s->rows[s->count - 1].width)
        cure = "put quotes around any name that holds the separator, or if each line is a node "
               "and all its neighbours, add --input adjlist";
    return source_refuse(s->source, row->line, "this line has %zu cells; %s", row->width, cure);
}

/* These are looked at once for each node. */
static bool check_name(const edge_list *list, size_t r, size_t end) {
    const sheet *s = list->s;
    const char *name = edge_cell(list, r, end);
    const size_t line = s->rows[r].line;
    if (!text_is_digit(*name) && text_choice(name, "->|--|<->|=>") >= 0)
        return source_refuse(s->source, line, "'%s' is an arrow, and no name", name) ||
               source_offer(s->source, OPTION_EDGES, "1,3") ||
               source_offer_also(s->source, OPTION_DIRECTED,
                                 strcmp(name + 1, ">") ? NULL : "yes") ||
               source_offer(s->source, OPTION_EDGES, "1,3");
    if (strchr(name, '{') && (strstr(name, " {'") || strstr(name, " {}")))
        return source_refuse(s->source, line,
                             "'%.40s' is not one name; write the file with delimiter='\\t'", name);
    if (s->body && text_same(name, sheet_heading(s, list->column[end])) &&
        text_same(edge_cell(list, r, !end), sheet_heading(s, list->column[!end])) &&
        !sheet_looks_numeric(edge_cell(list, r, WEIGHT)))
        return source_refuse(s->source, line, "the header comes again here; remove this line");
    if (!sheet_is_absent(name))
        return true;
    if (column_is_numeric(s, list->column[end]))
        return source_refuse(s->source, line,
                             "'%s' stands for a missing node; give it, or leave the cell empty",
                             name);
    source_remark(s->source, "'%s' on line %zu is taken for the name of a player", name, line);
    return true;
}

static uint32_t node_on_side(edge_reader *f, const char *name, size_t end, size_t line) {
    const size_t before = f->g.nodes;
    if (f->list.said.bipartite) {
        f->name.length = 0;
        text_add_string(&f->name, SIDES[end]);
        text_add_string(&f->name, name);
        name = f->name.data;
    }
    const uint32_t node = graph_named(&f->g, name, line);
    f->sides[f->list.said.bipartite ? end : FROM] += f->g.nodes - before;
    return node;
}

static uint32_t node_at(edge_reader *f, size_t r, size_t end) {
    const size_t before = f->g.nodes;
    const uint32_t node =
        node_on_side(f, sheet_name(edge_cell(&f->list, r, end)), end, f->list.s->rows[r].line);
    return f->g.nodes == before || check_name(&f->list, r, end) ? node : NO_NODE;
}

static direction direction_at(const edge_list *list, size_t r) {
    const char *cell = edge_cell(list, r, WAY);
    if (!*cell)
        return DIRECTION_UNSAID;
    const int32_t choice = text_choice(cell, "undirected|directed|false|true|0|1|no|yes|mutual");
    if (choice < 0)
        source_refuse(list->s->source, list->s->rows[r].line,
                      "'%.40s' is no direction; write Directed or Undirected", cell);
    return choice % 2 ? DIRECTION_ONE_WAY : DIRECTION_BOTH_WAYS;
}

static bool read_weight(edge_reader *f, size_t r) {
    sheet *s = f->list.s;
    const char *cell = edge_cell(&f->list, r, WEIGHT);
    const size_t edge = f->g.count - 1;
    if (*cell == '{')
        return attributes_read_dictionary(&f->values, &f->g, cell);
    return !*cell || sheet_put(s, graph_weights(&f->g, edge), edge, cell, &s->rows[r],
                               f->list.column[WEIGHT]);
}

static bool read_row(edge_reader *f, size_t r) {
    const edge_list *list = &f->list;
    const sheet_row *row = &list->s->rows[r];
    const char *from = edge_cell(list, r, FROM);
    const bool alone = !*edge_cell(list, r, TO);
    if (row->width > list->width)
        return refuse_width(list, row);
    if (!*from || sheet_is_dictionary(edge_cell(list, r, TO)) ||
        (alone && (*edge_cell(list, r, WEIGHT) || strpbrk(from, " \t,;") || list->said.konect)))
        return source_refuse(list->s->source, row->line,
                             "this line does not have two names; give both, separated as on the "
                             "other lines");
    const uint32_t u = node_at(f, r, FROM);
    f->alone += alone;
    if (alone || u == NO_NODE)
        return u != NO_NODE;
    const uint32_t v = node_at(f, r, TO);
    return v != NO_NODE && graph_add(&f->g, u, v, direction_at(list, r), row->line) &&
           read_weight(f, r) && task_ok(f->g.source->t);
}

static void expect_rows(const edge_reader *f, size_t first) {
    const char *names[LOOKUP_BATCH];
    if (first + BATCH_ROWS > f->list.s->count || !lookup_is_large(&f->g.spellings))
        return;
    for (size_t k = 0; k < LOOKUP_BATCH; k++)
        names[k] = edge_cell(&f->list, first + k / 2, k % 2);
    lookup_expect(&f->g.spellings, names);
}

/* ---- The size that the file declares ---- */

/* KONECT may count the multiplicity of an edge. */
static bool has_declared_edges(const edge_reader *f) {
    const remarks *said = &f->list.said;
    double count = (double)f->g.count;
    for (size_t k = 0; said->konect == KONECT_COUNTED && k < f->g.count; k++)
        count += f->g.edges[k].weighted ? f->g.weights.near[k] - 1 : 0;
    return f->g.count >= said->size.edges || count == (double)said->size.edges ||
           source_refuse(f->g.source, said->size.line,
                         "this line says that there are %llu edges, but only %zu follow; check "
                         "that the file is whole, or correct the number",
                         (unsigned long long)said->size.edges, f->g.count);
}

/* They get the first numbers that no node has. */
static bool add_isolated_nodes(edge_reader *f, size_t side) {
    const graph_size *size = &f->list.said.size;
    const size_t before = f->sides[side];
    if (!graph_may_declare(&f->g, size->nodes[side], size->line))
        return false;
    size_t number = !lookup_get(&f->g.keys, "0", 1);
    for (; f->sides[side] < size->nodes[side] && task_ok(f->g.source->t); number++) {
        char name[24];
        snprintf(name, sizeof name, "%zu", number);
        node_on_side(f, name, side, size->line);
    }
    if (f->sides[side] > before)
        source_account(f->g.source, "%zu without edges, to make the size on line %zu",
                       f->sides[side] - before, size->line);
    else if (size->nodes[side] && before > size->nodes[side])
        source_note(f->g.source, "line %zu gives fewer nodes than the edges name", size->line);
    return task_ok(f->g.source->t);
}

/* ---- The whole ---- */

/* Tells the builder of a column without a role that tells repeats of an edge apart. One that names
 * a kind of edge comes before one that names a time; a key or free text makes no network of its
 * own.
 */
static void find_layers(edge_reader *f, const reading *r) {
    const sheet *s = r->s;
    const size_t rows = s->count - s->body;
    const sheet sample = {
        .cells = s->cells, .rows = s->rows + s->body, .count = LESSER(rows, SAMPLED_EDGES)};
    const column_role *roles = reading_roles(r);
    size_t columns[3] = {f->list.column[FROM], f->list.column[TO], 0};
    for (size_t k = s->indexed, pairs = 0; k < s->used && !f->g.layer_is_kind; k++) {
        const size_t c = columns[2] = s->columns[k];
        const bool time = column_kind(s, c) == HEADING_CLOCK;
        if (roles[c] != ALL_ROLES || (time && f->g.layer) || column_kind(s, c) > HEADING_CLOCK ||
            column_cells(s, c)->constant || column_cells(s, c)->prose)
            continue;
        pairs = pairs ? pairs : columns_count_values(&sample, columns, 2, SIZE_MAX);
        if (pairs == sample.count || columns_count_values(&sample, columns, 3, SIZE_MAX) == pairs)
            continue;
        f->g.layer = sheet_list_columns(s, &c, 1);
        f->g.layer_is_kind =
            !time && ((column_tags(s, c) & TAG(KIND)) ||
                      (!column_is_numeric(s, c) &&
                       2 * columns_count_values(&sample, &c, 1, pairs) <= sample.count));
    }
}

static bool read_rows(edge_reader *f) {
    const edge_list *list = &f->list;
    sheet *s = list->s;
    if (list->said.konect == KONECT_DYNAMIC)
        return source_refuse(s->source, 1,
                             "edges come and go in a dynamic network; list those of one moment");
    f->values.column = s->body ? sheet_heading(s, list->column[WEIGHT]) : NULL;
    f->g.way = list->said.way;
    f->g.each_says = list->column[WAY] != NO_COLUMN;
    f->g.witness = f->g.each_says ? "its column" : "a comment";
    f->g.summing = list->said.konect == KONECT_COUNTED || list->said.konect == KONECT_MULTIPLE;
    source_account(s->source, "%s%s", list->said.konect ? "a KONECT edge list" : "an edge list",
                   list->said.bipartite ? ", bipartite" : "");
    if (!graph_expect(&f->g, s->count - s->body))
        return false;
    for (size_t r = s->body; r < s->count; r++) {
        if (r % BATCH_ROWS == 0)
            expect_rows(f, r);
        if (!read_row(f, r))
            return false;
    }
    if (f->alone)
        source_remark(s->source, "%zu line%s only one name, which adds a player and no edge",
                      f->alone, f->alone == 1 ? " has" : "s have");
    return (!f->values.count ||
            attributes_weigh(&f->values, &f->g, sheet_option_for(s, list->column, 2))) &&
           has_declared_edges(f) && add_isolated_nodes(f, FROM) &&
           (!list->said.bipartite || add_isolated_nodes(f, TO));
}

bool read_edge_list(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    sheet *s = r->s;
    const size_t *ends = r->columns[ROLE_END].items;
    /* KONECT's fourth column is the time. */
    size_t width = s->header && s->body ? s->header->width + s->header_shift
                                        : ends[TO] + (r->said.konect ? 3 : 2);
    if (r->why[ROLE_END] != BY_POSITION && !(s->header && s->body))
        width = GREATER(width, s->rows[s->count - 1].width);
    edge_reader f = {.list = {s,
                              r->said,
                              {ends[FROM], ends[TO], reading_column(r, ROLE_WEIGHT),
                               reading_column(r, ROLE_DIRECTION)},
                              width}};
    if (graph_begin(&f.g, in->source) && read_rows(&f))
        find_layers(&f, r);
    attributes_clear(&f.values);
    mem_free(f.name.data);
    sheet_clear(&in->rows);
    return graph_end(&f.g, game);
}
