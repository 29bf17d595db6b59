/* Delimited text, as people and spreadsheets save it. Every reader of rows and columns starts here,
 * so they all forgive the same things. */
#ifndef RTMX_FORMAT_SHEET_SHEET_H
#define RTMX_FORMAT_SHEET_SHEET_H

#include "format/input/source.h"

#define SHEET_OPTIONS                                                                              \
    (BIT(OPTION_SEPARATOR) | BIT(OPTION_DECIMAL) | BIT(OPTION_HEADER) | BIT(OPTION_COMMENTS))

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t first, width; /* cells, not counting blank ones at the end */
    size_t line;
    bool after_gap; /* a blank line is above it */
    bool indented;
} sheet_row;

typedef struct {
    source *source;
    char separator; /* a space stands for any run of spaces and tabs */
    bool bracketed; /* it was a nested list, so it has no header */
    char *text, **cells;
    text_buffer joined; /* headings that are made from two rows */
    size_t cell_count;
    sheet_row *rows; /* without comments and blank rows */
    size_t count;
    sheet_row *comments; /* those above the first row, split like rows, without their marks */
    size_t comment_count;

    /* Set by sheet_find_body, or by a reader and then sheet_find_columns. */
    const sheet_row *header; /* or NULL */
    size_t header_shift;     /* 1 if the header leaves out the column of row labels */
    size_t body;             /* the first row of data */
    size_t *columns, used;   /* those that hold anything */
    bool indexed;            /* the first of them only numbers the rows */

    /* Set by sheet_settle_decimals. */
    char decimal; /* '.', ',' or 0 if the file does not show it */
    text_buffer scratch;
} sheet;

/* ---- split.c. The sheet is to be cleared even after a failure. ---- */

bool sheet_split(sheet *s, source *from);

/* The same for plain CSV, with nothing guessed about how it was printed. */
bool sheet_split_csv(sheet *s, source *from);

/* It leaves an empty sheet, which may be cleared again. */
void sheet_clear(sheet *s);

/* Past a start such as "A = " or "np.array(", if one starts here. */
const char *sheet_skip_call(const char *at, const char *end);

/* True if the text from here on opens a matrix written as nested lists, such as [[1 2] [3 4]] or
 * array([[1, 2], [3, 4]]), which sheet_split takes as rows of cells. */
bool sheet_opens_matrix(const char *at, const char *end);

/* Forgets what was found after the split. */
void sheet_rewind(sheet *s);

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

/* ---- tuples.c ---- */

/* If any columns hold a tuple on every row, makes a sheet with a column for each part. That is to
 * be cleared in any case. */
bool sheet_spread_tuples(sheet *spread, const sheet *s);

/* ---- body.c: titles, the header and the data ---- */

/* For a sheet whose rows hold numbers. A header may be the last comment above them. */
bool sheet_find_body(sheet *s);

/* The last comment above the first row, if it has a word for each of `width` columns; or NULL. It
 * may still be a remark, so it counts only as far as its words are known. */
const sheet_row *sheet_commented_header(const sheet *s, size_t width);

/* Sets `columns`, `used` and `indexed`, once `header`, `header_shift` and `body` are set. */
void sheet_find_columns(sheet *s);

/* Passes over the rows above this one as a title, with a note, or refuses one that could be data.
 * It comes after `body` is set. */
bool sheet_skip_title(sheet *s, size_t row);

/* True if the data is a square, after *first (0 or 1) columns of labels. */
bool sheet_square(const sheet *s, size_t *first);

/* ---- column.c: what a column is. These come after the body has been found. ---- */

/* Empty where there is no header. */
const char *sheet_heading(const sheet *s, size_t column);

/* In any case, and with any marks between its words. NO_COLUMN if there is none. */
size_t sheet_column_headed(const sheet *s, const char *heading);

/* True if most of the cells that the column has in the last rows look like numbers. */
bool sheet_column_is_numeric(const sheet *s, size_t column);
bool sheet_column_is_empty(const sheet *s, size_t column);
bool sheet_column_is_constant(const sheet *s, size_t column);

/* True if the values look like times or the numbers of rows: they never fall, and either have the
 * size of Unix times, or take five values at least and change on half of the rows or more. */
bool sheet_column_is_clock(const sheet *s, size_t column);

/* The same, for another number in place of five. */
bool sheet_column_rises(const sheet *s, size_t column, size_t least_values);

/* Reads an option's list of columns, by heading or number. *columns is for mem_free. */
bool sheet_pick(const sheet *s, size_t **columns, size_t *count, option_id id);

/* The same for a part of that list. */
bool sheet_pick_from(const sheet *s, size_t **columns, size_t *count, option_id id,
                     const char *list);

/* Columns as such an option would name them, for mem_free. */
char *sheet_option_for(const sheet *s, const size_t *columns, size_t count);

/* Columns in words, as "source, target" or "columns 3 to 9", for mem_free. */
char *sheet_list_columns(const sheet *s, const size_t *columns, size_t count);

/* Adds "ROLE: COLUMNS" to the account of the file. */
void sheet_account(const sheet *s, const char *role, const size_t *columns, size_t count);

/* Adds the columns that hold something and are not among these, as ignored. */
void sheet_account_rest(const sheet *s, const size_t *columns, size_t count);

/* Refuses the first row of the body that has more cells than the header. */
bool sheet_fits_header(const sheet *s);

/* ---- heading.c: what a heading says ---- */

/* A bit for each word of a list such as "time|round" that the heading has. Its words are parted by
 * marks, digits and capitals, so "roundNumber" and "round_2" both have "round". */
uint64_t heading_matches(const char *heading, const char *words);

static inline bool heading_has(const char *heading, const char *words) {
    return heading_matches(heading, words) != 0;
}

/* Its words and numbers, in lower case, for mem_free_strings. */
char **heading_words(size_t *count, const char *heading);

typedef enum {
    HEADING_OTHER,
    HEADING_ACTION,
    HEADING_PAYOFF,
    /* The rest are never actions, weights or payoffs, unless the user names them. */
    HEADING_CLOCK,    /* time, round, period, episode, seed... */
    HEADING_KEY,      /* id, key, index, session, group, subject... */
    HEADING_STATISTIC /* count, std, var... */
} heading_role;

heading_role heading_role_of(const char *heading);

static inline bool heading_is_aside(const char *heading) {
    return heading_role_of(heading) >= HEADING_CLOCK;
}

/* ---- statistics.c ---- */

typedef enum {
    STATISTIC_NONE,
    STATISTIC_OTHER, /* an extreme or a quartile */
    STATISTIC_COUNT,
    /* The rest are spreads. */
    STATISTIC_DEVIATION,
    STATISTIC_VARIANCE,
    STATISTIC_ERROR
} statistic;

statistic heading_statistic(const char *heading);

/* What it is a statistic of, for mem_free. "std_1" and "reward_1_mean" give the same. */
char *heading_subject(const char *heading, statistic kind);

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

/* Refuses a first row such as "c,d", whose words could be headings or parameters. */
bool sheet_first_row_is_clear(const sheet *s);

/* The decimal mark that a cell must have, or 0 if it does not show one. */
char sheet_decimal_of(const char *cell);

/* Decides the decimal mark from the options, or from these columns from row `first` on. */
void sheet_settle_decimals(sheet *s, size_t first, const size_t *columns, size_t count);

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
