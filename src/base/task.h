/* What one call into the library carries along: its options, its first error, and its clocks.
 * An internal function that takes a task and returns false has recorded why. */
#ifndef RTMX_BASE_TASK_H
#define RTMX_BASE_TASK_H

#include <stdarg.h>

#include "base/host.h"
#include "base/options.h"

typedef enum {
    PHASE_OTHER,
    PHASE_READ,
    PHASE_SURVEY,
    PHASE_SEARCH,
    PHASE_SIMPLEX,
    PHASE_EXACT,
    PHASE_ENTROPY,
    PHASE_CHECK,
    PHASE_WRITE,
    PHASE_SWEEP,
    ALL_PHASES
} task_phase;

typedef struct {
    const rtmx_options *options;
    rtmx_options defaults; /* stand in for options that are NULL */
    rtmx_error error;
    size_t threads;    /* at most; task_threads gives the number to use */
    bool quota_unread; /* so it may yet lower that */
    size_t scans;      /* of a whole table, for "verbose" */
    task_phase phase;
    double since, seconds[ALL_PHASES];
    host_state host;               /* in force only during a callback */
    double next_look;              /* when a tick next looks for spare memory; 0 in a small task */
    struct parameters *parameters; /* while a game is read; see expr/parameters.h */
    bool shows_only_decimals;      /* so a huge exact answer is of no use */
} task;

/* Puts the host's arithmetic state aside until task_end, which comes on the same thread. */
void task_begin(task *t, const rtmx_options *options);

/* Reports the clocks if "verbose" is set, and hands the outcome to the caller. */
rtmx_code task_end(task *t, rtmx_error *error);

/* Keeps only the first error. With a name, the error is located as by task_prefix. */
__attribute__((format(printf, 5, 6))) void task_record(task *t, rtmx_code code, const char *name,
                                                       size_t line, const char *format, ...);

static inline bool task_false(void) {
    return false;
}

/* These record an error and yield false. */
#define task_fail_at(t, code, name, line, ...)                                                     \
    (task_record((t), (code), (name), (line), __VA_ARGS__), task_false())
#define task_fail(t, code, ...) task_fail_at((t), (code), NULL, 0, __VA_ARGS__)
#define task_refuse(t, ...) task_fail((t), RTMX_BAD_INPUT, __VA_ARGS__)
#define task_reject(t, ...) task_fail((t), RTMX_REJECTED, __VA_ARGS__)
#define task_fault(t, ...) task_fail_at((t), RTMX_INTERNAL, "a fault in rtmx", 0, __VA_ARGS__)

/* Puts "NAME:LINE: ", or "NAME: " for line 0, before the error that is recorded. Yields false. */
void task_prefix(task *t, const char *name, size_t line);
#define task_locate(t, name, line) (task_prefix((t), (name), (line)), task_false())

static inline bool task_ok(const task *t) {
    return t->error.code == RTMX_OK;
}

/* Refuses the argument at this position in a list such as "game, path". */
void task_refuse_null(task *t, const char *function, const char *names, size_t position);

static inline bool task_all_given(task *t, const char *function, const char *names,
                                  const bool *given, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (!given[k]) {
            task_refuse_null(t, function, names, k);
            return false;
        }
    return true;
}

/* In a public function: refuses the first of these arguments that is NULL, by its name. */
#define task_given(t, ...)                                                                         \
    task_all_given((t), __func__, #__VA_ARGS__, (const bool[]){__VA_ARGS__},                       \
                   sizeof((const bool[]){__VA_ARGS__}) / sizeof(bool))

/* The same for the place of a new handle, which it sets to NULL. */
#define task_output(t, handle)                                                                     \
    (((handle) && (*(handle) = NULL, true)) || (task_refuse_null((t), __func__, #handle, 0), false))

/* How many threads to use. The first call may read files, so small work should not ask. */
size_t task_threads(task *t);

/* Comes before work that will take up to this much working storage, and fails with RTMX_NO_MEMORY
 * unless it can be had. The task goes on with one thread if there is no room for more. */
bool task_afford(task *t, size_t bytes);

__attribute__((format(printf, 2, 3))) void task_note(task *t, const char *format, ...);

/* Calls the offer callback, which must be set. */
void task_offer(task *t, const char *options, const char *summary);

/* A note that is given only with "verbose". */
#define task_trace(t, ...) ((t)->options->verbose ? task_note((t), __VA_ARGS__) : (void)0)

/* Starts charging time to a phase, and returns the one before. */
task_phase task_enter(task *t, task_phase phase);

/* Reports progress, and in a large task sees that memory is not about to run out. False if the task
 * has been cancelled, or has failed. */
bool task_tick(task *t, double fraction);

/* Refuses the first option of the mask that is set, as one that "has no meaning WHERE". */
bool task_forbid(task *t, uint64_t mask, const char *where);

#endif
