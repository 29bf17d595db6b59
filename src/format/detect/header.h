/* Where a sheet's titles, header and data are, and what each of its columns is like. Every proposer
 * starts from this, so they all see the same sheet. */
#ifndef RTMX_FORMAT_DETECT_HEADER_H
#define RTMX_FORMAT_DETECT_HEADER_H

#include "format/detect/vocabulary.h"
#include "format/sheet/sheet.h"

/* ---- header.c ---- */

/* Sets the header, the body and the columns. The rows above both are titles. */
void sheet_find_header(sheet *s);

/* The same where the first two are known. The header may be NULL. */
void sheet_set_header(sheet *s, const sheet_row *header, size_t body);

/* Some rows of a sheet, whose header is still to be found. It is to be cleared before the sheet. */
sheet sheet_view(const sheet *s, size_t first, size_t count);

/* Gives a note if there are titles. */
void sheet_note_titles(const sheet *s);

static inline bool sheet_header_is_comment(const sheet *s) {
    return s->header && s->body == 0;
}

/* Whether the name stands in the first columns of a row from this one on. */
bool sheet_mentions(const sheet *s, size_t row, const char *name);

/* Whether the cells of a row count from this number, as the headings 0, 1, 2 of pandas do. */
bool row_counts_from(const sheet *s, const sheet_row *row, size_t start);

typedef enum {
    ENDS_UNKNOWN,
    ENDS_PAIRED, /* they differ only in a number or a letter, as u and v or person1 and person2 do
                  */
    ENDS_NAMED   /* source and target */
} ends_evidence;

/* Finds two cells of a row that could head the ends of edges. */
ends_evidence row_find_ends(size_t ends[2], const sheet *s, const sheet_row *row);

/* ---- column.c ---- */

/* It is taken from the first and the last rows, unless it says "every". */
typedef struct column_profile {
    bool tagged, measured; /* each half is found when it is first asked for */
    uint64_t tags;

    bool numeric;   /* most cells that are not missing are numbers or expressions */
    bool whole;     /* all are whole numbers of 0 or more */
    bool fractions; /* some are numbers that are not whole */
    bool negative;  /* some start with a minus sign */
    bool prose;     /* some are sentences */
    bool constant;  /* every row has the same */
    bool counts;    /* they number the rows, from 0 or from 1 */
    bool unix_time, years;
    size_t steps; /* how many values it takes if it never falls and rises on most rows; else 0 */
    bool sorted;  /* it never falls, and takes three values or more */
} column_profile;

uint64_t column_tags(const sheet *s, size_t column);
const column_profile *column_cells(const sheet *s, size_t column);

static inline heading_kind column_kind(const sheet *s, size_t column) {
    return kind_of_tags(column_tags(s, column));
}

static inline bool column_is_numeric(const sheet *s, size_t column) {
    return column_cells(s, column)->numeric;
}

/* Whether it looks like a clock or a row counter that takes at least so many values. */
bool column_is_clock(const sheet *s, size_t column, size_t least_values);

/* How many different rows these columns have, in any letter case. Counting stops at `enough`. */
size_t columns_count_values(const sheet *s, const size_t *columns, size_t count, size_t enough);

/* The share of the different cells of one column that are also in another. It stops counting
 * at `enough`. */
double columns_overlap(const sheet *s, size_t column, size_t other, size_t enough);

/* How many different names stand in both columns of one row, among the sampled rows. */
size_t columns_count_loops(const sheet *s, size_t column, size_t other);

/* Whether every row but the last has a number in this column, and the next number beside it. */
bool columns_form_path(const sheet *s, size_t column);

/* Unless it is known, takes the decimal mark from the options or from these columns. */
void sheet_find_decimal(sheet *s, const column_list *columns);

#endif
