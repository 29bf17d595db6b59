/* The outcome of many games, with a row for each in a fixed order. */
#ifndef RTMX_REPORT_BATCH_H
#define RTMX_REPORT_BATCH_H

#include "base/index.h"
#include "format/input/source.h"
#include "report/text/page.h"

enum { POINTS_PER_THREAD = 64 };

/* What a row shows of one answer. */
typedef struct {
    const char *status; /* NULL for an end that there is not */
    optional level[2];  /* s* and g* */
    bool approximate;
} outline;

/* One game of the batch, and what came of it. */
typedef struct {
    const char *path;   /* NULL for a generator */
    const char **value; /* NULL where an axis is not set, or does not apply */
    const char *dilemma;
    outline answer, ends[ALL_ENDS];
    optional range[RANGED_LEVELS][ALL_ENDS]; /* if it has those ends */
    optional bounds[ALL_BOUNDS], s_bounds[ALL_BOUNDS];
    bool infeasible;
    rtmx_error *error;
    game_account account;
    char *json; /* from open_memstream */
    char **notes;
    size_t note_count;
} point;

/* What a sweep ranges over: an option, or one of the parameters of "set". */
typedef struct {
    option_id option;
    const char *name;
    char *column; /* the name, unless another column has that */
    bool shown;
} sweep_axis;

typedef struct {
    task *t;
    FILE *out;
    format_choice format;
    bool of_files;        /* rows start with the file, and JSON holds whole results */
    const source *loaded; /* the one file of a sweep */
    sweep_axis *axes;     /* from the slowest to change to the fastest */
    size_t axis_count;
    point *points;
    size_t count;
    size_t infeasible, failed, faulty; /* so far; a fault is rtmx's own, and not a failure */
} batch;

/* ---- batch.c ---- */

/* CSV and JSON are written block by block, and aligned tables at the end. SVG has no rows. */
typedef struct {
    const batch *b;
    page p;
    grid g;
    bool has_ends;  /* as columns */
    key_index told; /* the notes that have been passed on */
} batch_writer;

void batch_writer_begin(batch_writer *w, const batch *b);

/* The rows and notes of the points from `first` up to `end`. It frees their JSON. */
void batch_writer_add(batch_writer *w, size_t first, size_t end);

/* Writes what is left, unless the task has failed, and frees the writer. */
void batch_writer_end(batch_writer *w);

#endif
