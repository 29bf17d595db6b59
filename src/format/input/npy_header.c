#include <string.h>

#include "base/memory.h"
#include "format/input/npy.h"

typedef struct {
    task *t;
    const char *at, *end;
} literal;

static bool take(literal *p, const char *word) {
    while (p->at < p->end && text_is_space(*p->at))
        p->at++;
    const size_t length = strlen(word);
    const bool there = (size_t)(p->end - p->at) >= length && memcmp(p->at, word, length) == 0;
    p->at += there ? length : 0;
    return there;
}

static bool take_string(literal *p, const char **text, size_t *length) {
    if (!take(p, "'") && !take(p, "\""))
        return false;
    const char *closing = memchr(p->at, p->at[-1], (size_t)(p->end - p->at));
    if (!closing)
        return false;
    *text = p->at;
    *length = (size_t)(closing - p->at);
    p->at = closing + 1;
    return true;
}

static bool take_type(literal *p, npy_header *h, const char *name, size_t name_length) {
    const char *type = NULL;
    size_t length = 0;
    if (!take_string(p, &type, &length) || length < 2)
        return false;
    if (type[1] == 'O')
        return task_refuse(p->t, "this array holds Python objects; save it as numbers, as in "
                                 "numpy.save(file, numpy.array(array.tolist(), dtype=float))");
    uint64_t size = 0;
    const bool sized = text_count(&size, type + 2, length - 2) && size < 4096;
    if (sized && type[1] == 'V' && name && name_length == 0) { /* padding */
        h->item_size += (size_t)size;
        return true;
    }
    if (!sized || !type[1] || !strchr("iubf", type[1]) ||
        !(size == 2 || size == 4 || size == 8 || (size == 1 && type[1] != 'f')))
        return task_refuse(p->t,
                           "the type '%.*s' is not an integer or a float of up to 64 bits; save "
                           "array.astype(float) instead",
                           (int)LESSER(length, 20), type);
    if (h->fields == LIMIT_TABLE_PLAYERS)
        return task_refuse(p->t, "the fields are past the limit of %d players; use fewer",
                           LIMIT_TABLE_PLAYERS);
    h->field[h->fields++] =
        (npy_field){type[1], type[0] == '>', (size_t)size, h->item_size, name, name_length};
    h->item_size += (size_t)size;
    return true;
}

static bool take_description(literal *p, npy_header *h) {
    if (!take(p, "["))
        return take_type(p, h, NULL, 0);
    for (; take(p, "("); take(p, ",")) {
        const char *name = NULL;
        size_t length = 0;
        if (!take_string(p, &name, &length) || !take(p, ",") || !take_type(p, h, name, length) ||
            !take(p, ")"))
            return task_refuse(
                p->t, "a field is not a single number; give one plain field for each player");
    }
    return take(p, "]");
}

static bool take_shape(literal *p, npy_header *h) {
    if (!take(p, "("))
        return false;
    for (; !take(p, ")"); take(p, ",")) {
        const char *digits = p->at;
        while (p->at < p->end && text_is_digit(*p->at))
            p->at++;
        uint64_t size = 0;
        if (!text_count(&size, digits, (size_t)(p->at - digits)))
            return false;
        if (h->rank == LENGTH(h->shape))
            return task_refuse(p->t, "the axes are past the limit of %d players; use fewer",
                               LIMIT_TABLE_PLAYERS);
        h->shape[h->rank++] = (size_t)LESSER(size, UINT32_MAX);
        take(p, "L");
    }
    return true;
}

static bool take_dictionary(literal *p, npy_header *h, bool *fortran) {
    uint32_t seen = 0;
    if (!take(p, "{"))
        return false;
    for (; !take(p, "}"); take(p, ",")) {
        const char *text = NULL;
        size_t length = 0;
        if (!take_string(p, &text, &length) || !take(p, ":"))
            return false;
        char *key = mem_text(text, length);
        const int32_t which = text_choice(key, "descr|shape|fortran_order");
        mem_free(key);
        if (which < 0 || seen >> which & 1)
            return false;
        seen |= 1U << which;
        if (which == 2)
            *fortran = take(p, "True");
        if (!(which == 0   ? take_description(p, h)
              : which == 1 ? take_shape(p, h)
                           : *fortran || take(p, "False")))
            return false;
    }
    return seen == 7 && h->fields > 0;
}

bool npy_parse_header(const source *s, npy_header *h) {
    const uint8_t *bytes = (const uint8_t *)s->data;
    *h = (npy_header){0};
    if (s->size < 12 || memcmp(bytes, "\x93NUMPY", 6) != 0 || bytes[6] < 1 || bytes[6] > 3)
        return task_refuse(s->t,
                           "this is not an .npy file of version 1 to 3; write one with numpy.save");
    const size_t start = bytes[6] == 1 ? 10 : 12;
    size_t length = 0;
    for (size_t k = start; k > 8; k--)
        length = length << 8 | bytes[k - 1];
    literal p = {s->t, s->data + start, s->data + start + LESSER(length, s->size - start)};
    bool fortran = false;
    if (length > s->size - start || !take_dictionary(&p, h, &fortran))
        return task_refuse(s->t,
                           "the .npy header is damaged; write the file again with numpy.save");
    h->latin1 = bytes[6] < 3;
    h->data = bytes + start + length;
    size_t promised = h->item_size;
    bool overflow = false;
    for (size_t k = 0; k < h->rank; k++) {
        const size_t axis = fortran ? k : h->rank - 1 - k;
        h->stride[axis] = promised;
        overflow |= __builtin_mul_overflow(promised, h->shape[axis], &promised);
    }
    const size_t held = s->size - start - length;
    return (!overflow && promised == held) ||
           task_refuse(s->t,
                       "the header promises %s than the %zu bytes that follow it; write the file "
                       "again, with one array",
                       overflow || promised > held ? "more" : "less", held);
}
