/* From a file's text to a tidy sheet: its separator, its comments, and what printing left in it. */
#ifndef RTMX_FORMAT_DETECT_DIALECT_H
#define RTMX_FORMAT_DETECT_DIALECT_H

#include "format/sheet/sheet.h"

/* ---- dialect.c. The sheet is to be cleared even after a failure. ---- */

/* Splits the source, and finds its header. */
bool sheet_open(sheet *s, source *from);

/* Splits plain CSV whose first row is its header, with nothing guessed about how it was printed. */
bool sheet_open_csv(sheet *s, source *from);

/* ---- separator.c ---- */

/* One of ",;|", a tab or a space. If a space is only assumed, the source is told so. */
char guess_separator(source *from, const char *text);

/* ---- printed.c: what programs print for the eye ---- */

/* Past a start such as "A = " or "np.array(", if one starts here. */
const char *sheet_skip_call(const char *at, const char *end);

/* True if the text from here on opens a matrix written as nested lists, such as [[1 2] [3 4]] or
 * array([[1, 2], [3, 4]]). */
bool sheet_opens_matrix(const char *at, const char *end);

/* If the text holds such matrices, turns them into rows of cells between spaces. Each then starts
 * with SHEET_GAP. */
bool sheet_unbracket(char *text);

/* Redraws the lines that start with a box-drawing character in bars and dashes, in place. */
void sheet_unbox(char *text);

/* Fills in the labels that pandas prints only when they change, and joins its two header rows.
 * Drops a row of types below the header, and a footer or prose below the table. */
void sheet_tidy_frame(sheet *s);

/* Refuses a table of which only the first and last rows or columns were printed. */
bool sheet_is_whole(const sheet *s);

/* ---- two_headers.c ---- */

/* Makes one header of a row of names and a row such as "mean, std, count, mean, std, count". */
void sheet_join_headers(sheet *s);

/* ---- ztree.c ---- */

/* If these are z-Tree's tables, keeps that of the subjects, under one header. */
bool sheet_keep_subjects(sheet *s);

/* ---- comments.c ---- */

/* Decides which of the marked rows are data, and puts those among the rows. */
bool sheet_settle_comments(sheet *s, marked_row *marked, size_t count);

#endif
