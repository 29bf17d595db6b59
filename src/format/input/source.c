#include "format/input/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/mapping.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "expr/parameters.h"

enum { READ_BLOCK = 1 << 16, COPIED_PIECE = 1 << 21, MOST_COPIED = 1 << 25, FREE_SWELLING = 256 };

/* What the hungriest reader takes for a field and for a byte, and how often it copies a number.
 * The builder of graphs asks for its own storage. */
enum { FIELD_BYTES = 192, TEXT_COPIES = 8, SWOLLEN_COPIES = 4 };

static bool refuse_errno(source *s, int number) {
    char reason[128] = "unknown error";
    (void)strerror_r(number, reason, sizeof reason);
    return task_fail_at(s->t, number == ENOMEM ? RTMX_NO_MEMORY : RTMX_BAD_INPUT, s->name, 0,
                        "cannot be read: %s%s", reason,
                        number == ENOMEM ? "" : "; check the name and the permissions");
}

static bool read_stream(source *s, int descriptor) {
    for (size_t room = 0; task_tick(s->t, -1);) {
        if (room - s->size < READ_BLOCK) {
            char *larger = realloc(s->read, room += room / 2 + READ_BLOCK);
            if (!larger)
                return refuse_errno(s, ENOMEM);
            s->data = s->read = larger;
        }
        const ssize_t got = read(descriptor, s->read + s->size, room - s->size);
        if (got < 0 && errno != EINTR)
            return refuse_errno(s, errno);
        s->size += got > 0 ? (size_t)got : 0;
        /* No format starts with zeros, and a device may never stop giving them. */
        if (got == 0 || (s->size >= 4 && memcmp(s->data, "\0\0\0\0", 4) == 0))
            return true;
    }
    return false;
}

typedef struct {
    int descriptor;
    char *bytes;
    size_t size;
    atomic_bool failed;
} file_copy;

static void copy_piece(void *context, size_t job, size_t worker) {
    (void)worker;
    file_copy *copy = context;
    const size_t first = job * COPIED_PIECE;
    const size_t size = LESSER(copy->size - first, COPIED_PIECE);
    if (pread(copy->descriptor, copy->bytes + first, size, (off_t)first) != (ssize_t)size)
        atomic_store(&copy->failed, true);
}

/* Copying into huge pages costs less than the faults of a mapping, but takes memory of its own. */
static bool copy_file(source *s, int descriptor, size_t size) {
    file_copy copy = {.descriptor = descriptor, .bytes = mem_large(size), .size = size};
    if (!copy.bytes ||
        !parallel_run(s->t, parallel_workers(s->t, size / 4), (size - 1) / COPIED_PIECE + 1,
                      copy_piece, &copy) ||
        atomic_load(&copy.failed)) {
        mem_free_large(copy.bytes, size);
        return false;
    }
    s->data = s->whole = copy.bytes;
    s->size = s->whole_size = size;
    return true;
}

static bool read_whole(source *s, int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size < READ_BLOCK || (uint64_t)status.st_size > SIZE_MAX / 2 ||
        lseek(descriptor, 0, SEEK_CUR) != 0)
        return false;
    if (status.st_size <= MOST_COPIED)
        return copy_file(s, descriptor, (size_t)status.st_size);
    void *mapped =
        mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, descriptor, 0);
    if (mapped == MAP_FAILED)
        return false;
    s->data = s->whole = mapped;
    s->size = s->whole_size = (size_t)status.st_size;
    return true;
}

bool source_open(task *t, source *s, const char *path) {
    const bool standard = strcmp(path, "-") == 0;
    *s = source_of_bytes(t, standard ? "standard input" : path, "", 0);
    const int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return refuse_errno(s, errno);
    const bool ok = read_whole(s, descriptor) || read_stream(s, descriptor);
    if (!standard)
        close(descriptor);
    return ok;
}

source source_of_bytes(task *t, const char *name, const void *bytes, size_t size) {
    return (source){.t = t, .name = name, .data = size ? bytes : "", .size = size};
}

void source_close(source *s) {
    cells_clear(&s->widths.radius);
    cells_clear(&s->widths.samples);
    for (size_t k = 0; k < ALL_SPREADS; k++)
        cells_clear(&s->widths.spread[k]);
    mem_free(s->widths.obstacle);
    if (s->whole_size > MOST_COPIED)
        munmap(s->whole, s->whole_size);
    else
        mem_free_large(s->whole, s->whole_size);
    free(s->read);
    mem_free(s->decoded);
    mem_free(s->account.data);
    findings_clear(&s->found);
    for (size_t k = 0; k < s->kept_count; k++)
        mem_free(s->kept[k]);
    mem_free(s->kept);
    *s = source_of_bytes(s->t, s->name, "", 0);
}

/* At least as many as any format finds: marks, and runs of white space. */
static size_t count_fields(const source *s) {
    size_t count = 1;
    for (size_t i = 1; i < s->size; i++) {
        const char c = s->data[i];
        count +=
            c == ' ' ? !text_is_space(s->data[i - 1]) : c && strchr(",;|\t\r\n[{(<", c) != NULL;
    }
    return count;
}

/* Fields are counted only where there is no room for one at every byte. */
bool source_afford(source *s) {
    const size_t text = mem_bytes(s->size, TEXT_COPIES);
    const size_t most = mem_bytes(s->size, FIELD_BYTES);
    const size_t fields =
        mem_available(text + most) ? most : mem_bytes(count_fields(s), FIELD_BYTES);
    return task_afford(s->t, text + fields) || task_locate(s->t, s->name, 0);
}

void *source_keep(source *s, void *block) {
    return *MEM_PUSH(s->kept, s->kept_count) = block;
}

size_t source_line(const source *s, const char *at) {
    size_t line = 1;
    for (const char *p = s->data; p < at && (p = memchr(p, '\n', (size_t)(at - p))); p++)
        line++;
    return line;
}

void source_note(const source *s, const char *format, ...) {
    text_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    task_note(s->t, "%s: %s", s->name, text.data);
    mem_free(text.data);
}

void source_account(source *s, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_add_string(&s->account, s->account.length ? "; " : "");
    text_vprintf(&s->account, format, arguments);
    va_end(arguments);
}

void source_remark(source *s, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_add_string(&s->account, s->account.length ? "; " : "");
    const size_t start = s->account.length;
    text_vprintf(&s->account, format, arguments);
    va_end(arguments);
    source_note(s, "%s", s->account.data + start);
}

bool source_within_swelling(source *s, const mpq_t value, size_t length) {
    const size_t bytes = number_bytes(value);
    s->swelling += bytes > length + FREE_SWELLING ? bytes : 0;
    if (bytes > length + FREE_SWELLING && !task_afford(s->t, SWOLLEN_COPIES * s->swelling))
        return false;
    return s->swelling <= LIMIT_SWELLING ||
           task_refuse(
               s->t, "numbers with huge exponents are past their limit of %d MB; rescale the game",
               LIMIT_SWELLING >> 20);
}

bool source_number(source *s, mpq_t value, const char *text, size_t length) {
    const number_status status = number_parse(value, text, length, LIMIT_DIGITS);
    return status == NUMBER_OK ? source_within_swelling(s, value, length)
                               : number_refuse(s->t, status, text, length);
}

bool source_payoff(source *s, mpq_t value, const char *text, size_t length) {
    return parameters_payoff(s->t, value, text, length) && source_within_swelling(s, value, length);
}

static bool put_quickly(cells *c, size_t i, const char *text, size_t length) {
    return length && cells_put_text(c, i, text, text + length) == text + length;
}

static bool put_slowly(source *s, cells *c, size_t i, const char *text, size_t length,
                       bool (*read_one)(source *, mpq_t, const char *, size_t)) {
    mpq_t value;
    mpq_init(value);
    const bool ok = read_one(s, value, text, length);
    if (ok)
        cells_set(c, i, value);
    mpq_clear(value);
    return ok;
}

bool source_cell(source *s, cells *c, size_t i, const char *text, size_t length) {
    return put_quickly(c, i, text, length) || put_slowly(s, c, i, text, length, source_number);
}

bool source_payoff_cell(source *s, cells *c, size_t i, const char *text, size_t length) {
    const bool watched = s->t->parameters && s->t->parameters->evaluate;
    return (!watched && put_quickly(c, i, text, length)) ||
           put_slowly(s, c, i, text, length, source_payoff);
}
