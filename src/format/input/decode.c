/* From bytes, as editors and spreadsheets save them, to plain UTF-8. */
#include <string.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "format/input/source.h"

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG, WINDOWS_1252 } encoding;

enum { CHECKED_PER_JOB = 1 << 20 };

static bool starts_with(const source *s, const char *magic, size_t length) {
    return s->size >= length && memcmp(s->data, magic, length) == 0;
}

static bool refuse_known_binary(source *s) {
    static const struct {
        const char *magic, *advice;
    } known[] = {
        {"\xD0\xCF\x11\xE0", "an Excel workbook (.xls); in Excel, use Save As and choose CSV"},
        {"\x1F\x8B", "compressed with gzip; unpack it, as in: zcat FILE | rtmx solve -"},
        {"\x80\x04\x95", "a Python pickle; save the payoffs with numpy.save, or as CSV"},
        {"\x80\x05\x95", "a Python pickle; save the payoffs with numpy.save, or as CSV"},
        {"\x89HDF", "an HDF5 file; save the payoffs with numpy.save, or as CSV"},
        {"%PDF-", "a PDF document; copy the table into a CSV file"},
    };
    if (starts_with(s, "PK\3\4", 4)) {
        for (size_t at = 30; at + 4 <= LESSER(s->size, 160); at++)
            if (memcmp(s->data + at, ".npy", 4) == 0)
                return source_refuse(
                    s, 0, "this is a NumPy .npz archive; export one array with numpy.save");
        return source_refuse(s, 0,
                             "this is a zip archive, such as an Excel .xlsx workbook; export "
                             "the sheet with Save As, and choose CSV");
    }
    for (size_t k = 0; k < LENGTH(known); k++)
        if (starts_with(s, known[k].magic, strlen(known[k].magic)))
            return source_refuse(s, 0, "this is %s", known[k].advice);
    return true;
}

typedef struct {
    const source *s;
    bool *odd; /* for each worker */
} inspection;

static void inspect(void *context, size_t job, size_t worker) {
    typedef int8_t bytes __attribute__((vector_size(16), aligned(1), may_alias));
    const inspection *look = context;
    const char *at = look->s->data + job * CHECKED_PER_JOB;
    const char *end = look->s->data + LESSER((job + 1) * CHECKED_PER_JOB, look->s->size);
    bytes odd = {0};
    for (; end - at >= 16; at += 16)
        odd |= (*(const bytes *)at <= 0) | (*(const bytes *)at == '\r');
    for (size_t k = 0; k < 16; k++)
        look->odd[worker] |= odd[k] != 0;
    for (; at < end; at++)
        look->odd[worker] |= (int8_t)*at <= 0 || *at == '\r';
}

/* ASCII with no NUL and no CR, which is read where it lies. */
static bool is_plain(const source *s) {
    const size_t workers = parallel_workers(s->t, s->size / 4);
    inspection look = {s, mem_new(workers, sizeof *look.odd)};
    parallel_run(s->t, workers, (s->size + CHECKED_PER_JOB - 1) / CHECKED_PER_JOB, inspect, &look);
    const bool plain = !memchr(look.odd, true, workers);
    mem_free(look.odd);
    return plain;
}

static size_t skip_ascii(const source *s, size_t at) {
    for (uint64_t word = 0; s->size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, s->data + at, sizeof word);
        if (word & UINT64_MAX / 255 * 0x80)
            break;
    }
    while (at < s->size && (int8_t)s->data[at] >= 0)
        at++;
    return at;
}

static encoding find_encoding(const source *s) {
    if (starts_with(s, "\xFF\xFE", 2) || (s->size >= 2 && s->data[0] && !s->data[1]))
        return UTF16_LITTLE;
    if (starts_with(s, "\xFE\xFF", 2) || (s->size >= 2 && !s->data[0] && s->data[1]))
        return UTF16_BIG;
    uint32_t code = 0;
    for (size_t at = 0, size = 0; (at = skip_ascii(s, at)) < s->size; at += size)
        if (!(size = text_decode(&code, s->data + at, s->size - at)))
            return starts_with(s, "\xEF\xBB\xBF", 3) ? UTF8 : WINDOWS_1252;
    return UTF8;
}

static uint32_t unit_at(const char *bytes, encoding e) {
    return (uint32_t)(uint8_t)bytes[e == UTF16_LITTLE] << 8 | (uint8_t)bytes[e != UTF16_LITTLE];
}

/* The number of bytes in the next character, or 0 if they are not one. */
static size_t next_code(uint32_t *code, const char *bytes, size_t left, encoding e) {
    static const uint16_t windows[32] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    if (e == UTF8)
        return text_decode(code, bytes, left);
    if (e == WINDOWS_1252) {
        *code = (uint8_t)*bytes;
        *code = *code >= 0x80 && *code < 0xA0 ? windows[*code - 0x80] : *code;
        return 1;
    }
    if (left < 2)
        return 0;
    *code = unit_at(bytes, e);
    if (*code >> 11 != 0xD800 >> 11)
        return 2;
    if (*code >= 0xDC00 || left < 4 || unit_at(bytes + 2, e) >> 10 != 0xDC00 >> 10)
        return 0;
    *code = 0x10000 + ((*code & 0x3FF) << 10 | (unit_at(bytes + 2, e) & 0x3FF));
    return 4;
}

/* Copies the ASCII from here on that needs no change but CR LF to LF, and returns its length. */
static size_t copy_ascii(text_buffer *out, const char *text, size_t left) {
    char *start = out->data = mem_reserve(out->data, out->length + left + 1, 1);
    char *to = start + out->length;
    size_t at = 0;
    for (; at < left && (int8_t)text[at] > 0; at++) {
        if (text[at] == '\r') {
            if (at + 1 == left || text[at + 1] != '\n')
                break;
            at++;
        }
        *to++ = text[at];
    }
    *to = '\0';
    out->length = (size_t)(to - start);
    return at;
}

static bool transcode(source *s) {
    const encoding e = find_encoding(s);
    text_buffer out = {0};
    uint32_t code = 0;
    bool ok = true;
    for (size_t at = 0, size = 0; at < s->size && ok; at += size) {
        const bool after_return = code == '\r';
        if ((e == UTF8 || e == WINDOWS_1252) && !after_return &&
            (size = copy_ascii(&out, s->data + at, s->size - at)))
            continue;
        size = next_code(&code, s->data + at, s->size - at, e);
        ok = size && code;
        if (code == 0xA0 || code == 0x2007 || code == 0x2009 || code == 0x202F)
            code = ' ';
        if (ok && code != 0xFEFF && code != 0x200B && !(code == '\n' && after_return))
            text_add_code(&out, code == '\r' ? '\n' : code);
    }
    const size_t size = out.length;
    source_close(s);
    s->data = s->decoded = text_take(&out);
    s->size = size;
    if (!ok)
        return source_refuse_at(
            s, s->data + s->size,
            "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
    if (e == WINDOWS_1252)
        source_note(s, "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
    return true;
}

/* Text that was copied with its Markdown fence. The lines keep their numbers. */
static void remove_fence(source *s) {
    const char *newline = memchr(s->data, '\n', s->size);
    if (!starts_with(s, "```", 3) || !newline)
        return;
    s->size -= (size_t)(newline - s->data);
    s->data = newline;
    size_t end = s->size;
    while (end > 0 && text_is_space(s->data[end - 1]))
        end--;
    if (end >= 4 && memcmp(s->data + end - 4, "\n```", 4) == 0)
        s->size = end - 3;
}

bool source_decode(source *s) {
    if (!refuse_known_binary(s) || (!is_plain(s) && !transcode(s)) || !task_ok(s->t))
        return false;
    remove_fence(s);
    for (size_t at = 0; at < s->size; at++)
        if (!text_is_space(s->data[at]))
            return true;
    return source_refuse(s, 1, "the file is empty; check that it was saved or exported whole");
}
