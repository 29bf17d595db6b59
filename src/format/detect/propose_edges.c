/* A list of edges. Its ends and its weight are the columns that --edges names, or else that the
 * headings name, or else the first three, as far as nothing speaks against it. */
#include "base/memory.h"
#include "format/detect/propose.h"

enum { FROM, TO, MOST_HEADINGS = 1000, MOST_TITLE_WORDS = 8, LEAST_CLOCK_VALUES = 5 };

static const char *cell_at(const sheet *s, size_t row, size_t column) {
    return sheet_cell(s, &s->rows[row], column);
}

static size_t end_of(const reading *r, size_t end) {
    return r->columns[ROLE_END].items[end];
}

/* The first column that is not the labels of the rows. */
static size_t first_column(const sheet *s) {
    return s
        ->columns[s->used > 1 && s->header && (s->indexed || !*sheet_heading(s, s->columns[0]))];
}

static bool holds_dictionaries(const sheet *s, size_t column) {
    return sheet_is_dictionary(cell_at(s, s->count - 1, column)) ||
           sheet_is_dictionary(cell_at(s, s->body, column));
}

/* Offers these ends, with this weight unless it is NO_COLUMN. */
static bool offer_edges(const sheet *s, size_t from, size_t to, size_t weight) {
    return source_offer(
        s->source, OPTION_EDGES,
        sheet_option_for(s, (size_t[]){from, to, weight}, weight == NO_COLUMN ? 2 : 3));
}

/* ---- The first row ---- */

static void move_header(reading *r, const sheet_row *header, size_t body) {
    const sheet *s = r->s;
    sheet view = sheet_view(s, 0, s->count);
    sheet_set_header(&view, header, body);
    sheet_clear(&r->views[0]);
    *(r->s = &r->views[0]) = view;
}

static bool has_whole_floats(const sheet *s, const sheet_row *row) {
    for (size_t c = 0; c < row->width; c++)
        if (strpbrk(sheet_cell(s, row, c), ".,") &&
            sheet_whole_number(sheet_cell(s, row, c)) != SIZE_MAX)
            return true;
    return false;
}

/* Nearly any row could be an edge, so one that the header's finder doubts is settled here. */
static bool settle_first_row(reading *r, const sheet *s) {
    const sheet_row *row = s->doubtful;
    const size_t number = (size_t)(row - s->rows);
    if (!row_counts_from(s, row, 0) && !row_counts_from(s, row, 1) &&
        (row->width != 2 || row[1].width != 3 || row[1].after_gap)) {
        source_refuse(
            s->source, row->line,
            "the words on this line appear nowhere else, so it could be a heading or data");
        return source_offer_either(s->source, OPTION_HEADER, "yes", "no");
    }
    const bool range = row_counts_from(s, row, 0);
    const bool header = range && has_whole_floats(s, row + 1);
    move_header(r, header ? row : NULL, number + header);
    const bool usual = row->width == 2 && (s->separator == ' ' || s->comment_count);
    if (range ? usual && !header : row->width != 2)
        return true;
    source_assume(s->source, row->line,
                  header  ? "line %zu is taken for the numbers that pandas gives to columns"
                  : range ? "line %zu is taken for an edge, though pandas numbers its columns so"
                          : "line %zu is taken for an edge, though its words appear nowhere else",
                  row->line);
    return source_offer_either(s->source, OPTION_HEADER, header ? "yes" : "no",
                               header ? "no" : "yes");
}

/* The highest number among the ends from this row on, or SIZE_MAX as soon as one passes `most`. */
static size_t highest_node(const sheet *s, size_t row, size_t most) {
    size_t highest = 0;
    for (size_t k = 2 * row; k < 2 * s->count && highest <= most; k++)
        if (*cell_at(s, k / 2, k % 2))
            highest = GREATER(highest, sheet_whole_number(cell_at(s, k / 2, k % 2)));
    return highest <= most ? highest : SIZE_MAX;
}

/* Finds "NODES EDGES", "NODES NODES EDGES", or one or both alone on a line. Returns their rows. */
static size_t find_sizes(graph_size *size, const sheet *s, size_t top) {
    const sheet_row *row = &s->rows[top];
    const size_t lines = s->count > top + 2 && row->width == 1 && row[1].width == 1 ? 2 : 1;
    const size_t below = s->count - top - lines;
    const size_t nodes = sheet_whole_number(sheet_cell(s, row, 0));
    const size_t edges = sheet_whole_number(sheet_cell(s, row + lines - 1, row->width - 1));
    *size = (graph_size){.nodes = {nodes}, .edges = edges, .line = row->line};
    if (below < 2 || nodes == SIZE_MAX || edges == SIZE_MAX || row->width > 3 ||
        (row->width == 3 && sheet_whole_number(sheet_cell(s, row, 1)) != nodes))
        return 0;
    const size_t highest = highest_node(s, top + lines, nodes);
    if (row->width == 1 && lines == 1) {
        const bool of_nodes = highest != SIZE_MAX && nodes <= highest + 1;
        *size = (graph_size){{of_nodes ? nodes : 0}, of_nodes ? 0 : edges, row->line};
        for (size_t r = top + 1; r < s->count; r++)
            if (s->rows[r].width == 1)
                return 0;
        return highest != SIZE_MAX || edges == below;
    }
    if (!column_is_numeric(s, 0) && !sheet_mentions(s, top + 1, sheet_cell(s, row, 0)))
        return edges == below ? lines : 0;
    /* With another count of edges, it may still head a file that was cut short. */
    return highest != SIZE_MAX && (edges == below || (edges > nodes && below > 3)) ? lines : 0;
}

/* The first title or unknown header that names a node, and so is rather an edge with a fault in it;
 * or else the first row of the body. */
static size_t first_naming_a_node(const sheet *s) {
    size_t ends[2] = {0, 0};
    for (size_t r = 0; r < s->body; r++) {
        const sheet_row *row = &s->rows[r];
        const char *first = sheet_cell(s, row, 0);
        if (row == s->header && (!*first || s->header_shift || row_find_ends(ends, s, row)))
            break;
        const bool set_off = row[1].after_gap || strchr(first, ':');
        for (size_t c = 0; c < (set_off ? 1 : LESSER(row->width, MOST_TITLE_WORDS)); c++)
            if (!sheet_looks_numeric(sheet_cell(s, row, c)) &&
                sheet_mentions(s, s->body, sheet_cell(s, row, c)))
                return r;
    }
    return s->body;
}

static bool find_body(reading *r, const sheet *s) {
    const header_choice asked = sheet_options(s)->header;
    const size_t top = s->body - (s->header && s->body);
    if (s->doubtful)
        return settle_first_row(r, s);
    const size_t body = asked == HEADER_NO    ? 0
                        : asked == HEADER_YES ? s->body
                                              : first_naming_a_node(s);
    if (body < s->body)
        move_header(r, NULL, body);
    if (asked == HEADER_NO || r->s != s || r->said.konect || s->bracketed ||
        (s->header && s->body && (asked == HEADER_NONE || row_counts_from(s, s->header, 0))))
        return true;
    graph_size size;
    const size_t lines = find_sizes(&size, s, top);
    if (lines && asked != HEADER_YES) {
        source_refuse(s->source, size.line,
                      "this line could give the size of the graph, or be an edge");
        return source_offer_either(s->source, OPTION_HEADER, "yes", "no");
    }
    if (lines) {
        r->said.size = size;
        move_header(r, NULL, top + lines);
    }
    return true;
}

/* ---- By option ---- */

/* The third word may name a key of the dictionaries that end the lines, and not a column. */
static bool pick_columns(reading *r) {
    const sheet *s = r->s;
    const char *asked = sheet_options(s)->edges;
    const char *second = strchr(asked, ',');
    const char *third = second ? strchr(second + 1, ',') : NULL;
    const size_t last = s->rows[s->count - 1].width - 1;
    const bool keyed = third && !strchr(third + 1, ',') && !text_is_digit(third[1]) &&
                       holds_dictionaries(s, last) && !(s->header && s->body);
    char *names = mem_text(asked, keyed ? (size_t)(third - asked) : strlen(asked));
    column_list picked = {0};
    const size_t *c = sheet_pick(s, &picked, OPTION_EDGES, names) ? picked.items : NULL;
    if (c && (picked.count < 2 || picked.count > 3 || c[0] == c[1] ||
              (picked.count == 3 && (c[2] == c[0] || c[2] == c[1]))))
        sheet_refuse(s, "--edges takes two or three different columns; give the source, the target "
                        "and perhaps the weight");
    for (size_t k = 0; picked.items && k < picked.count; k++)
        reading_add(r, k < 2 ? ROLE_END : ROLE_WEIGHT, picked.items[k], BY_OPTION);
    if (keyed)
        reading_add(r, ROLE_WEIGHT, last, BY_OPTION);
    mem_free(picked.items);
    mem_free(names);
    return task_ok(s->source->t);
}

/* ---- The ends ---- */

static ends_evidence find_ends(reading *r) {
    const sheet *s = r->s;
    size_t ends[2] = {0, 0};
    ends_evidence evidence = s->header ? row_find_ends(ends, s, s->header) : ENDS_UNKNOWN;
    /* In the comment "source -> target", the word between is no heading. */
    for (size_t c = 0; evidence && sheet_header_is_comment(s) && c < GREATER(ends[FROM], ends[TO]);
         c++)
        if (c != ends[FROM] && c != ends[TO] &&
            weight_rank_of(sheet_heading(s, c), true) == WEIGHT_UNKNOWN)
            evidence = ENDS_UNKNOWN;
    for (size_t end = FROM; end <= TO; end++)
        reading_add(r, ROLE_END, evidence ? ends[end] + s->header_shift : first_column(s) + end,
                    evidence ? BY_HEADING : BY_POSITION);
    return evidence;
}

/* "user_id" names a node, but "id" and "time" do not. */
static bool may_head_nodes(const sheet *s, size_t column) {
    const uint64_t tags = column_tags(s, column);
    return column_kind(s, column) == HEADING_KEY
               ? (tags & TAG(NAME)) && !(tags & (TAG(PLAY) | TAG(ROW))) &&
                     !heading_is_all(sheet_heading(s, column), TAG(KEY))
               : column_kind(s, column) == HEADING_UNKNOWN && !(tags & TAG(WEIGHT));
}

/* Two or three rows of as many numbers are edges only if they hang together as edges do. */
static bool is_matrix(const reading *r, const sheet *s) {
    matrix_block b;
    const size_t from = end_of(r, FROM);
    const size_t to = end_of(r, TO);
    if (!block_find(&b, r->s) || b.rows < 2)
        return false;
    if (b.labelled && from > s->columns[0] && !column_is_numeric(s, from - 1))
        return column_kind(s, from - 1) < HEADING_CLOCK;
    if (b.rows != b.columns || (b.labelled && !s->indexed))
        return block_is_labelled_alike(&b);
    const double own = (double)columns_count_values(s, &from, 1, SIZE_MAX);
    const double nodes = own * (1 - columns_overlap(s, from, to, SIZE_MAX)) +
                         (double)columns_count_values(s, &to, 1, SIZE_MAX);
    return b.rows > 3 || block_is_labelled_alike(&b) ||
           (!s->header && (nodes > (double)b.rows + 1.5 || columns_count_loops(s, from, to)));
}

/* Numbers that are not whole, or pairs of them, are payoffs unless they come again as names do. */
static bool has_payoffs_as_names(const reading *r) {
    const sheet *s = r->s;
    bool odd = false;
    for (size_t end = FROM; end <= TO; end++)
        odd |= column_cells(s, end_of(r, end))->fractions ||
               column_cells(s, end_of(r, end))->negative ||
               sheet_pair_kind(s, cell_at(s, s->count - 1, end_of(r, end))) != PAIR_NOT;
    return odd && !holds_dictionaries(s, s->columns[s->used - 1]) &&
           (column_cells(s, end_of(r, FROM))->counts || s->count - s->body <= 3 ||
            columns_overlap(s, end_of(r, FROM), end_of(r, TO), 1) == 0);
}

/* For ends that no heading names. */
static bool could_be_nodes(const reading *r) {
    const sheet *s = r->s;
    const size_t line = s->rows[s->body].line;
    if (is_matrix(r, s))
        return source_refuse(
            s->source, line,
            "this looks like a matrix, and not a list of edges; give it one row for "
            "each column, with no totals, and add --input adjacency, or if each "
            "line is an edge add --input edges");
    return !has_payoffs_as_names(r) ||
           source_refuse(s->source, line,
                         "this looks like payoffs, and not a list of edges; give it without the "
                         "options of a network, or if it does list edges add --input edges");
}

/* Whether the first of three columns counts the rows or tells the time, before the two ends. The
 * first column of a tree or a ring counts too, so the other two decide. */
static bool starts_with_counter(const sheet *s, size_t first) {
    const column_profile *own = column_cells(s, first);
    const column_profile *second = column_cells(s, first + 1);
    const bool nodes =
        column_cells(s, first + 2)->whole && !columns_count_loops(s, first + 1, first + 2);
    if (sheet_header_is_comment(s) && column_kind(s, first) >= HEADING_CLOCK)
        return true;
    if (own->unix_time || holds_dictionaries(s, first + 2))
        return own->unix_time && !second->unix_time;
    if (own->counts && s->count - s->body >= 3 &&
        (!column_is_numeric(s, first + 2) ||
         (!columns_form_path(s, first) &&
          (nodes || columns_count_loops(s, first, first + 1) ||
           (second->numeric && highest_node(s, s->body, s->count + 1) == SIZE_MAX)))))
        return true;
    const double as_node =
        nodes && own->sorted ? columns_overlap(s, first, first + 1, SIZE_MAX) : 1;
    return as_node < 0.25 && columns_overlap(s, first + 2, first + 1, SIZE_MAX) > as_node;
}

static bool check_ends(const reading *r, ends_evidence evidence) {
    const sheet *s = r->s;
    const size_t from = end_of(r, FROM);
    const bool headed = s->header && s->body;
    if (evidence == ENDS_PAIRED && from > first_column(s) && !column_is_numeric(s, from - 1) &&
        columns_overlap(s, from, from - 1, SIZE_MAX) > 0.5)
        return sheet_refuse(
            s, "each row seems to name a node and then its neighbours; if so, remove "
               "the header and add --input adjlist, or else name the ends with --edges");
    if (evidence)
        return true;
    for (size_t end = FROM; end <= TO && headed; end++)
        if (!may_head_nodes(s, end_of(r, end)))
            return sheet_refuse(s,
                                "the column '%.40s' does not seem to hold nodes; if this is a list "
                                "of edges, name the source, the target and any weight with --edges",
                                sheet_heading(s, end_of(r, end)));
    if (s->columns[s->used - 1] != from + 2 || r->said.konect ||
        (column_tags(s, from + 2) & TAG(WEIGHT)) || !starts_with_counter(s, from))
        return true;
    sheet_refuse(s, "column %zu looks like an index or a time, and not like a node", from + 1);
    offer_edges(s, from + 1, from + 2, NO_COLUMN);
    return offer_edges(s, from, from + 1, from + 2);
}

/* ---- The weight and the direction ---- */

/* Gephi's column Type, or one called directed. */
static void find_direction(reading *r) {
    const sheet *s = r->s;
    for (size_t k = 0; s->header && k < s->used && !r->columns[ROLE_DIRECTION].count; k++) {
        const size_t c = s->columns[k];
        size_t row = s->body;
        if (column_list_has(&r->columns[ROLE_END], c) ||
            !(column_tags(s, c) & (TAG(KIND) | TAG(DIRECTION))))
            continue;
        while (row + 1 < s->count && !*cell_at(s, row, c))
            row++;
        if (text_same(sheet_heading(s, c), "directed") ||
            text_choice(cell_at(s, row, c), "directed|undirected|mutual") >= 0)
            reading_add(r, ROLE_DIRECTION, c, BY_HEADING);
    }
}

static bool doubt_weight(reading *r, size_t weight, bool assumed, const char *doubt_words) {
    const sheet *s = r->s;
    const char *name = sheet_list_columns(s, &weight, 1);
    if (assumed)
        source_assume(s->source, sheet_top_line(s), "%s %s", name, doubt_words);
    else
        sheet_refuse(s, "%s %s", name, doubt_words);
    offer_edges(s, end_of(r, FROM), end_of(r, TO), assumed ? weight : NO_COLUMN);
    return offer_edges(s, end_of(r, FROM), end_of(r, TO), assumed ? NO_COLUMN : weight);
}

static bool find_weight(reading *r, ends_evidence evidence) {
    const sheet *s = r->s;
    const bool headed = s->header && (s->body || evidence);
    weight_rank best = WEIGHT_NEVER;
    size_t weight = end_of(r, TO) + 1;
    size_t equals = 0;
    size_t others = 0;
    for (size_t k = 0; headed && k < LESSER(s->used, MOST_HEADINGS); k++) {
        const size_t c = s->columns[k];
        const column_profile *seen = column_cells(s, c);
        if (c < first_column(s) || column_list_has(&r->columns[ROLE_END], c) ||
            c == reading_column(r, ROLE_DIRECTION) ||
            (seen->constant && (!*cell_at(s, s->body, c) || (column_tags(s, c) & TAG(KIND)))) ||
            (c < end_of(r, FROM) && (seen->years || seen->unix_time)))
            continue;
        const weight_rank rank =
            weight_rank_of(sheet_heading(s, c), seen->numeric || holds_dictionaries(s, c));
        equals = rank > best ? 1 : equals + (rank == best);
        weight = rank > best ? c : weight;
        best = GREATER(best, rank);
        others++;
    }
    if (headed ? best == WEIGHT_NEVER : weight > s->columns[s->used - 1])
        return true;
    reading_add(r, ROLE_WEIGHT, weight, best >= WEIGHT_LIKELY ? BY_HEADING : BY_POSITION);
    const column_profile *seen = column_cells(s, weight);
    if ((equals == 1 && best >= WEIGHT_LIKELY) || r->said.konect || holds_dictionaries(s, weight) ||
        (!headed && (column_tags(s, weight) & TAG(WEIGHT))))
        return true;
    if (seen->unix_time || column_is_clock(s, weight, LEAST_CLOCK_VALUES) ||
        (!headed && column_kind(s, weight) >= HEADING_CLOCK) || (seen->years && !seen->constant))
        return doubt_weight(r, weight, false, "looks like a time or a key, and not like a weight");
    if (!headed)
        return true;
    if (others > 1 || best != WEIGHT_UNKNOWN || (column_tags(s, weight) & TAG(KIND)))
        return doubt_weight(r, weight, false, "may or may not be how much an edge weighs");
    return doubt_weight(r, weight, true, "is taken for the weights, as the only other column");
}

/* ---- The whole ---- */

/* R leaves out the heading of the rows' numbers, but the header may just lack the weight. */
static bool check_corner(const sheet *s) {
    return !s->header_shift || s->rows[s->body].quoted ||
           (column_cells(s, 0)->counts && (s->header->indented || !columns_form_path(s, 0))) ||
           source_refuse(s->source, s->rows[s->body].line,
                         "this line has a cell more than the header; give each column a heading");
}

/* Short names, of which some come twice and none is at both ends of a row. */
static bool makes_sense(const reading *r) {
    const sheet *s = r->s;
    const size_t from = end_of(r, FROM);
    const size_t to = end_of(r, TO);
    const size_t rows = s->count - s->body;
    return to <= s->columns[s->used - 1] && !column_cells(s, from)->prose &&
           !column_cells(s, to)->prose && !column_cells(s, to)->fractions &&
           2 * columns_count_loops(s, from, to) <
               columns_count_values(s, &from, 1, MOST_HEADINGS) &&
           (columns_overlap(s, from, to, 1) > 0 || rows == 1 ||
            (s->used <= 3 && column_is_numeric(s, from) == column_is_numeric(s, to) &&
             LESSER(columns_count_values(s, &from, 1, rows),
                    columns_count_values(s, &to, 1, rows)) < rows));
}

/* Its name, its comments or the user say outright that it is one. */
static bool is_told(const reading *r) {
    const char *dot = strrchr(r->s->source->name, '.');
    return r->said.konect || sheet_options(r->s)->edges ||
           sheet_options(r->s)->input == INPUT_EDGES ||
           (dot && text_choice(dot + 1, EDGE_LIST_EXTENSIONS) >= 0);
}

fit propose_edge_list(reading *r, const sheet *s) {
    r->said = remarks_above(s->source, s->rows[0].line);
    const bool told = is_told(r);
    const bool declared = r->said.size.nodes[0] || (r->said.way && s->used <= 3);
    const bool clear = find_body(r, s);
    s = r->s;
    if (sheet_options(s)->edges) {
        if (clear && pick_columns(r) && check_corner(s))
            find_direction(r);
        return FIT_TOLD;
    }
    const ends_evidence evidence = find_ends(r);
    const size_t last = s->columns[s->used - 1];
    uint64_t tags = 0;
    for (size_t k = 0; k < LESSER(s->used, MOST_HEADINGS); k++)
        tags |= column_tags(s, s->columns[k]);
    const bool named = evidence == ENDS_NAMED || (evidence && (tags & (TAG(WEIGHT) | TAG(KIND))));
    if (clear && !told && !r->said.way && !named && !could_be_nodes(r))
        return FIT_NO;
    find_direction(r);
    const bool found =
        clear && check_corner(s) && check_ends(r, evidence) && find_weight(r, evidence);
    if (found && !(s->header && s->body) && !evidence &&
        last > end_of(r, TO) + 1 + (r->said.konect != KONECT_NOT))
        return told || holds_dictionaries(s, last)
                   ? FIT_SHOWN
                   : FIT_ALLOWED; /* its reader names the long line */
    if (found && !evidence && s->header && s->body &&
        last > end_of(r, TO) + (r->why[ROLE_WEIGHT] == BY_HEADING) && !s->source->found.count) {
        source_assume(s->source, sheet_top_line(s),
                      "the first two columns are taken for the ends of the edges");
        offer_edges(s, end_of(r, FROM), end_of(r, TO), reading_column(r, ROLE_WEIGHT));
    }
    if (r->said.konect || sheet_options(s)->input == INPUT_EDGES ||
        text_same(sheet_heading(s, end_of(r, FROM)), "source"))
        return FIT_TOLD;
    if (evidence == ENDS_NAMED || declared || (last > 1 && holds_dictionaries(s, last)) ||
        (evidence && text_same(sheet_heading(s, last), "weight")))
        return FIT_SHOWN;
    const bool blocked = !found && !s->source->found.question.count;
    return told                                                  ? FIT_ASSUMED
           : !blocked && !(tags & TAG(ACTION)) && makes_sense(r) ? FIT_POSSIBLE
                                                                 : FIT_ALLOWED;
}
