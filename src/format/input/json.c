#include "format/input/json.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

typedef struct {
    source *s;
    const char *at, *end;
    json *values;
    size_t count;
    bool printed; /* as NumPy prints an array, with no commas at all */
} parser;

static char skip_to_token(parser *p) {
    for (; p->at < p->end; p->at++) {
        if (*p->at == '#' || (*p->at == '/' && p->end - p->at > 1 && p->at[1] == '/'))
            while (p->end - p->at > 1 && p->at[1] != '\n')
                p->at++;
        else if (!text_is_space(*p->at))
            return *p->at;
    }
    return '\0';
}

/* What comes next, past white space and comments. Usually there is one space at most. */
static inline char peek(parser *p) {
    p->at += p->at < p->end && *p->at == ' ';
    const bool plain = (p->at < p->end) && (*p->at > ' ') && *p->at != '#' && *p->at != '/';
    return (char)(plain ? *p->at : skip_to_token(p));
}

static inline bool take(parser *p, char c) {
    const bool there = peek(p) == c;
    p->at += there;
    return there;
}

static bool refuse(parser *p, const char *expected) {
    return source_refuse_at(p->s, LESSER(p->at, p->end - 1), "bad JSON: expected %s%s", expected,
                            p->at < p->end ? " here; correct it"
                                           : " before the end; the file may be cut short");
}

static int32_t hex_value(const char *text) {
    int32_t value = 0;
    for (size_t k = 0; k < 4; k++) {
        const char *digits = "0123456789abcdef";
        const char *digit = text[k] >= '0' ? strchr(digits, text[k] | 32) : NULL;
        if (!digit)
            return -1;
        value = value * 16 + (int32_t)(digit - digits);
    }
    return value;
}

/* Up to a quote, a backslash or the end of the line. */
static const char *skip_letters(const char *at, const char *end) {
    while (at < end && *at != '"' && *at != '\\' && *at != '\n')
        at++;
    return at;
}

static bool parse_string(parser *p) {
    const char *start = p->at;
    for (; (p->at = skip_letters(p->at, p->end)) < p->end && *p->at == '\\'; p->at++) {
        const ptrdiff_t left = p->end - ++p->at;
        if (left < 1 || !(*p->at == 'u' ? left > 4 && hex_value(p->at + 1) >= 0
                                        : !!strchr("\"\\/bfnrt", *p->at)))
            return refuse(p, "an escape such as \\n or \\u00e9");
    }
    if (p->at == p->end || *p->at != '"')
        return refuse(p, "a closing quote");
    *MEM_PUSH(p->values, p->count) = (json){start, (size_t)(p->at++ - start), 1, JSON_STRING};
    return true;
}

static const char *skip_word(const char *at, const char *end) {
    static const bool stops[UINT8_MAX + 1] = {
        ['\0'] = true, ['\t'] = true, ['\n'] = true, ['\v'] = true, ['\f'] = true, ['\r'] = true,
        [' '] = true,  [','] = true,  [':'] = true,  ['['] = true,  [']'] = true,  ['{'] = true,
        ['}'] = true,  ['('] = true,  [')'] = true,  ['"'] = true,  ['\''] = true};
    while (at < end && !stops[(uint8_t)*at])
        at++;
    return at;
}

/* Any other word passes as a number, so that whoever reads it can say what is wrong with it. */
static bool parse_word(parser *p) {
    static const char *const words[] = {
        [JSON_NULL] = "null", [JSON_FALSE] = "false", [JSON_TRUE] = "true"};
    json value = {p->at, (size_t)(skip_word(p->at, p->end) - p->at), 1, JSON_NUMBER};
    p->at += value.length;
    for (json_type type = JSON_NULL;
         type <= JSON_TRUE && value.length >= 4 && !text_is_digit(*value.text); type++)
        if (value.length == strlen(words[type]) &&
            memcmp(value.text, words[type], value.length) == 0)
            value.type = type;
    *MEM_PUSH(p->values, p->count) = value;
    return value.length > 0 || refuse(p, "a value, with any text in double quotes,");
}

static bool parse_value(parser *p, size_t depth) {
    const char opening = peek(p);
    if (take(p, '"'))
        return parse_string(p);
    if (opening != '[' && opening != '(' && opening != '{')
        return parse_word(p);
    if (depth == LIMIT_NESTING || p->count > LIMIT_PAYOFFS * 2U)
        return source_refuse_at(p->s, p->at,
                                "lists are nested past the limit of %d, or too long; "
                                "give payoffs[a1][a2]...[player]",
                                LIMIT_NESTING);
    const char closing = (char)(opening == '(' ? ')' : opening + 2);
    const size_t self = p->count;
    *MEM_PUSH(p->values, p->count) =
        (json){p->at++, 0, 1, opening == '{' ? JSON_OBJECT : JSON_ARRAY};
    for (bool more = true; !take(p, closing); more = take(p, ',')) {
        if (!more && !(p->printed && peek(p)))
            return refuse(p, "a comma or a closing bracket");
        if (opening == '{' && (!take(p, '"') || !parse_string(p) || !take(p, ':')))
            return refuse(p, "a key in double quotes, and a colon,");
        if (!parse_value(p, depth + 1))
            return false;
        p->values[self].length++;
    }
    p->values[self].extent = (uint32_t)(p->count - self);
    return true;
}

json *json_parse(source *s, const char *start) {
    parser p = {.s = s, .at = start, .end = s->data + s->size};
    p.printed = start < p.end && *start == '[' && !memchr(start, ',', (size_t)(p.end - start));
    if (parse_value(&p, 0) &&
        (!peek(&p) ||
         source_refuse_at(s, p.at, "there is more after the JSON value; keep one to a file")))
        return p.values;
    mem_free(p.values);
    return NULL;
}

json *json_read(source *s) {
    return source_afford(s) && source_decode(s) ? json_parse(s, s->data) : NULL;
}

json *json_open(task *t, source *s, const char *path) {
    return source_open(t, s, path) ? json_read(s) : NULL;
}

static bool is_key(const char *text, const char *key, size_t length) {
    for (size_t k = 0; k < length; k++)
        if (text[k] != key[k] && (key[k] < 'a' || text[k] != key[k] - 32))
            return false;
    return true;
}

const json *json_get(source *s, const json *object, const char *key) {
    const json *found = NULL;
    if (!json_is(object, JSON_OBJECT))
        return NULL;
    const size_t length = strlen(key);
    for (const json *name = object + 1; name < json_next(object); name = json_next(name + 1)) {
        const bool same = name->length == length && is_key(name->text, key, length);
        if (same && found)
            source_refuse_at(s, name->text, "the key \"%s\" appears twice; keep one", key);
        found = same ? name + 1 : found;
    }
    return found;
}

/* Reads the digits of \uXXXX, and the second half of a surrogate pair. */
static uint32_t take_code(const char **at, const char *end) {
    uint32_t code = (uint32_t)hex_value(*at);
    *at += 4;
    if (code >> 10 == 0xD800 >> 10 && end - *at >= 6 && memcmp(*at, "\\u", 2) == 0 &&
        hex_value(*at + 2) >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10 | ((uint32_t)hex_value(*at + 2) & 0x3FF));
        *at += 6;
    }
    return code == 0 || code >> 11 == 0xD800 >> 11 ? 0xFFFD : code;
}

char *json_text(const json *value) {
    if (value->type != JSON_STRING || !memchr(value->text, '\\', value->length))
        return mem_text(value->text, value->length);
    text_buffer out = {0};
    for (const char *at = value->text, *end = at + value->length; at < end;) {
        if (*at++ != '\\') {
            text_add(&out, at - 1, 1);
        } else if (*at++ == 'u') {
            text_add_code(&out, take_code(&at, end));
        } else {
            const char *letters = "bfnrt";
            const char *letter = strchr(letters, at[-1]);
            text_add(&out, letter ? &"\b\f\n\r\t"[letter - letters] : at - 1, 1);
        }
    }
    return text_take(&out);
}

void json_account_keys(source *s, const json *root, const char *used) {
    enum { LISTED_KEYS = 6 };
    text_buffer others = {0};
    size_t count = 0;
    for (const json *name = root + 1; root->type == JSON_OBJECT && name < json_next(root);
         name = json_next(name + 1)) {
        char *key = json_text(name);
        if (text_choice(key, used) < 0 && count++ < LISTED_KEYS)
            text_printf(&others, "%s%.30s", count > 1 ? ", " : "", key);
        mem_free(key);
    }
    if (count)
        source_account(s, "ignored: %s%s", others.data, count > LISTED_KEYS ? " and more" : "");
    mem_free(others.data);
}
