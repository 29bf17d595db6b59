/* Matrix Market: a banner, a line of sizes, and then either "row column value" for each entry that
 * is not zero, or every entry, a column at a time. A symmetric matrix gives only one triangle. */
#include "base/memory.h"
#include "format/graph/builder.h"
#include "format/graph/graph.h"
#include "format/input/scan.h"

static const char COMMENTS[] = "%#";
static const char BANNERS[] = "%%matrixmarket|%matrixmarket";

typedef struct {
    scanner p;
    graph g;
    bool dense, pattern, symmetric;
    uint64_t rows, columns, entries;
    uint32_t shift; /* the node of the first column: 0, unless the matrix is not square */
    mpq_t value;
} market;

static int32_t take_choice(scanner *p, const char *choices) {
    const slice word = scan_word(p);
    const int32_t choice = slice_choice(word, choices);
    if (choice < 0)
        scan_refuse(p, "the banner has '%.*s' where a network needs one of %s; save it so",
                    SLICE_SHOWN(word.text ? word : slice_of("")), choices);
    return choice;
}

static bool read_banner(market *m) {
    scanner *p = &m->p;
    if (!slice_is(scan_word(p), BANNERS))
        return scan_refuse(p, "there is no banner; start the file with a line such as "
                              "%%%%MatrixMarket matrix coordinate real general");
    take_choice(p, "matrix");
    m->dense = take_choice(p, "coordinate|array") == 1;
    m->pattern = take_choice(p, m->dense ? "real|double|integer|unsigned-integer"
                                         : "real|double|integer|unsigned-integer|pattern") == 4;
    m->symmetric = take_choice(p, "general|symmetric") == 1;
    scan_rest(p);
    return task_ok(p->source->t);
}

static bool take_count(scanner *p, uint64_t *count) {
    const slice word = scan_word(p);
    return word.text && text_count(count, word.text, word.length);
}

/* The rows and the columns of a matrix that is not square are two sets of nodes. */
static bool add_two_sides(market *m) {
    if (m->symmetric || m->dense)
        return scan_refuse(&m->p, "the matrix is not square; give a row and a column for each "
                                  "node, or save a bipartite graph as 'coordinate' and 'general'");
    if (!graph_add_nodes(&m->g, m->columns, m->p.line))
        return false;
    m->shift = (uint32_t)m->rows;
    m->g.listing = LISTING_EDGES;
    m->g.witness = "its shape";
    return true;
}

static bool read_sizes(market *m) {
    scanner *p = &m->p;
    if (!scan_skip(p, COMMENTS) || !take_count(p, &m->rows) || !take_count(p, &m->columns) ||
        (!m->dense && !take_count(p, &m->entries)) || scan_word(p).text)
        return scan_refuse(p, "the sizes belong here; give the numbers of %s",
                           m->dense ? "rows and columns" : "rows, columns and entries");
    if (!graph_may_declare(&m->g, m->rows, p->line) ||
        !graph_may_declare(&m->g, m->columns, p->line) || !graph_add_nodes(&m->g, m->rows, p->line))
        return false;
    if (m->dense)
        m->entries = m->symmetric ? m->rows * (m->rows + 1) / 2 : m->rows * m->rows;
    return m->rows == m->columns || add_two_sides(m);
}

static bool add_entry(market *m, uint32_t row, uint32_t column) {
    scanner *p = &m->p;
    const direction way = m->symmetric || m->shift ? DIRECTION_BOTH_WAYS : DIRECTION_ONE_WAY;
    if (m->pattern)
        return graph_add(&m->g, row, m->shift + column, way, p->line);
    const slice word = scan_word(p);
    if (!word.text)
        return scan_refuse(p, "this entry has no value; give one, or put 'pattern' in the banner");
    if (!source_number(p->source, m->value, word.text, word.length))
        return task_locate(p->source->t, p->source->name, p->line);
    return graph_add_entry(&m->g, row, m->shift + column, way, m->value, p->line);
}

static bool read_coordinates(market *m) {
    scanner *p = &m->p;
    uint32_t row = 0;
    uint32_t column = 0;
    if (!scan_node(p, &row, scan_word(p), m->rows) ||
        !scan_node(p, &column, scan_word(p), m->columns) || !add_entry(m, row, column))
        return false;
    return !scan_word(p).text ||
           scan_refuse(p, "this line has more than the banner calls for; give a row, a column%s",
                       m->pattern ? ", and no value" : " and one value");
}

static bool read_entries(market *m) {
    uint64_t k = 0;
    for (uint32_t row = 0, column = 0; k < m->entries && scan_skip(&m->p, COMMENTS); k++) {
        if (!(m->dense ? add_entry(m, row++, column) : read_coordinates(m)))
            return false;
        if (row == m->rows) {
            column++;
            row = m->symmetric ? column : 0;
        }
    }
    return (k == m->entries && !scan_skip(&m->p, COMMENTS)) ||
           scan_refuse(&m->p,
                       "the sizes call for %llu entries, and there are %s; check that the file is "
                       "whole, or correct the sizes",
                       (unsigned long long)m->entries, k < m->entries ? "fewer" : "more");
}

static void name_sides(market *m) {
    for (uint32_t node = 0; node < m->g.nodes; node++)
        graph_label(&m->g, node,
                    node < m->shift ? text_format("row %u", node + 1)
                                    : text_format("column %u", node - m->shift + 1));
    source_account(m->p.source, "bipartite, since it is not square");
}

static bool read_market(input *in, rtmx_game **game) {
    market m = {.p = scan_input(in)};
    mpq_init(m.value);
    source_account(in->source, "a Matrix Market adjacency matrix");
    graph_begin(&m.g, in->source);
    m.g.listing = LISTING_MATRIX;
    if (task_ok(in->source->t) && read_banner(&m) && read_sizes(&m) && read_entries(&m) && m.shift)
        name_sides(&m);
    /* Sparse matrices add the entries that they have in one place. */
    m.g.summing = true;
    mpq_clear(m.value);
    return graph_end(&m.g, game);
}

static fit test_market(input *in) {
    scanner p = scan_peek(in);
    return *p.at == '%' && slice_is(scan_word(&p), BANNERS) ? FIT_SHOWN : FIT_NO;
}

const game_format MTX_FORMAT = {.what = "a Matrix Market file",
                                .layer = LAYER_LINE,
                                .input = INPUT_MTX,
                                .extensions = "mtx",
                                .takes = GRAPH_OPTIONS,
                                .test = test_market,
                                .read = read_market};
