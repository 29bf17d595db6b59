/* An adjacency matrix, as text or as a NumPy array. Entry [u][v] is the weight of the edge u v. */
#include <math.h>

#include "base/memory.h"
#include "format/detect/propose.h"
#include "format/graph/builder.h"
#include "format/graph/graph.h"
#include "format/input/npy.h"

static bool begin_matrix(graph *g, source *s, size_t size, size_t line) {
    const bool ok = graph_begin(g, s);
    g->listing = LISTING_MATRIX;
    return ok && graph_add_nodes(g, size, line);
}

/* ---- NumPy ---- */

static fit test_array(input *in) {
    return npy_is_marked(in->source) && input_options(in)->input == INPUT_ADJACENCY
               ? FIT_SHOWN
               : npy_adjacency_fit(in->source);
}

static bool read_array_entry(graph *g, const npy_header *h, uint32_t row, uint32_t column,
                             mpq_t spare) {
    const double rough = npy_rough(npy_place(h, row, column), h->field);
    if (rough == 0)
        return true;
    if (!isfinite(rough) || rough < 0)
        return source_refuse(
            g->source, 0, "the entry [%u, %u], counting from 0, is %g; give weights of 0 or more",
            row, column, rough);
    return graph_add(g, row, column, DIRECTION_ONE_WAY, 0) &&
           npy_put(graph_weights(g, g->count - 1), g->count - 1, npy_place(h, row, column),
                   h->field, spare);
}

static bool read_array(input *in, rtmx_game **game) {
    source *s = in->source;
    npy_header h;
    if (!npy_parse_header(s, &h))
        return task_locate(s->t, s->name, 0);
    if (!npy_is_square(&h))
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
                                          .input = INPUT_ADJACENCY,
                                          .borrows_word = true,
                                          .allowed_by = BIT(INPUT_NPY),
                                          .extensions = "npy",
                                          .takes = GRAPH_OPTIONS,
                                          .picks = GRAPH_PICKS,
                                          .test = test_array,
                                          .read = read_array};

/* ---- Text ---- */

static bool read_entries(graph *g, sheet *s, const column_list *columns) {
    mpq_t value;
    mpq_init(value);
    bool ok = true;
    sheet_find_decimal(s, columns);
    for (uint32_t from = 0; ok && from < columns->count; from++)
        for (uint32_t to = 0; ok && to < columns->count; to++) {
            const sheet_row *row = &s->rows[s->body + from];
            const char *number =
                adjacency_entry(sheet_cell(s, row, columns->items[to]), from == to);
            ok = (*number == '0' && !number[strspn(number, "0.e+")]) ||
                 (sheet_number(s, value, number, row, columns->items[to]) &&
                  graph_add_entry(g, from, to, DIRECTION_ONE_WAY, value, row->line));
        }
    mpq_clear(value);
    return ok;
}

bool read_adjacency(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    const matrix_block *b = r->blocks;
    const bool by_row = r->columns[ROLE_LABEL].count;
    graph g;
    source_account(in->source, "an adjacency matrix");
    const bool ok = begin_matrix(&g, in->source, b->rows, r->s->rows[r->s->body].line) &&
                    read_entries(&g, r->s, &r->columns[ROLE_ENTRY]);
    for (uint32_t node = 0; ok && node < b->rows; node++)
        if (block_label(b, !by_row, node))
            graph_label(&g, node, mem_string(block_label(b, !by_row, node)));
    return graph_end(&g, game);
}
