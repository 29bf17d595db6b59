/* An adjacency matrix, as text or as a NumPy array. Entry [u][v] is the weight of the edge u v. */
#include <math.h>

#include "base/memory.h"
#include "format/graph/builder.h"
#include "format/graph/graph.h"
#include "format/graph/square.h"
#include "format/input/npy.h"

/* ---- What the entries show ---- */

/* About the value, or NaN for no number. */
typedef double (*entry_reader)(const void *from, size_t row, size_t column);

/* Few matrices of payoffs have only zeros on the diagonal, and next to none is then also symmetric
 * or made of 0 and 1. */
static fit fit_of_entries(const void *from, entry_reader entry, size_t size) {
    bool loops = false;
    bool symmetric = true;
    bool binary = true;
    for (size_t row = 0; row < size; row++)
        for (size_t column = 0; column <= row; column++) {
            const double below = entry(from, row, column);
            const double above = entry(from, column, row);
            loops |= row == column && below != 0;
            symmetric &= below == above;
            binary &= (below == 0 || below == 1) && (above == 0 || above == 1);
            if (!(below >= 0 && above >= 0) || (loops && (!binary || size < 4)))
                return FIT_NO;
        }
    return !loops && ((symmetric && size >= 3) || (binary && size >= 4)) ? FIT_SHOWN : FIT_POSSIBLE;
}

static bool begin_matrix(graph *g, source *s, size_t size, size_t line) {
    const bool ok = graph_begin(g, s);
    g->listing = LISTING_MATRIX;
    return ok && graph_add_nodes(g, size, line);
}

/* ---- NumPy ---- */

static bool is_square_array(const npy_header *h) {
    return h->rank == 2 && h->shape[0] == h->shape[1] && h->shape[0] > 1 && !h->field[0].name;
}

static const uint8_t *array_place(const npy_header *h, size_t row, size_t column) {
    return h->data + row * h->stride[0] + column * h->stride[1];
}

static double array_entry(const void *from, size_t row, size_t column) {
    const npy_header *h = from;
    return npy_rough(array_place(h, row, column), h->field);
}

fit npy_adjacency_fit(const source *s) {
    npy_header h;
    return npy_is_marked(s) && npy_parse_header(s, &h) && is_square_array(&h)
               ? fit_of_entries(&h, array_entry, h.shape[0])
               : FIT_NO;
}

/* --input adjacency belongs to the format for text, so an array has to claim it. */
static fit test_array(input *in) {
    if (npy_is_marked(in->source) && in->source->t->options->input == INPUT_ADJACENCY)
        return FIT_SHOWN;
    input_suggest(in, OPTION_INPUT, "adjacency");
    return npy_adjacency_fit(in->source);
}

static bool read_array_entry(graph *g, const npy_header *h, uint32_t row, uint32_t column,
                             mpq_t spare) {
    const double rough = array_entry(h, row, column);
    if (rough == 0)
        return true;
    if (!isfinite(rough) || rough < 0)
        return source_refuse(
            g->source, 0, "the entry [%u, %u], counting from 0, is %g; give weights of 0 or more",
            row, column, rough);
    return graph_add(g, row, column, DIRECTION_ONE_WAY, 0) &&
           npy_put(graph_weights(g, g->count - 1), g->count - 1, array_place(h, row, column),
                   h->field, spare);
}

static bool read_array(input *in, rtmx_game **game) {
    source *s = in->source;
    npy_header h;
    if (!npy_parse_header(s, &h))
        return task_locate(s->t, s->name, 0);
    if (!is_square_array(&h))
        return source_refuse(s, 0,
                             "this array is not a square matrix of plain numbers; save one with a "
                             "row and a column for each player");
    source_account(s, "an adjacency matrix in NumPy .npy");
    graph g;
    mpq_t spare;
    mpq_init(spare);
    bool ok = begin_matrix(&g, s, h.shape[0], 0);
    for (uint32_t row = 0; ok && row < h.shape[0]; row++)
        for (uint32_t column = 0; ok && column < h.shape[0]; column++)
            ok = read_array_entry(&g, &h, row, column, spare);
    mpq_clear(spare);
    return graph_end(&g, game);
}

const game_format NPY_ADJACENCY_FORMAT = {.what = "an adjacency matrix",
                                          .layer = LAYER_BYTES,
                                          .input = INPUT_NONE,
                                          .allowed_by = BIT(INPUT_NPY) | BIT(INPUT_ADJACENCY),
                                          .extensions = "npy",
                                          .takes = GRAPH_OPTIONS,
                                          .picks = GRAPH_PICKS,
                                          .test = test_array,
                                          .read = read_array};

/* ---- Text ---- */

static bool is_plain_zero(const char *number) {
    return *number == '0' && !number[strspn(number, "0.e+")];
}

static double text_entry(const void *from, size_t row, size_t column) {
    const char *number = square_entry(from, row, column);
    return is_plain_zero(number) ? 0 : sheet_rough_number(number);
}

static void name_nodes(graph *g, const square *q) {
    const bool by_row = square_rows_name_nodes(q);
    for (uint32_t node = 0; (by_row || q->header) && node < q->size; node++)
        graph_label(g, node, mem_string(square_name(q, node, by_row)));
}

fit adjacency_fit(const sheet *s) {
    square q;
    if (!square_find(&q, s) || (q.size == 2 && !(q.header && q.labelled)) ||
        (game_role(square_row_label(&q, 0)) >= 0 && game_role(square_row_label(&q, 1)) >= 0))
        return FIT_NO;
    const bool matched = square_match_labels(&q) == q.size;
    const fit found = matched ? fit_of_entries(&q, text_entry, q.size) : FIT_NO;
    mem_free(q.column_of);
    return found;
}

static fit test_text(input *in) {
    input_suggest(in, OPTION_INPUT, "adjacency");
    return adjacency_fit(&in->rows);
}

static bool read_entries(graph *g, const square *q, sheet *s) {
    size_t *columns = mem_new(q->size, sizeof *columns);
    for (size_t node = 0; node < q->size; node++)
        columns[node] = q->left + (q->column_of ? q->column_of[node] : node);
    sheet_settle_decimals(s, q->top, columns, q->size);
    mpq_t value;
    mpq_init(value);
    bool ok = true;
    for (uint32_t from = 0; ok && from < q->size; from++)
        for (uint32_t to = 0; ok && to < q->size; to++) {
            const sheet_row *row = &s->rows[q->top + from];
            const char *number = square_entry(q, from, to);
            ok = is_plain_zero(number) ||
                 (sheet_number(s, value, number, row, columns[to]) &&
                  graph_add_entry(g, from, to, DIRECTION_ONE_WAY, value, row->line));
        }
    mpq_clear(value);
    mem_free(columns);
    return ok;
}

static bool refuse_shape(const sheet *s) {
    const sheet_row *last = &s->rows[s->count - 1];
    return source_refuse(
        s->source, last->line,
        "the matrix is not square: there are %zu rows, and the last has %zu cells; "
        "give a row and a column for each player",
        s->count, last->width);
}

static bool read_text(input *in, rtmx_game **game) {
    sheet *s = &in->rows;
    square q;
    if (!square_find(&q, s))
        return refuse_shape(s);
    graph g;
    s->body = q.top;
    source_account(in->source, "an adjacency matrix");
    const size_t stray = square_match_labels(&q);
    if (begin_matrix(&g, in->source, q.size, s->rows[q.top].line) && stray < q.size)
        source_refuse(in->source, s->rows[q.top + stray].line,
                      "the row '%.40s' has no column of its own; give the rows and the columns the "
                      "same labels",
                      square_row_label(&q, stray));
    if (task_ok(in->source->t) && sheet_skip_title(s, q.top - (q.header != NULL)) &&
        read_entries(&g, &q, s))
        name_nodes(&g, &q);
    mem_free(q.column_of);
    return graph_end(&g, game);
}

const game_format ADJACENCY_FORMAT = {.what = "an adjacency matrix",
                                      .layer = LAYER_SHEET,
                                      .input = INPUT_ADJACENCY,
                                      .allowed_by = BIT(INPUT_CSV),
                                      .takes = SHEET_OPTIONS | GRAPH_OPTIONS,
                                      .picks = GRAPH_PICKS,
                                      .test = test_text,
                                      .read = read_text};
