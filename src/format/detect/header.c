/* Tells titles, the header and the data apart. Each row at the top is judged by the rows below it:
 * it is data if it has numbers where they do, or names that come again. */
#include "format/detect/header.h"

#include "base/index.h"
#include "base/memory.h"

enum { MOST_TITLE_ROWS = 100, SAMPLED_ROWS = 1000, JUDGED_COLUMNS = 256, VOTERS = 3 };

typedef enum { ROW_DATA, ROW_TEXT, ROW_DOUBTFUL, ROW_HEADER } row_kind;

static size_t filled(const sheet *s, const sheet_row *row) {
    size_t count = 0;
    for (size_t c = 0; c < row->width; c++)
        count += *sheet_cell(s, row, c) != '\0';
    return count;
}

static size_t first_filled(const sheet *s, const sheet_row *row) {
    size_t c = 0;
    while (c + 1 < row->width && !*sheet_cell(s, row, c))
        c++;
    return c;
}

/* The last rows are data, though the very last may lack a cell, or be only a name. */
static const sheet_row *typical_row(const sheet *s) {
    const sheet_row *row = &s->rows[s->count - 1];
    while (row > s->rows && filled(s, row) < 2)
        row--;
    return row > s->rows + 1 && filled(s, row - 1) > filled(s, row) ? row - 1 : row;
}

/* Something that no heading is. A sparse matrix is printed with dots for zeros. */
static bool is_value(const sheet *s, const char *cell) {
    return *cell &&
           (sheet_looks_payoff(s, cell) || sheet_is_dictionary(cell) ||
            text_choice(cell, "true|false|.") >= 0 || sheet_pair_kind(s, cell) != PAIR_NOT);
}

/* By the vote of the column's last few cells below a row. */
static bool holds_values(const sheet *s, size_t column, size_t above) {
    int32_t lead = 0;
    size_t voters = 0;
    for (size_t r = s->count; --r > above && voters < VOTERS && r + SAMPLED_ROWS > s->count;) {
        const char *cell = sheet_cell(s, &s->rows[r], column);
        if (!sheet_is_absent(cell))
            lead += (is_value(s, cell) ? 1 : -1) * (voters++ ? 2 : 3);
    }
    return lead > 0;
}

bool sheet_mentions(const sheet *s, size_t row, const char *name) {
    const size_t first = first_filled(s, &s->rows[s->count - 1]);
    const size_t past = first + (sheet_looks_numeric(name) ? 2 : 3);
    for (; *name && row < s->count; row++)
        for (size_t c = first; c < LESSER(s->rows[row].width, past); c++)
            if (text_same(name, sheet_cell(s, &s->rows[row], c)))
                return true;
    return false;
}

bool row_counts_from(const sheet *s, const sheet_row *row, size_t start) {
    for (size_t c = 0; c < row->width; c++) {
        uint64_t number = 0;
        const char *cell = sheet_cell(s, row, c);
        if (!text_count(&number, cell, strlen(cell)) || number != start + c)
            return false;
    }
    return row->width > 1;
}

/* ---- A header whose words are known ---- */

/* The length of a name without the number or the lone letter at its end. */
static size_t stem_length(const char *text) {
    size_t length = strlen(text);
    if (length && !text_is_digit(text[length - 1]))
        return length - (length == 1 || strchr(" _.", text[length - 2]) ||
                         (text[length - 1] < 'a' && text[length - 2] >= 'a'));
    while (length && text_is_digit(text[length - 1]))
        length--;
    return length;
}

static bool share_stem(const char *a, const char *b) {
    const size_t length = stem_length(a);
    return a[length] && length == stem_length(b) && strncmp(a, b, length) == 0 &&
           (length || !(text_is_digit(*a) || text_is_digit(*b)));
}

static bool are_paired(const char *a, const char *b) {
    const int32_t first = text_choice(a + stem_length(a), "0|1|a|i|u|x");
    return first >= 0 && share_stem(a, b) && (a[1] || first < 5) &&
           first == text_choice(b + stem_length(b), "1|2|b|j|v|y");
}

/* Higher for "source" than for "source_id", and for that than for "source_type". It is 0 for
 * "from_date". */
static size_t rank_as_end(const char *heading, uint64_t tags, uint64_t end) {
    if (!(tags & end) ||
        (kind_of_tags(tags) != HEADING_UNKNOWN && kind_of_tags(tags) != HEADING_KEY))
        return 0;
    size_t count = 0;
    char **words = heading_words(&count, heading);
    mem_free_strings(words, count);
    return count == 1 ? 3 : count > 3 ? 0 : tags & (TAG(NODE) | TAG(NAME)) ? 2 : 1;
}

ends_evidence row_find_ends(size_t ends[2], const sheet *s, const sheet_row *row) {
    const size_t width = LESSER(row->width, JUDGED_COLUMNS);
    size_t best[2] = {0, 0};
    size_t paired[2] = {NO_COLUMN, NO_COLUMN};
    for (size_t c = 0; c < width; c++) {
        const char *cell = sheet_cell(s, row, c);
        const uint64_t tags = heading_tags(cell);
        for (size_t end = 0; end < 2; end++) {
            const size_t rank = rank_as_end(cell, tags, end ? TAG(TARGET) : TAG(SOURCE));
            ends[end] = rank > best[end] ? c : ends[end];
            best[end] = GREATER(best[end], rank);
        }
        const heading_kind kind = kind_of_tags(tags);
        for (size_t d = c + 1; d < width && paired[0] == NO_COLUMN; d++)
            if ((kind == HEADING_UNKNOWN || kind == HEADING_KEY) &&
                are_paired(cell, sheet_cell(s, row, d)))
                memcpy(paired, (size_t[]){c, d}, sizeof paired);
    }
    if (best[0] && best[1] && ends[0] != ends[1])
        return ENDS_NAMED;
    memcpy(ends, paired, sizeof paired);
    if (paired[0] == NO_COLUMN)
        return ENDS_UNKNOWN;
    return heading_tags(sheet_cell(s, row, paired[0])) & TAG(NODE) ? ENDS_NAMED : ENDS_PAIRED;
}

/* Whether an option names a column by this word, or it heads the states of a Markov game. */
static bool is_named_heading(const sheet *s, const char *cell) {
    const char *asked = s->source->t->options->edges;
    char *word = asked && !text_is_digit(*asked) ? mem_text(asked, strcspn(asked, ",")) : NULL;
    const bool named = text_same(cell, "state") || (word && *word && text_same(cell, word));
    mem_free(word);
    return named;
}

/* "a b" is an edge among other letters, and "n1 n2" among n3 and n4. But files that were joined
 * have their header again. */
static bool could_be_edge(const sheet *s, size_t r, const size_t ends[2]) {
    const char *from = sheet_cell(s, &s->rows[r], ends[0]);
    const char *to = sheet_cell(s, &s->rows[r], ends[1]);
    if (share_stem(from, sheet_cell(s, &s->rows[r + 1], ends[0])) &&
        (from[1] || s->rows[r].width == 2))
        return true;
    for (const sheet_row *row = &s->rows[r + 1]; row < s->rows + LESSER(s->count, SAMPLED_ROWS);
         row++)
        for (size_t end = 0; end < 2; end++) {
            const char *cell = sheet_cell(s, row, ends[end]);
            const char *beside = sheet_cell(s, row, ends[1 - end]);
            if (text_same(cell, from) ? end || strlen(from) < 3 || !text_same(beside, to)
                                      : text_same(cell, to) && !text_same(beside, from))
                return true;
        }
    return false;
}

static bool has_known_headings(const sheet *s, size_t r, const sheet_row *typical) {
    const sheet_row *row = &s->rows[r];
    size_t ends[2] = {0, 0};
    const bool sentence = s->separator == ' ' && row->width > GREATER(typical->width, row[1].width);
    if (!sentence && row->width + 1 >= typical->width &&
        !is_value(s, sheet_cell(s, row, row->width - 1)) && row_find_ends(ends, s, row) &&
        !could_be_edge(s, r, ends))
        return true;
    for (size_t c = 0; c < LESSER(row->width, JUDGED_COLUMNS); c++)
        if (filled(s, row) + 1 >= filled(s, typical) && row->width > 1 &&
            is_named_heading(s, sheet_cell(s, row, c)) &&
            !sheet_mentions(s, r + 1, sheet_cell(s, row, c)))
            return true;
    return false;
}

/* One that names the ends of edges, or else the last, if it has a word for each column. */
static const sheet_row *commented_header(const sheet *s, const sheet_row *typical) {
    const sheet_row *found = NULL;
    for (size_t k = s->comment_count; k-- > 0 && k + MOST_TITLE_ROWS >= s->comment_count;) {
        const sheet_row *row = &s->comments[k];
        size_t ends[2] = {0, 0};
        bool words =
            (typical && row->width == typical->width) || text_same(sheet_cell(s, row, 0), "state");
        for (size_t c = 0; c < row->width && words; c++)
            words = !sheet_looks_payoff(s, sheet_cell(s, row, c)) &&
                    !strchr(sheet_cell(s, row, c), ':');
        if (words && row_find_ends(ends, s, row))
            return row;
        found = words && k + 1 == s->comment_count ? row : found;
    }
    return found;
}

/* ---- A header of labels, which may be numbers ---- */

/* It has a blank above the labels of the rows, or a word there, or leaves that corner out. */
static bool labels_columns(const sheet *s, size_t r) {
    const sheet_row *row = &s->rows[r];
    const size_t below = s->count - r - 1;
    const size_t left = first_filled(s, row + 1);
    const char *corner = sheet_cell(s, row, left);
    const char *under = sheet_cell(s, row + 1, left);
    const sheet_row labels = {.first = row->first + left + 1,
                              .width = row->width - LESSER(row->width, left + 1)};
    const bool headed = r && row[-1].width >= row->width && *sheet_cell(s, row - 1, left) &&
                        !row->after_gap && filled(s, row - 1) > 2;
    if (!*corner)
        return filled(s, row) > 1 && !headed;
    if (!is_value(s, corner))
        return row->width > left + 2 && below == row->width - left - 1 && !headed &&
               (sheet_looks_numeric(under) || row_counts_from(s, &labels, 0) ||
                row_counts_from(s, &labels, 1));
    return row->width + 1 == row[1].width && row->width > 1 &&
           (below == row->width ? row->indented || strcmp(corner, under) == 0
                                : row->indented && row_counts_from(s, row, 0));
}

/* pandas heads nameless columns 0, 1, 2, which could also be data. */
static bool numbers_columns(sheet *s, size_t r, const sheet_row *typical) {
    const sheet_row *row = &s->rows[r];
    const bool square = s->count - r - 1 == row->width;
    if (!row_counts_from(s, row, 0) && !(square && row->width > 2 && row_counts_from(s, row, 1)))
        return false;
    if (r == 0 && commented_header(s, typical))
        return false;
    bool words = false;
    for (size_t c = 0; c < row->width; c++)
        words |=
            !sheet_is_absent(sheet_cell(s, typical, c)) && !is_value(s, sheet_cell(s, typical, c));
    if (!words || sheet_mentions(s, r + 1, "0") || sheet_mentions(s, r + 1, "1"))
        s->doubtful = row;
    return words || square;
}

/* ---- Other rows ---- */

static bool has_lone_names(const sheet *s, size_t r) {
    while (r < s->count && filled(s, &s->rows[r]) > 1)
        r++;
    return r < s->count;
}

/* Where the columns hold names, any words could be data. */
static row_kind kind_among_names(const sheet *s, size_t r, const sheet_row *typical, bool set_off) {
    const sheet_row *row = &s->rows[r];
    const size_t left = first_filled(s, row);
    const char *first = sheet_cell(s, row, left);
    for (size_t c = left; c < LESSER(row->width, left + (set_off ? 1 : 3)); c++)
        if (!sheet_looks_numeric(sheet_cell(s, row, c)) &&
            sheet_mentions(s, r + 1, sheet_cell(s, row, c)))
            return ROW_DATA;
    if (set_off || left < first_filled(s, typical) || (filled(s, row) == 1 && strchr(first, ' ')))
        return ROW_TEXT;
    if (filled(s, row) == 1)
        return has_lone_names(s, r + 1) ? ROW_DATA : ROW_DOUBTFUL;
    if (row->width >= typical->width && is_value(s, sheet_cell(s, row, row->width - 1)))
        return ROW_DATA;
    /* Names of one style, such as a and b or n1 and n7, need not come again. */
    const bool styled = !first[1] || (strpbrk(first, "0123456789") &&
                                      strpbrk(sheet_cell(s, row + 1, left), "0123456789"));
    return row->width == typical->width && (styled || s->count <= r + 2) ? ROW_DATA : ROW_DOUBTFUL;
}

static bool recurs_in_column(const sheet *s, size_t r, size_t column) {
    const char *cell = sheet_cell(s, &s->rows[r], column);
    for (size_t below = r + 1; below < LESSER(s->count, r + SAMPLED_ROWS); below++)
        if (text_same(cell, sheet_cell(s, &s->rows[below], column)))
            return true;
    return false;
}

static row_kind kind_of_row(sheet *s, size_t r, const sheet_row *typical) {
    const sheet_row *row = &s->rows[r];
    const bool may_head = s->source->t->options->header != HEADER_NO && !s->bracketed;
    size_t valued = 0, agree = 0, clash = 0, familiar = 0, paying = 0;
    for (size_t c = 0; c < LESSER(GREATER(row->width, typical->width), JUDGED_COLUMNS); c++) {
        const char *cell = sheet_cell(s, row, c);
        const bool values = holds_values(s, c, r);
        valued += values;
        agree += values && is_value(s, cell);
        clash += values && !is_value(s, cell) && !sheet_is_absent(cell);
        paying += values && !is_value(s, cell) && (heading_tags(cell) & TAG(PAYOFF));
        familiar += *cell && (values ? sheet_is_absent(cell) : recurs_in_column(s, r, c));
    }
    if (may_head &&
        (labels_columns(s, r) || numbers_columns(s, r, typical) ||
         (paying > 1 && paying == agree) || (!agree && has_known_headings(s, r, typical))))
        return ROW_HEADER;
    if (sheet_is_dictionary(sheet_cell(s, row, row->width - 1)))
        return ROW_DATA;
    const char *first = sheet_cell(s, row, first_filled(s, row));
    const bool set_off = (*first && first[strlen(first) - 1] == ':') ||
                         (row[1].after_gap && (clash || row->width != typical->width));
    if (!agree && !clash && valued < 2)
        return kind_among_names(s, r, typical, set_off);
    /* A first row with a fault in it is data, so that its reader can name the fault. */
    const size_t count = LESSER(filled(s, row), JUDGED_COLUMNS);
    const bool shaped = row->width == typical->width && !set_off &&
                        (is_value(s, first) || is_value(s, sheet_cell(s, row, row->width - 1)));
    const bool numbers = agree + shaped > clash + 1 || agree == count ||
                         (agree + shaped > clash && count + 1 >= filled(s, typical));
    return (agree && numbers) || (count > 1 && 2 * (agree + familiar) > count) ? ROW_DATA
                                                                               : ROW_TEXT;
}

/* Of the rows above the body, the last that is about as wide as the data. */
static const sheet_row *widest_text(const sheet *s, size_t body, const sheet_row *typical) {
    const size_t usual = filled(s, typical);
    for (size_t r = body; r-- > 0;) {
        const sheet_row *row = &s->rows[r];
        const size_t count = filled(s, row);
        if (count < 2 || count + 1 < usual || (s->separator == ' ' && count > usual) ||
            (count < usual && r + 1 < body) || (count != usual && row[1].after_gap))
            continue;
        /* Of two such rows the lower is no header, unless the upper is one name for all columns. */
        const bool doubled = r && !row->after_gap && s->separator != ' ' &&
                             row[-1].width == row->width && filled(s, row - 1) + 1 >= usual &&
                             strcmp(sheet_cell(s, row - 1, row->width - 1),
                                    sheet_cell(s, row - 1, row->width - 2)) != 0 &&
                             filled(s, row - 1) > 1;
        return row - doubled;
    }
    return NULL;
}

/* R and pandas leave out the heading of the row labels. Those are all different. */
static bool lacks_corner(const sheet *s) {
    if (s->header->width + 1 != GREATER(typical_row(s)->width, s->rows[s->count - 1].width) ||
        !*sheet_cell(s, s->header, 0))
        return false;
    key_index labels = {0};
    bool lacks = true;
    for (size_t r = s->body; r < LESSER(s->count, s->body + SAMPLED_ROWS) && lacks; r++) {
        const char *label = sheet_cell(s, &s->rows[r], 0);
        lacks = index_add(&labels, label, strlen(label)) == r - s->body && *label;
    }
    index_clear(&labels);
    return lacks;
}

void sheet_set_header(sheet *s, const sheet_row *header, size_t body) {
    s->header = header;
    s->body = body;
    s->header_shift = header && body && lacks_corner(s);
    size_t width = header ? header->width + s->header_shift : 0;
    for (size_t r = body; r < s->count; r++)
        width = GREATER(width, s->rows[r].width);
    bool *holds = mem_new(width, sizeof *holds);
    for (size_t r = body, held = 0; r < s->count && held < width; r++)
        for (size_t c = 0; c < s->rows[r].width; c++)
            if (!holds[c] && *sheet_cell(s, &s->rows[r], c)) {
                holds[c] = true;
                held++;
            }
    for (size_t c = 0; c < width; c++)
        if (holds[c] || *sheet_heading(s, c) || (c + 1 == width && !s->used))
            *MEM_PUSH(s->columns, s->used) = c;
    mem_free(holds);
    s->profiles = mem_new(width + 1, sizeof *s->profiles);
    const size_t first = s->columns[0];
    s->indexed =
        header && s->used > 1 &&
        (s->header_shift || ((!*sheet_heading(s, first) || column_tags(s, first) & TAG(INDEX)) &&
                             column_is_numeric(s, first)));
}

void sheet_find_header(sheet *s) {
    const header_choice asked = s->source->t->options->header;
    const sheet_row *typical = typical_row(s);
    const sheet_row *header = NULL;
    const sheet_row *unsure = NULL;
    size_t body = 0;
    for (; !header && &s->rows[body] < typical && body < MOST_TITLE_ROWS; body++) {
        const row_kind kind = kind_of_row(s, body, typical);
        if (kind == ROW_DATA || (kind == ROW_DOUBTFUL && unsure))
            break;
        unsure = kind == ROW_DOUBTFUL ? &s->rows[body] : NULL;
        header = kind == ROW_HEADER ? &s->rows[body] : NULL;
    }
    body = body == MOST_TITLE_ROWS ? 0 : body;
    if (!header && asked != HEADER_NO && !s->bracketed) {
        header = widest_text(s, body, typical);
        unsure = !header || header == unsure ? unsure : NULL;
        header = !header && !body && asked == HEADER_YES && s->count > 1 ? s->rows : header;
        body = header ? (size_t)(header - s->rows) + 1 : body;
        header = header || body ? header : commented_header(s, typical);
    }
    s->doubtful = asked != HEADER_NONE ? NULL : unsure ? unsure : s->doubtful;
    sheet_set_header(s, header, body);
}

sheet sheet_view(const sheet *s, size_t first, size_t count) {
    return (sheet){.source = s->source,
                   .separator = s->separator,
                   .bracketed = s->bracketed,
                   .borrowed = true,
                   .cells = s->cells,
                   .rows = s->rows + first,
                   .count = count};
}

void sheet_note_titles(const sheet *s) {
    const size_t titles = s->body - (s->header && s->body);
    if (titles)
        source_note(s->source, "the text above line %zu is taken for a title",
                    s->rows[titles].line);
}
