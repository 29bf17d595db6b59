/* Steps through text that is not NUL-terminated, counting its lines. */
#include "format/input/scan.h"

#include "base/memory.h"

enum { LONGEST_ENTITY = 12 };

void scan_rest(scanner *p) {
    const char *newline = memchr(p->at, '\n', (size_t)(p->end - p->at));
    p->at = newline ? newline : p->end;
}

bool scan_skip(scanner *p, const char *comment_marks) {
    while (p->at < p->end) {
        if (text_is_space(*p->at))
            p->line += *p->at++ == '\n' && p->at < p->end;
        else if (*p->at < '0' && strchr(comment_marks, *p->at))
            scan_rest(p);
        else
            return true;
    }
    return false;
}

slice scan_word(scanner *p) {
    while (p->at < p->end && *p->at != '\n' && text_is_space(*p->at))
        p->at++;
    if (p->at == p->end || *p->at == '\n')
        return (slice){0};
    const bool quoted = *p->at == '"';
    const char *start = p->at += quoted;
    while (p->at < p->end && *p->at != '\n' && (quoted ? *p->at != '"' : !text_is_space(*p->at)))
        p->at += quoted && *p->at == '\\' && p->end - p->at > 1 && p->at[1] == '"' ? 2 : 1;
    const slice word = {start, (size_t)(p->at - start)};
    p->at += quoted && p->at < p->end && *p->at == '"';
    return word;
}

bool scan_sees(const scanner *p, const char *prefix) {
    const char *at = p->at;
    for (; *prefix && at < p->end && text_lower(*at) == *prefix; at++)
        prefix++;
    return !*prefix;
}

slice scan_past(scanner *p, const char *closing) {
    const char *start = p->at;
    for (; p->at < p->end; p->at++) {
        if (*p->at == *closing && scan_sees(p, closing)) {
            const slice between = {start, (size_t)(p->at - start)};
            p->at += strlen(closing);
            return between;
        }
        p->line += *p->at == '\n' && p->at + 1 < p->end;
    }
    return (slice){0};
}

bool scan_node(scanner *p, uint32_t *node, slice word, size_t count) {
    uint64_t number = 0;
    if (!word.text)
        return scan_refuse(p, "this line stops before the number of a node; complete it, and "
                              "check that the file is whole");
    if (!text_count(&number, word.text, word.length) || number < 1 || number > count)
        return scan_refuse(p,
                           "'%.*s' is not the number of a node; give one from 1 to %zu, or correct "
                           "the size above",
                           SLICE_SHOWN(word), count);
    *node = (uint32_t)(number - 1);
    return true;
}

slice slice_of(const char *text) {
    return (slice){text, strlen(text)};
}

slice slice_trim(slice word) {
    for (; word.length && text_is_space(*word.text); word.length--)
        word.text++;
    while (word.length && text_is_space(word.text[word.length - 1]))
        word.length--;
    return word;
}

int32_t slice_choice(slice word, const char *choices) {
    for (int32_t index = 0;; index++, choices++) {
        size_t k = 0;
        while (k < word.length && choices[k] != '|' && text_lower(word.text[k]) == choices[k])
            k++;
        if (k == word.length && (choices[k] == '|' || !choices[k]))
            return index;
        for (choices += k; *choices != '|'; choices++)
            if (!*choices)
                return -1;
    }
}

/* The character that the text between & and ; stands for, or 0. */
static uint32_t entity_code(slice name) {
    const int32_t known = slice_choice(name, "amp|lt|gt|quot|apos");
    if (known >= 0)
        return (uint32_t) "&<>\"'"[known];
    if (name.length < 2 || *name.text != '#')
        return 0;
    static const char digits[] = "0123456789abcdef";
    const uint64_t radix = text_lower(name.text[1]) == 'x' ? 16 : 10;
    uint64_t code = 0;
    for (size_t k = radix == 16 ? 2 : 1; k < name.length; k++) {
        const char *digit = memchr(digits, text_lower(name.text[k]), radix);
        if (!digit)
            return 0;
        code = code * radix + (uint64_t)(digit - digits);
    }
    return code > 0x10FFFF || code >> 11 == 0xD800 >> 11 ? 0 : (uint32_t)code;
}

bool slice_unescape(text_buffer *out, slice word) {
    bool known = true;
    const char *at = word.text;
    const char *end = at + word.length;
    for (const char *mark = NULL; (mark = memchr(at, '&', (size_t)(end - at)));) {
        const char *stop = memchr(mark, ';', (size_t)LESSER(end - mark, LONGEST_ENTITY));
        const uint32_t code = stop ? entity_code((slice){mark + 1, (size_t)(stop - mark - 1)}) : 0;
        text_add(out, at, (size_t)(mark - at));
        text_add_code(out, code ? code : '&');
        known &= code != 0;
        at = code ? stop + 1 : mark + 1;
    }
    text_add(out, at, (size_t)(end - at));
    return known;
}

char *slice_label(slice word) {
    text_buffer label = {0};
    slice_unescape(&label, word);
    return text_take(&label);
}
