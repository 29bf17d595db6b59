/* The bytes of an input, and the one place where they become text. */
#ifndef RTMX_FORMAT_INPUT_SOURCE_H
#define RTMX_FORMAT_INPUT_SOURCE_H

#include "format/input/findings.h"
#include "number/cells.h"
#include "number/spread.h"

/* See widths.h. */
typedef struct {
    cells radius, samples;     /* each is empty, or laid out as the payoffs */
    cells spread[ALL_SPREADS]; /* likewise */
    size_t cells; /* that share the confidence, or 0 if the widths are not from samples */
    size_t least_samples, most_samples;
    char *obstacle;
    bool sampled; /* the file has samples, though they may all agree */
} source_widths;

typedef struct {
    task *t;
    const char *name;
    const char *data; /* not NUL-terminated */
    size_t size;
    void *whole; /* a regular file, copied or mapped */
    size_t whole_size;
    char *read; /* from malloc */
    char *decoded;
    size_t swelling;
    bool symmetric;      /* the reader has itself done what that option asks */
    text_buffer account; /* see source_account */
    findings found;
    void **kept; /* see source_keep */
    size_t kept_count;
    source_widths widths;
} source;

/* "-" is standard input. The source is to be closed even after a failure. */
bool source_open(task *t, source *s, const char *path);
source source_of_bytes(task *t, const char *name, const void *bytes, size_t size);
void source_close(source *s);

/* As task_afford, for reading these bytes in any format. */
bool source_afford(source *s);

/* Makes the data UTF-8 with plain line ends and spaces, and no byte-order mark or code fence. A
 * file that is not text is told what it is. */
bool source_decode(source *s);

/* Returns the block, which is freed with the source. It suits the parts of a message. */
void *source_keep(source *s, void *block);

size_t source_line(const source *s, const char *at);

/* These record an error that names the file and a line (or 0 for none), and yield false. */
#define source_refuse(s, line, ...)                                                                \
    task_fail_at((s)->t, RTMX_BAD_INPUT, (s)->name, (line), __VA_ARGS__)
#define source_refuse_at(s, at, ...) source_refuse((s), source_line((s), (at)), __VA_ARGS__)

__attribute__((format(printf, 2, 3))) void source_note(const source *s, const char *format, ...);

/* Adds a clause to the account of how the file was read, which every report repeats. */
__attribute__((format(printf, 2, 3))) void source_account(source *s, const char *format, ...);

/* Both a note and a clause, for what is unusual in the file but has no option to settle it. */
__attribute__((format(printf, 2, 3))) void source_remark(source *s, const char *format, ...);

/* Read one number. After a failure the caller adds the place with task_locate. */
bool source_number(source *s, mpq_t value, const char *text, size_t length);
bool source_cell(source *s, cells *c, size_t i, const char *text, size_t length);

/* The same for a payoff that may be an expression. */
bool source_payoff(source *s, mpq_t value, const char *text, size_t length);
bool source_payoff_cell(source *s, cells *c, size_t i, const char *text, size_t length);

/* Charges a number that is far larger than its text of this length to the file's allowance. */
bool source_within_swelling(source *s, const mpq_t value, size_t length);

/* ---- findings.c ---- */

/* Records a sentence about something that is taken on trust, and could change the game. */
__attribute__((format(printf, 3, 4))) void source_assume(source *s, size_t line, const char *format,
                                                         ...);

/* Each assumption, and any refusal, may be followed by the options that would settle it. These add
 * an answer, add an option to the last answer, and add two answers. They return task_ok. */
bool source_offer(source *s, option_id id, const char *value);
bool source_offer_also(source *s, option_id id, const char *value);
bool source_offer_either(source *s, option_id id, const char *first, const char *second);

/* Once a file is read: drops the assumptions on which the user has given an option, and pins the
 * rest, or refuses the first with --guess no. */
bool source_settle(source *s);

/* Adds answers to the message of a refusal. */
void source_list_answers(source *s, const argument_list *answers, size_t count);

/* The sentence with its answers, for mem_free. */
char *source_assumption(const source *s, size_t which);

#endif
