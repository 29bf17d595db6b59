/* Delimited text, as people and spreadsheets save it. Every reader of rows and columns starts here,
 * so they all forgive the same things. */
#ifndef RTMX_FORMAT_SHEET_H
#define RTMX_FORMAT_SHEET_H

#include "format/source.h"

#define SHEET_OPTIONS (BIT(OPTION_SEPARATOR) | BIT(OPTION_DECIMAL) | BIT(OPTION_HEADER))

typedef struct {
    size_t first, width; /* cells, not counting blank ones at the end */
    size_t line;
    bool after_gap; /* a blank line is above it */
} sheet_row;

typedef struct {
    source *source;
    char separator; /* a space stands for any run of spaces and tabs */
    char *text, **cells;
    size_t cell_count;
    sheet_row *rows; /* without comments and blank rows */
    size_t count;
    sheet_row comment; /* the last comment above the first row, split like a row; or of width 0 */

    /* Set by sheet_find_body. */
    const sheet_row *header; /* or NULL */
    size_t header_shift;     /* 1 if the header leaves out the column of row labels */
    size_t body;             /* the first row of data */
    size_t *columns, used;   /* those that hold anything */
    bool indexed;            /* the first of them only numbers the rows */

    /* Set by sheet_settle_decimals. */
    char decimal; /* '.', ',' or 0 if the file does not show it */
    text_buffer scratch;
} sheet;

/* ---- sheet.c. The sheet is to be cleared even after a failure. ---- */

bool sheet_split(sheet *s, source *from);
void sheet_clear(sheet *s);

/* Trimmed and unquoted. Empty past the end of the row. */
static inline const char *sheet_cell(const sheet *s, const sheet_row *row, size_t column) {
    return column < row->width ? s->cells[row->first + column] : "";
}

/* A cell as a name, without the apostrophe that keeps a spreadsheet from running it. */
const char *sheet_name(const char *cell);

/* ---- sheet_body.c ---- */

/* Finds the header and the data, below any title. */
bool sheet_find_body(sheet *s);

/* Empty where there is no header. */
const char *sheet_heading(const sheet *s, size_t column);

/* True if most of the cells that the column has in the last rows look like numbers. */
bool sheet_column_is_numeric(const sheet *s, size_t column);

/* Reads an option's list of columns, by heading or number. *columns is for mem_free. */
bool sheet_pick(const sheet *s, size_t **columns, size_t *count, option_id id);

/* True if the data is a square, after *first (0 or 1) columns of labels. */
bool sheet_square(const sheet *s, size_t *first);

/* Tells the user which lines above a row were passed over. */
void sheet_note_title(const sheet *s, size_t row);

/* ---- sheet_number.c ---- */

/* A number with either decimal mark, or NaN or infinity. */
bool sheet_looks_numeric(const char *cell);

/* The decimal mark that a cell must have, or 0 if it does not show one. */
char sheet_decimal_of(const char *cell);

/* Decides the decimal mark from the options, or from these columns from row `first` on. */
void sheet_settle_decimals(sheet *s, size_t first, const size_t *columns, size_t count);

/* Read the text as a number of that row and column, which an error names. */
bool sheet_number(sheet *s, mpq_t value, const char *text, const sheet_row *row, size_t column);
bool sheet_put(sheet *s, cells *into, size_t i, const char *text, const sheet_row *row,
               size_t column);

#endif
