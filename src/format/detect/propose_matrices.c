/* Matrices: one or two of payoffs, or one of a network's weights. */
#include "base/index.h"
#include "base/memory.h"
#include "format/detect/propose.h"
#include "format/input/npy.h"

enum { MOST_TITLE_ROWS = 8 };

/* ---- Any matrix ---- */

const char *adjacency_entry(const char *cell, bool diagonal) {
    if (text_is_digit(*cell))
        return cell;
    const int32_t word = text_choice(cell, "true||.|-|false");
    return word == 0 ? "1" : word > 0 || (diagonal && sheet_is_absent(cell)) ? "0" : cell;
}

bool block_find(matrix_block *b, sheet *s) {
    const size_t rows = s->count - s->body;
    const char *first = sheet_cell(s, &s->rows[s->count - 1], s->columns[0]);
    const bool cornered =
        s->header && s->used == rows + 1 && !sheet_looks_numeric(sheet_heading(s, s->columns[0]));
    const bool labelled =
        s->indexed || cornered ||
        (!column_is_numeric(s, s->columns[0]) && adjacency_entry(first, false) == first);
    *b = (matrix_block){s, rows, s->used - labelled, labelled};
    for (size_t c = 0; c < LESSER(b->columns, 2); c++)
        if (!column_is_numeric(s, s->columns[labelled + c]))
            return false;
    return b->columns > 0 && column_is_numeric(s, s->columns[s->used - 1]);
}

static void add_block(reading *r, const matrix_block *b) {
    for (size_t k = 0; k < b->s->used; k++)
        reading_add(r, b->labelled && !k ? ROLE_LABEL : ROLE_ENTRY, b->s->columns[k], BY_CELLS);
}

/* R makes a heading of "Old Mill" by writing Old.Mill, and of 7up by writing X7up. */
static bool is_heading_for(const char *heading, const char *label) {
    const size_t number = sheet_whole_number(heading);
    if (text_same(heading, label) || (number != SIZE_MAX && number == sheet_whole_number(label)))
        return true;
    heading += *heading == 'X' && *label != 'X';
    for (; *heading && (*heading == *label || (*heading == '.' && *label)); heading++)
        label++;
    return !*heading && !*label;
}

bool block_is_labelled_alike(const matrix_block *b) {
    for (size_t a = 0; a < b->rows; a++)
        if (b->rows != b->columns || !block_label(b, 0, a) || !block_label(b, 1, a) ||
            !is_heading_for(block_label(b, 1, a), block_label(b, 0, a)))
            return false;
    return true;
}

/* Headings such as "round" and "payoff" are not actions, nor are those of a Schelling diagram. One
 * such word may be, as may any that labels a row too. */
static bool is_headed_by_actions(const matrix_block *b) {
    const sheet *s = b->s;
    const size_t first = s->columns[0];
    size_t roles = b->labelled && column_kind(s, first) == HEADING_CLOCK;
    for (size_t c = 0; c < b->columns && roles < 2 && block_label(b, 1, c); c++) {
        const char *row = c < b->rows ? block_label(b, 0, c) : NULL;
        roles += !(row && text_same(row, block_label(b, 1, c))) &&
                 column_kind(s, s->columns[b->labelled + c]) >= HEADING_PAYOFF;
    }
    const bool counted =
        (column_tags(s, first) & TAG(PLAYERS)) &&
        (b->labelled ? !s->indexed && column_is_numeric(s, first) && b->columns > 0 &&
                           !sheet_looks_numeric(sheet_heading(s, s->columns[1]))
                     : b->columns == 3 && column_is_clock(s, first, b->rows));
    return roles < 2 && !counted;
}

/* ---- One matrix of payoffs ---- */

/* Both players have the same actions, so a column must not bear the label of another row. */
static bool labels_agree(const matrix_block *b) {
    for (size_t a = 0; a < b->rows && block_label(b, 0, a) && block_label(b, 1, a); a++) {
        const char *heading = block_label(b, 1, a);
        const bool numbered = strpbrk(heading, "0123456789") != NULL;
        if (text_same(heading, block_label(b, 0, a)))
            continue;
        for (size_t r = 0; r < b->rows && block_label(b, 0, r); r++)
            if (text_same(heading, block_label(b, 0, r)) ||
                (!numbered && text_near(heading, block_label(b, 0, r)) &&
                 !text_near(heading, block_label(b, 0, a))))
                return source_refuse(
                    b->s->source, b->s->header->line,
                    "the columns are not in the order of the rows; put them in the same order");
    }
    return true;
}

static bool is_all_pairs(const matrix_block *b) {
    for (size_t k = 0; k < b->rows * b->columns; k++)
        if (sheet_pair_kind(b->s, block_cell(b, k / b->columns, k % b->columns)) != PAIR_BARE)
            return false;
    return true;
}

/* Nobody writes 1 as 3/3, all down the diagonal. */
static bool has_slashed_pairs(const matrix_block *b) {
    for (size_t k = 0; k < b->rows; k++) {
        const char *cell = block_cell(b, k, k);
        const size_t half = strcspn(cell, "/");
        if (strlen(cell) != 2 * half + 1 || strncmp(cell, cell + half + 1, half) != 0)
            return false;
    }
    return true;
}

fit propose_one_matrix(reading *r, const sheet *s) {
    const matrix_block *b = &r->blocks[0];
    const size_t line = s->rows[s->body].line;
    const bool numbers = block_find(&r->blocks[0], r->s);
    if (b->rows != b->columns || !is_headed_by_actions(b)) {
        source_refuse(s->source, b->rows == b->columns ? sheet_top_line(s) : line,
                      "--symmetric needs a square matrix of payoffs, or columns of actions and "
                      "payoffs, and these %zu rows of %zu cells are neither; correct them, or name "
                      "the columns with --actions and --payoffs",
                      b->rows, s->used);
        return FIT_NO;
    }
    add_block(r, b);
    if (!sheet_options(s)->symmetric) {
        source_refuse(s->source, line, "one matrix holds only one player's payoffs");
        source_offer(s->source, OPTION_SYMMETRIC, "yes");
    } else if (s->separator == ',' && sheet_options(s)->decimal == DECIMAL_NONE &&
               is_all_pairs(b)) {
        source_refuse(s->source, line,
                      "with --symmetric, a cell such as '%.20s' could be both players' payoffs, to "
                      "be pooled, or one number",
                      block_cell(b, 0, 0));
        source_offer_either(s->source, OPTION_DECIMAL, "point", "comma");
    } else if (has_slashed_pairs(b)) {
        source_refuse(
            s->source, line,
            "'%.20s' looks like two payoffs, but a slash makes a fraction; write them as (3, 3)",
            block_cell(b, 0, 0));
    } else {
        labels_agree(b);
    }
    /* A table of measurements may be square too, but its rows are numbered, or unlike its columns.
     */
    if (numbers && b->rows > 2 && s->header &&
        (b->labelled ? !block_is_labelled_alike(b) : column_cells(s, s->columns[0])->counts))
        return FIT_ALLOWED;
    return numbers ? FIT_POSSIBLE : sheet_options(s)->input == INPUT_MATRIX ? FIT_ALLOWED : FIT_NO;
}

/* ---- Two matrices, one above the other ---- */

static bool ends_in_number(const sheet *s, size_t r) {
    const sheet_row *row = &s->rows[r];
    return row->width > 1 && sheet_looks_payoff(s, sheet_cell(s, row, row->width - 1)) &&
           sheet_looks_payoff(s, sheet_cell(s, row, row->width - 2));
}

/* lrsnash and others give the numbers of rows and columns first. */
static bool has_size_line(const sheet *s) {
    const size_t rows = sheet_whole_number(sheet_cell(s, s->rows, 0));
    return s->count > 4 && s->rows[0].width == 2 && s->count % 2 && rows == s->count / 2 &&
           sheet_whole_number(sheet_cell(s, s->rows, 1)) == s->rows[1].width &&
           (s->rows[1].width != 2 || s->rows[1].after_gap || s->rows[1 + rows].after_gap);
}

/* The second starts, below two rows of numbers, after a gap, a comment, a title or a header. */
static size_t find_second(const sheet *s) {
    const bool tall = s->count / 2 > s->used + 2 * MOST_TITLE_ROWS; /* so both have as many rows */
    for (size_t r = tall ? s->count / 2 - MOST_TITLE_ROWS : 2;
         r < LESSER(s->count, s->count / 2 + MOST_TITLE_ROWS); r++)
        if (ends_in_number(s, r - 2) && ends_in_number(s, r - 1) &&
            (s->rows[r].after_gap || s->rows[r].line > s->rows[r - 1].line + 1 ||
             !ends_in_number(s, r) ||
             (!*sheet_cell(s, &s->rows[r], 0) && *sheet_cell(s, &s->rows[r - 1], 0))))
            return r;
    return s->count;
}

/* Over rows without labels, words that are not the same above both matrices are titles, such as
 * "Player 1", however well they would pass for a header or a row. */
static size_t count_titles(const sheet *s, size_t top, size_t other) {
    const sheet_row *row = &s->rows[top];
    const sheet_row *last = &s->rows[s->count - 1];
    bool same = other < s->count && row->width == s->rows[other].width;
    for (size_t c = 0; c < row->width && same; c++)
        same = text_same(sheet_cell(s, row, c), sheet_cell(s, &s->rows[other], c));
    size_t count = 0;
    while (row + count < last && (s->bracketed || !same) &&
           sheet_looks_payoff(s, sheet_cell(s, last, 0)) && !row[count].indented &&
           *sheet_cell(s, row + count, 0) && !strpbrk(sheet_cell(s, row + count, 0), "0123456789"))
        count++;
    return count;
}

static bool find_stack(reading *r, const sheet *s) {
    const size_t top = has_size_line(s);
    const size_t cuts[3] = {top, top ? 1 + s->count / 2 : find_second(s), s->count};
    for (size_t i = 0; i < 2 && cuts[1] < s->count; i++) {
        const size_t first =
            LESSER(cuts[i] + count_titles(s, cuts[i], cuts[1 - i]), cuts[i + 1] - 1);
        r->views[i] = sheet_view(s, first, cuts[i + 1] - first);
        r->views[i].bracketed |= top;
        sheet_find_header(&r->views[i]);
        if (!block_find(&r->blocks[i], &r->views[i]) || r->blocks[i].rows < 2 ||
            r->blocks[i].columns < 2)
            return false;
    }
    const matrix_block *b = r->blocks;
    return cuts[1] < s->count && is_headed_by_actions(b) &&
           b->rows * b->columns == b[1].rows * b[1].columns &&
           (b->rows == b[1].rows || b->rows == b[1].columns);
}

/* Whether that side of the first matrix is like this side of the second. */
static bool same_labels(const matrix_block b[2], size_t first, size_t second) {
    const size_t count = first ? b->columns : b->rows;
    if (count != (second ? b[1].columns : b[1].rows))
        return false;
    for (size_t a = 0; a < count; a++) {
        const char *above = block_label(b, first, a);
        const char *below = block_label(b + 1, second, a);
        if (above && below && !text_same(above, below))
            return false;
    }
    return true;
}

static bool are_equal(const matrix_block b[2]) {
    bool equal = b->rows == b->columns;
    bool symmetric = equal;
    for (size_t n = 0; n < b->rows * b->columns && equal; n++) {
        const char *cell = block_cell(b, n / b->rows, n % b->rows);
        equal = strcmp(cell, block_cell(b + 1, n / b->rows, n % b->rows)) == 0;
        symmetric = symmetric && strcmp(cell, block_cell(b, n % b->rows, n / b->rows)) == 0;
    }
    return equal && !symmetric;
}

fit propose_two_matrices(reading *r, const sheet *s) {
    const matrix_block *b = r->blocks;
    if (!find_stack(r, s)) {
        source_refuse(s->source, s->rows[0].line,
                      "these are not two matrices of one size; part them with a blank line");
        return FIT_NO;
    }
    const size_t line = b[1].s->rows[b[1].s->body].line;
    r->s = b->s;
    add_block(r, b);
    r->transposed = !same_labels(b, 0, 0) || !same_labels(b, 1, 1);
    const bool shown = b->rows != b->columns || (block_label(b, 1, 0) && block_label(b + 1, 0, 0));
    if (r->transposed && (!shown || !same_labels(b, 0, 1) || !same_labels(b, 1, 0)))
        source_refuse(
            s->source, line,
            "the second matrix does not have the rows and columns of the first; give both "
            "the same labels in the same order");
    else if (!r->transposed && are_equal(b))
        source_refuse(s->source, line,
                      "the two matrices are equal, so either each has its own player's actions as "
                      "its rows, or both players always earn the same; for the first keep one and "
                      "add --symmetric, and for the second write both payoffs in each cell");
    /* Many rows of a few numbers are more likely a list with a blank line in it, and so are
     * rows among lone numbers. */
    bool listed = b->columns <= 4 && (b->rows > b->columns + 1 ||
                                      (b->columns == 4 && b->rows == 2 && !b[1].s->header));
    for (size_t k = 0; k < s->count; k++)
        listed |= s->rows[k].width == 1 && sheet_looks_numeric(sheet_cell(s, &s->rows[k], 0));
    return !listed || sheet_options(s)->input == INPUT_CSV ? FIT_ASSUMED : FIT_POSSIBLE;
}

/* ---- An adjacency matrix ---- */

/* Few matrices of payoffs have only zeros on the diagonal, and next to none is then also symmetric
 * or made of 0 and 1. */
/* How well the entries of a square suit a network. `entry` gives about the value, or NaN. */
static fit adjacency_fit(const void *from, double (*entry)(const void *, size_t, size_t),
                         size_t size) {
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

static double text_entry(const void *from, size_t row, size_t column) {
    const reading *r = from;
    const char *cell =
        sheet_cell(r->s, &r->s->rows[r->s->body + row], r->columns[ROLE_ENTRY].items[column]);
    const char *number = adjacency_entry(cell, row == column);
    return *number == '0' && !number[strspn(number, "0.e+")] ? 0 : sheet_rough_number(number);
}

/* Labels that only count from 0 or 1, as V1 and X1 do, say no more than the order does. */
static bool only_counts(const matrix_block *b, size_t side) {
    size_t start = 0;
    for (size_t node = 0; node < b->rows && block_label(b, side, node); node++) {
        const char *label = block_label(b, side, node);
        const size_t number = sheet_whole_number(label + strspn(label, "VX"));
        start = node ? start : number;
        if (start > 1 || number != start + node)
            return false;
    }
    return true;
}

/* Lists the columns in the order of the rows that bear their labels. Returns a row that has no
 * column of its own, or else their number. */
static size_t match_labels(reading *r, const matrix_block *b) {
    key_index labels = {0};
    bool *taken = mem_new(2 * b->rows, sizeof *taken);
    size_t node = 0;
    for (size_t k = 0; k < 2 * b->rows && (k < b->rows || node == k - b->rows); k++) {
        const char *own = block_label(b, k < b->rows, k % b->rows);
        char *label = text_fold(own ? own : "");
        const size_t column = index_add(&labels, label, strlen(label));
        mem_free(label);
        if (k < b->rows || labels.count != b->rows || column >= b->rows || taken[column])
            continue;
        taken[column] = true;
        reading_add(r, ROLE_ENTRY, b->s->columns[1 + column], BY_HEADING);
        node++;
    }
    index_clear(&labels);
    mem_free(taken);
    return node;
}

fit propose_adjacency(reading *r, const sheet *s) {
    const matrix_block *b = &r->blocks[0];
    block_find(&r->blocks[0], r->s);
    if (b->rows != b->columns || b->rows < 2) {
        source_refuse(s->source, s->rows[s->count - 1].line,
                      "the matrix is not square: it has %zu rows and %zu columns; give a row and a "
                      "column for each player",
                      b->rows, b->columns);
        return FIT_NO;
    }
    for (size_t row = s->body; row < s->count; row++)
        if (s->rows[row].width <= s->columns[s->used - 1] &&
            (!s->header || !b->labelled || s->separator == ' ')) {
            source_refuse(s->source, s->rows[row].line,
                          "the matrix is not square, since this row is short; give every entry");
            return FIT_NO;
        }
    const bool sorted = !b->labelled || !s->header || block_is_labelled_alike(b);
    const size_t stray = sorted ? 0 : match_labels(r, b);
    if (stray < b->rows && !sorted && !only_counts(b, 0) && !only_counts(b, 1)) {
        source_refuse(s->source, s->rows[s->body + stray].line,
                      "the row '%.40s' has no column of its own; give the rows and the columns the "
                      "same labels",
                      block_label(b, 0, stray));
        return FIT_NO;
    }
    if (stray < b->rows) {
        reading_drop(r, ROLE_ENTRY);
        add_block(r, b);
        reading_drop(r, ROLE_LABEL);
    }
    if (b->labelled && (!s->header || !only_counts(b, 0) || only_counts(b, 1)))
        reading_add(r, ROLE_LABEL, s->columns[0], BY_CELLS);
    const bool actions =
        game_role(block_label(b, 0, 0)) >= 0 && game_role(block_label(b, 0, 1)) >= 0;
    const fit found = actions || (b->rows == 2 && !(s->header && b->labelled))
                          ? FIT_NO
                          : adjacency_fit(r, text_entry, b->rows);
    return found == FIT_NO && sheet_options(s)->input == INPUT_ADJACENCY ? FIT_ALLOWED : found;
}

static double array_entry(const void *from, size_t row, size_t column) {
    const npy_header *h = from;
    return npy_rough(npy_place(h, row, column), h->field);
}

fit npy_adjacency_fit(const source *s) {
    npy_header h;
    return npy_is_marked(s) && npy_parse_header(s, &h) && npy_is_square(&h)
               ? adjacency_fit(&h, array_entry, h.shape[0])
               : FIT_NO;
}
