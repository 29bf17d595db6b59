/* Pajek: sections that start with a star. *Vertices numbers the nodes from 1, and others join them.
 */
#include "base/memory.h"
#include "format/graph/builder.h"
#include "format/graph/graph.h"
#include "format/input/scan.h"

static const char COMMENTS[] = "%#";
static const char SECTIONS[] = "*network|*vertices|*edges|*arcs|*edgeslist|*arcslist|*matrix";
typedef enum { NETWORK, VERTICES, EDGES, ARCS, EDGES_LIST, ARCS_LIST, MATRIX } section;

/* What a project file holds besides its network. */
static const char EXTRAS[] = "*partition|*vector|*permutation|*cluster|*hierarchy";

/* The words that say how to draw a line. One may stand where the weight would. */
static const char DRAWING_WORDS[] = "w|c|p|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|h1|h2|a1|a2|k1|k2";

typedef struct {
    scanner p;
    graph g;
    size_t first_mode; /* the nodes of the first kind in a two-mode network, or 0 */
    uint64_t relation; /* its number plus 1, once a section has edges */
    bool declared, drawn, extras;
} pajek;

/* Steps to the next line of the section. */
static bool next_line(pajek *f) {
    return task_ok(f->p.source->t) && scan_skip(&f->p, COMMENTS) && *f->p.at != '*';
}

static void skip_drawing(pajek *f) {
    f->drawn |= scan_word(&f->p).text != NULL;
    scan_rest(&f->p);
}

/* ---- Nodes ---- */

static bool read_counts(pajek *f) {
    const slice all = scan_word(&f->p);
    const slice first = scan_word(&f->p);
    uint64_t count = 0;
    uint64_t first_mode = 0;
    if (f->declared)
        return scan_refuse(&f->p, "a second network starts here; keep one in each file");
    if (!all.text || !text_count(&count, all.text, all.length) ||
        (first.text && (!text_count(&first_mode, first.text, first.length) || first_mode > count)))
        return scan_refuse(&f->p, "*Vertices takes the number of nodes, and then perhaps how many "
                                  "are of the first mode; give those");
    f->declared = true;
    f->first_mode = (size_t)first_mode;
    scan_rest(&f->p);
    return graph_may_declare(&f->g, count, f->p.line) && graph_add_nodes(&f->g, count, f->p.line);
}

static bool read_vertex(pajek *f) {
    uint32_t node = 0;
    if (!scan_node(&f->p, &node, scan_word(&f->p), f->g.nodes))
        return false;
    if (node < f->g.named && f->g.names[node])
        return scan_refuse(&f->p,
                           "node %u is described twice; if edges start above, put *Edges or *Arcs "
                           "before them",
                           node + 1);
    const slice label = scan_word(&f->p);
    if (label.text)
        graph_label(&f->g, node, slice_label(label));
    skip_drawing(f);
    return true;
}

/* ---- Edges ---- */

static bool read_pair(pajek *f, direction way) {
    scanner *p = &f->p;
    uint32_t from = 0;
    uint32_t to = 0;
    if (!scan_node(p, &from, scan_word(p), f->g.nodes) ||
        !scan_node(p, &to, scan_word(p), f->g.nodes) || !graph_add(&f->g, from, to, way, p->line))
        return false;
    const slice third = scan_word(p);
    const bool weighted = third.length && *third.text != '[' && *third.text != '%' &&
                          (text_is_digit(*third.text) || !slice_is(third, DRAWING_WORDS));
    skip_drawing(f);
    return !weighted || graph_weigh(&f->g, f->g.count - 1, third.text, third.length);
}

static bool read_neighbours(pajek *f, direction way) {
    scanner *p = &f->p;
    uint32_t from = 0;
    uint32_t to = 0;
    bool ok = scan_node(p, &from, scan_word(p), f->g.nodes);
    for (slice word; ok && (word = scan_word(p)).text;)
        ok = scan_node(p, &to, word, f->g.nodes) && graph_add(&f->g, from, to, way, p->line);
    return ok;
}

/* In a two-mode network the rows are the first mode, and the columns the second. */
static bool read_matrix(pajek *f) {
    scanner *p = &f->p;
    const uint64_t columns = f->g.nodes - f->first_mode;
    const uint64_t entries = (f->first_mode ? f->first_mode : columns) * columns;
    const direction way = f->first_mode ? DIRECTION_BOTH_WAYS : DIRECTION_ONE_WAY;
    uint64_t k = 0;
    mpq_t value;
    mpq_init(value);
    for (; k < entries && next_line(f); k++) {
        const slice word = scan_word(p);
        if (source_number(p->source, value, word.text, word.length))
            graph_add_entry(&f->g, (uint32_t)(k / columns), (uint32_t)(f->first_mode + k % columns),
                            way, value, p->line);
        else
            task_prefix(p->source->t, p->source->name, p->line);
    }
    mpq_clear(value);
    return (k == entries && !next_line(f)) ||
           scan_refuse(p,
                       "*Vertices calls for a matrix of %llu numbers, and this has %s; check that "
                       "the file is whole",
                       (unsigned long long)entries, k < entries ? "fewer" : "more");
}

/* A heading may go on with :NUMBER "name" for its relation, or with the number of its lines. */
static bool read_heading(pajek *f, section kind, uint64_t *promised) {
    slice word = scan_word(&f->p);
    uint64_t relation = 0;
    if (word.length && *word.text == ':') {
        word = word.length > 1 ? (slice){word.text + 1, word.length - 1} : scan_word(&f->p);
        if (word.text)
            text_count(&relation, word.text, word.length);
    } else if (word.text) {
        text_count(promised, word.text, word.length);
    }
    scan_rest(&f->p);
    if (!f->declared)
        return scan_refuse(&f->p, "the nodes are not yet declared; put *Vertices and their number "
                                  "before this line");
    if (!next_line(f))
        return true;
    if (f->relation &&
        (f->relation != relation + 1 || kind == MATRIX || f->g.listing == LISTING_MATRIX))
        return scan_refuse(&f->p, "a second relation among the nodes starts here; keep the one "
                                  "that the game is played on");
    f->relation = relation + 1;
    f->g.listing = kind == MATRIX && !f->first_mode ? LISTING_MATRIX : LISTING_EDGES;
    return true;
}

static bool read_edges(pajek *f, section kind) {
    const direction way =
        kind == ARCS || kind == ARCS_LIST ? DIRECTION_ONE_WAY : DIRECTION_BOTH_WAYS;
    uint64_t promised = 0;
    size_t lines = 0;
    if (!read_heading(f, kind, &promised))
        return false;
    if (kind == MATRIX)
        return read_matrix(f);
    for (; next_line(f); lines++)
        if (kind == EDGES || kind == ARCS)
            read_pair(f, way);
        else
            read_neighbours(f, way);
    return lines >= promised ||
           scan_refuse(&f->p,
                       "the section promises %llu lines and has %zu; check that the file is whole",
                       (unsigned long long)promised, lines);
}

/* ---- Sections ---- */

/* Each has a *Vertices of its own. */
static void skip_extra(pajek *f) {
    f->extras = true;
    scan_rest(&f->p);
    if (scan_skip(&f->p, COMMENTS) && scan_sees(&f->p, "*vertices"))
        scan_rest(&f->p);
    while (next_line(f))
        scan_rest(&f->p);
}

static void read_section(pajek *f) {
    const slice word = scan_word(&f->p);
    const int32_t kind = slice_choice(word, SECTIONS);
    if (slice_is(word, EXTRAS))
        skip_extra(f);
    else if (kind < 0)
        scan_refuse(&f->p, "'%.*s' does not start a section of a Pajek network; use one of %s",
                    SLICE_SHOWN(word), SECTIONS);
    else if (kind == NETWORK)
        scan_rest(&f->p);
    else if (kind != VERTICES)
        read_edges(f, (section)kind);
    else if (read_counts(f))
        while (next_line(f))
            read_vertex(f);
}

static bool read_pajek(input *in, rtmx_game **game) {
    pajek f = {.p = scan_input(in)};
    graph_begin(&f.g, in->source);
    while (task_ok(in->source->t) && scan_skip(&f.p, COMMENTS))
        read_section(&f);
    source_account(in->source, "a Pajek network%s", f.first_mode ? " of two modes" : "");
    if (f.drawn)
        source_account(in->source, "ignored: what follows labels and weights");
    if (f.extras)
        source_account(in->source, "ignored: partitions and vectors");
    return graph_end(&f.g, game);
}

static fit test_pajek(input *in) {
    scanner p = scan_peek(in);
    return *p.at == '*' && slice_is(scan_word(&p), "*network|*vertices") ? FIT_SHOWN : FIT_NO;
}

const game_format PAJEK_FORMAT = {.what = "a Pajek file",
                                  .layer = LAYER_LINE,
                                  .input = INPUT_PAJEK,
                                  .extensions = "paj",
                                  .takes = GRAPH_OPTIONS,
                                  .test = test_pajek,
                                  .read = read_pajek};
