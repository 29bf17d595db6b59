/* A reading says how a sheet is to be read: its dialect, its header and each column's role. It is
 * plain data. A proposer makes one for its layout, the arbiter chooses, and a reader carries the
 * chosen one out. What a proposer had to assume is in the source's findings. */
#ifndef RTMX_FORMAT_DETECT_READING_H
#define RTMX_FORMAT_DETECT_READING_H

#include "format/detect/remarks.h"
#include "format/detect/vocabulary.h"
#include "format/sheet/sheet.h"

typedef enum {
    ROLE_EPISODE,
    ROLE_SEAT,
    ROLE_STATE,
    ROLE_ACTION,
    ROLE_PAYOFF, /* one for each action, or only the first player's */
    ROLE_TALLY,  /* how many episodes a row stands for */
    ROLE_COUNT,  /* how many cooperate, or in a table of counts how many take each action */
    ROLE_COOPERATOR,
    ROLE_DEFECTOR,
    ROLE_END,
    ROLE_WEIGHT,
    ROLE_DIRECTION,
    ROLE_TRANSITION,
    ROLE_LABEL, /* of the rows of a matrix or a grid */
    ROLE_ENTRY,
    ROLE_SPREAD,  /* one for each payoff, or none */
    ROLE_SAMPLES, /* likewise */
    ALL_ROLES
} column_role;

/* Why a column has its role. */
typedef enum { BY_POSITION, BY_CELLS, BY_HEADING, BY_OPTION } role_evidence;

/* The numbers of a matrix, in the body of a sheet. */
typedef struct {
    sheet *s;
    size_t rows, columns;
    bool labelled; /* the first column names the rows */
} matrix_block;

typedef struct {
    sheet *s;       /* the sheet as it was split, or the first of the views */
    sheet views[2]; /* with its tuples spread, turned, with another header, or cut in two */
    column_list columns[ALL_ROLES];
    role_evidence why[ALL_ROLES];

    char *summary_gap;                 /* why spreads that are there cannot be used, or NULL */
    bool counts_all, counts_defectors; /* of ROLE_COUNT */
    matrix_block blocks[2];            /* of one matrix or two */
    bool transposed; /* the second has a row for each action of the second player */
    bool multiline;  /* of an adjacency list */
    remarks said;    /* above a network */
} reading;

void reading_add(reading *r, column_role role, size_t column, role_evidence why);
void reading_drop(reading *r, column_role role);
void reading_clear(reading *r);

/* The first column with the role, or NO_COLUMN. */
static inline size_t reading_column(const reading *r, column_role role) {
    return r->columns[role].count ? r->columns[role].items[0] : NO_COLUMN;
}

/* The role of each column up to the last that is used, or ALL_ROLES for none. The source keeps it.
 */
const column_role *reading_roles(const reading *r);

/* The columns with a role as an option would name them. */
const char *reading_option(const reading *r, column_role role);

/* The same in words. */
const char *reading_words(const reading *r, column_role role);

/* As source_offer, for its columns of actions and payoffs. */
bool reading_offer(const reading *r);

/* Finds the decimal mark, and pins the dialect and those of the columns that these options name. */
void reading_pin(reading *r, uint64_t options);

/* The columns in words, role by role, for mem_free. */
char *reading_account(const reading *r);

/* What `inspect` shows of a column. */
typedef struct {
    size_t number;
    char *heading;
    const char *role, *why;
} column_note;

/* The headings and the list are for mem_free. */
column_note *reading_notes(size_t *count, const reading *r);

static inline const char *block_cell(const matrix_block *b, size_t row, size_t column) {
    return sheet_cell(b->s, &b->s->rows[b->s->body + row], b->s->columns[b->labelled + column]);
}

/* Of a row for player 0, and of a column for player 1. NULL where there is none. */
const char *block_label(const matrix_block *b, size_t player, size_t action);

#endif
