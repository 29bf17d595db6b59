/* Text as rows of cells, and the numbers in them. What the rows and columns mean is for
 * format/detect to say. */
#ifndef RTMX_FORMAT_SHEET_SHEET_H
#define RTMX_FORMAT_SHEET_SHEET_H

#include "format/input/source.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t first, width; /* cells, not counting blank ones at the end */
    size_t line;
    bool after_gap;        /* a blank line is above it */
    bool indented, quoted; /* it starts with a space, or with a quotation mark */
} sheet_row;

typedef struct {
    size_t *items; /* for mem_free */
    size_t count;
} column_list;

typedef struct {
    source *source;
    char separator; /* a space stands for any run of spaces and tabs */
    char decimal;   /* '.', ',' or 0 if the file does not show it */
    bool bracketed; /* it was a nested list, so it has no header */
    bool borrowed;  /* the text, the cells and the rows belong to another sheet */
    char *text, **cells;
    text_buffer joined; /* headings that are made from two rows */
    size_t cell_count;
    sheet_row *rows; /* without comments and blank rows */
    size_t count;
    sheet_row *comments; /* those above the first row, split like rows, without their marks */
    size_t comment_count;
    text_buffer scratch;

    /* See detect/header.h. */
    const sheet_row *header;   /* or NULL; it may be one of the comments */
    const sheet_row *doubtful; /* a row at the top that could be data or not; or NULL */
    size_t header_shift;       /* 1 if the header leaves out the column of row labels */
    size_t body;               /* the first row of data */
    size_t *columns, used;     /* those that hold anything */
    bool indexed;              /* the first of them only numbers the rows */
    struct column_profile *profiles;
} sheet;

/* ---- split.c ---- */

/* A line that starts with the mark of a comment. Its first cell still has the mark. */
typedef struct {
    sheet_row row;
    size_t before; /* the number of plain rows above it */
    bool tight;    /* no space follows the mark, so it may be part of a name */
} marked_row;

/* A blank at the start of a line that stands for a gap above it. */
enum { SHEET_GAP = '\f' };

/* A sheet with a copy of the source's text, and no rows yet. */
sheet sheet_of(source *from);

/* Splits the text at the sheet's separator. Marked lines are set aside, in a list for mem_free. */
bool sheet_split(sheet *s, marked_row **marked, size_t *count);

/* It leaves an empty sheet, which may be cleared again. */
void sheet_clear(sheet *s);

/* The length of the indentation and the mark that start a comment, or 0. */
size_t sheet_comment_mark(const char *line);

/* Past the bracket that closes the one here, if one does on this line. */
const char *sheet_skip_bracket(const char *at);

/* A line that only draws a table's border, such as |---|:-:| or ==== ====. */
bool sheet_is_rule(const char *line);

/* Trimmed and unquoted. Empty past the end of the row. */
static inline const char *sheet_cell(const sheet *s, const sheet_row *row, size_t column) {
    return column < row->width ? s->cells[row->first + column] : "";
}

/* A cell as a name, without the apostrophe that keeps a spreadsheet from running it. */
static inline const char *sheet_name(const char *cell) {
    const char *first = cell;
    while (*first == '\'')
        first++;
    return first > cell && *first && strchr("=+-@", *first) ? cell + 1 : cell;
}

/* Empty where there is no header. */
static inline const char *sheet_heading(const sheet *s, size_t column) {
    return s->header && column >= s->header_shift && column != NO_COLUMN
               ? sheet_name(sheet_cell(s, s->header, column - s->header_shift))
               : "";
}

/* The line of the header, or failing that of the first row of data. */
static inline size_t sheet_top_line(const sheet *s) {
    return s->header ? s->header->line : s->rows[s->body].line;
}

/* ---- latex.c ---- */

/* If the text has a tabular, an array or the like, splits that. False if not, or after an error. */
bool sheet_split_latex(sheet *s);

/* ---- tuples.c ---- */

/* If any columns hold a tuple on every row, makes a sheet with a column for each part. That is to
 * be cleared in any case. */
bool sheet_spread_tuples(sheet *spread, const sheet *s);

/* A cell such as {'weight': 2}. */
static inline bool sheet_is_dictionary(const char *cell) {
    return *cell == '{' && cell[1] && strchr("'\"}", cell[1]);
}

/* ---- pair.c: a cell that holds two payoffs ---- */

typedef struct {
    char *text; /* for mem_free, even if the cell is no pair; it holds both parts */
    char *part[2];
    bool bare; /* only a comma shows that this is two numbers, as in 3,4 */
} cell_pair;

bool sheet_split_pair(const sheet *s, cell_pair *p, const char *cell);

typedef enum { PAIR_NOT, PAIR_BARE, PAIR_CLEAR } pair_kind;

pair_kind sheet_pair_kind(const sheet *s, const char *cell);

/* ---- names.c: how the user names columns, and how they are named to the user ---- */

/* In any case, and with any marks between its words. NO_COLUMN if there is none. */
size_t sheet_column_headed(const sheet *s, const char *heading);

/* Appends the columns that a list of headings and numbers names, on behalf of an option. */
bool sheet_pick(const sheet *s, column_list *columns, option_id id, const char *list);

/* Columns as such an option would name them. Like the next, it lasts as long as the source. */
const char *sheet_option_for(const sheet *s, const size_t *columns, size_t count);

/* Columns in words, as "source, target" or "columns 3 to 9". */
const char *sheet_list_columns(const sheet *s, const size_t *columns, size_t count);

/* Refuses the first row of the body that has more cells than the header. */
bool sheet_fits_header(const sheet *s);

/* ---- number.c ---- */

/* Blank, or one of the ways to write a missing value, such as NA. */
bool sheet_is_absent(const char *cell);

/* Reads 3 or 3.0 or 3.000e+00. SIZE_MAX for anything else. */
size_t sheet_whole_number(const char *cell);

/* About the value, with either decimal mark, for telling what a column is. NaN for no number. */
double sheet_rough_number(const char *cell);

/* A number with either decimal mark, or NaN or infinity. It may have a half-width. */
bool sheet_looks_numeric(const char *cell);

/* Whether a cell has a parameter. Those of a network are in its base game, and not in its file. */
bool sheet_has_parameter(const sheet *s, const char *cell);

/* A number, or an expression with a parameter. */
bool sheet_looks_payoff(const sheet *s, const char *cell);

/* The decimal mark that a cell must have, or 0 if it does not show one. */
char sheet_decimal_of(const char *cell);

/* Read the text as a number of that row and column, which an error names. */
bool sheet_number(sheet *s, mpq_t value, const char *text, const sheet_row *row, size_t column);
bool sheet_put(sheet *s, cells *into, size_t i, const char *text, const sheet_row *row,
               size_t column);

/* The same for a payoff, which may be an expression. */
bool sheet_payoff(sheet *s, mpq_t value, const char *text, const sheet_row *row, size_t column);

/* The same for one of a game's payoffs, whose half-width, if it has one, goes to the source. */
bool sheet_put_payoff(sheet *s, cells *payoffs, size_t i, const char *text, const sheet_row *row,
                      size_t column);

#endif
