#include "base/task.h"

#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "base/quota.h"
#include "base/text.h"

static const char *const PHASE_NAMES[ALL_PHASES] = {
    "other", "read", "survey", "search", "simplex", "exact", "entropy", "check", "write", "sweep"};

/* A thread takes a stack, and the C library may reserve an arena of twice 64 MB for it. */
enum { THREAD_BYTES = 132 << 20 };

/* Allocation fills memory at about 1 GB a second, so the spare memory outlasts this. */
static const double SECONDS_BETWEEN_LOOKS = 1e-3;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

void task_begin(task *t, const rtmx_options *options) {
    host_state host;
    host_suspend(&host);
    *t = (task){.options = options ? options : &t->defaults, .since = now(), .host = host};
    if (!options)
        options_init(&t->defaults);
    t->threads = t->options->threads ? t->options->threads : parallel_cores();
    t->quota_unread = !t->options->threads;
}

size_t task_threads(task *t) {
    if (t->quota_unread && t->threads > 1) {
        const size_t quota = quota_cores("/proc/self/cgroup", "/sys/fs/cgroup");
        t->threads = LESSER(t->threads, quota);
        t->quota_unread = false;
    }
    return t->threads;
}

rtmx_code task_end(task *t, rtmx_error *error) {
    task_enter(t, PHASE_OTHER);
    for (size_t phase = PHASE_READ; phase < ALL_PHASES; phase++)
        if (t->seconds[phase] > 0)
            task_trace(t, "time: %s %.2f ms", PHASE_NAMES[phase], t->seconds[phase] * 1e3);
    if (error)
        *error = t->error;
    host_resume(&t->host);
    return t->error.code;
}

/* Takes the text. A message that is too long is cut between characters. */
static void store(rtmx_error *error, char *text) {
    size_t length = LESSER(strlen(text), sizeof error->message - 1);
    while (((uint8_t)text[length] & 0xC0) == 0x80)
        length--;
    memcpy(error->message, text, length);
    error->message[length] = '\0';
    mem_free(text);
}

__attribute__((format(printf, 1, 0))) static char *printable(const char *format,
                                                             va_list arguments) {
    text_buffer raw = {0};
    text_vprintf(&raw, format, arguments);
    char *text = text_printable(raw.data);
    mem_free(raw.data);
    return text;
}

void task_record(task *t, rtmx_code code, const char *name, size_t line, const char *format, ...) {
    if (!task_ok(t))
        return;
    va_list arguments;
    va_start(arguments, format);
    t->error.code = code;
    store(&t->error, printable(format, arguments));
    va_end(arguments);
    if (name)
        task_prefix(t, name, line);
}

void task_prefix(task *t, const char *name, size_t line) {
    if (task_ok(t) || t->error.code == RTMX_CANCELLED)
        return;
    char *shown = text_printable(name);
    store(&t->error, line ? text_format("%s:%zu: %s", shown, line, t->error.message)
                          : text_format("%s: %s", shown, t->error.message));
    mem_free(shown);
}

void task_refuse_null(task *t, const char *function, const char *names, size_t position) {
    for (size_t k = 0; k < position; k++)
        names += strcspn(names, " ") + 1;
    task_refuse(t, "%s: the argument '%.*s' is NULL", function, (int)strcspn(names, ","), names);
}

/* It takes no memory itself. */
static bool run_out(task *t, size_t bytes) {
    if (!task_ok(t))
        return false;
    t->error.code = RTMX_NO_MEMORY;
    snprintf(t->error.message, sizeof t->error.message,
             "out of memory: the next step may need %zu MB more; use a smaller game, or allow more "
             "memory",
             (bytes + MEM_SPARE) >> 20);
    return false;
}

static bool has_room_for_threads(size_t bytes, size_t threads) {
    return threads > 1 && mem_available(bytes + mem_bytes(threads - 1, THREAD_BYTES));
}

bool task_afford(task *t, size_t bytes) {
    if (bytes < MEM_SMALL)
        return true;
    t->next_look = now();
    bytes = mem_bytes(bytes, 1);
    if (has_room_for_threads(bytes, t->threads) ||
        (t->quota_unread && has_room_for_threads(bytes, task_threads(t))))
        return true;
    t->threads = 1;
    return mem_available(bytes) || run_out(t, bytes);
}

static void look_for_memory(task *t) {
    if (t->next_look == 0 || now() < t->next_look)
        return;
    if (!mem_available(MEM_SMALL))
        run_out(t, MEM_SMALL);
    t->next_look = now() + SECONDS_BETWEEN_LOOKS;
}

void task_note(task *t, const char *format, ...) {
    if (!t->options->note)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *text = printable(format, arguments);
    va_end(arguments);
    host_resume(&t->host);
    t->options->note(t->options->note_context, text);
    host_suspend(&t->host);
    mem_free(text);
}

void task_offer(task *t, const char *options, const char *summary) {
    host_resume(&t->host);
    t->options->offer(t->options->offer_context, options, summary);
    host_suspend(&t->host);
}

task_phase task_enter(task *t, task_phase phase) {
    const task_phase before = t->phase;
    const double time = now();
    t->seconds[before] += time - t->since;
    t->since = time;
    t->phase = phase;
    return before;
}

bool task_tick(task *t, double fraction) {
    const rtmx_options *options = t->options;
    look_for_memory(t);
    if (!task_ok(t) || !options->progress)
        return task_ok(t);
    host_resume(&t->host);
    const bool more = options->progress(options->progress_context, PHASE_NAMES[t->phase], fraction);
    host_suspend(&t->host);
    return more || task_fail(t, RTMX_CANCELLED, "cancelled");
}

bool task_forbid(task *t, uint64_t mask, const char *where) {
    for (option_id id = OPTION_GAME; id < ALL_OPTIONS; id++)
        if ((mask & BIT(id)) && t->options->given[id])
            return task_refuse(t, "%s has no meaning %s; leave it out", option_flag(id), where);
    return true;
}
